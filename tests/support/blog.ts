import { migrated } from './shop'
import { transferring } from './transfer'
import { perFile } from './file-scope'

/** A schema for what models do. As in many Rails applications, only some of its references have a foreign key. */
export const BLOG = `
  create table schema_migrations (version varchar primary key);
  create table users (id serial primary key, name text not null, comments_count int, updated_at timestamp);
  create table posts (
    id serial primary key, user_id int references users, title text not null, slug text, status text not null default 'draft',
    comments_count int not null default 0, likes_count int not null default 0, fee_cents int, note text,
    published_at timestamp, commented_at timestamp, updated_at timestamp, deleted_at timestamp
  );
  create table comments (
    id serial primary key, post_id int not null references posts, user_id int references users on delete cascade,
    parent_id int references comments, body text, likes_count int not null default 0, discarded_at timestamptz(0)
  );
  create table likes (id serial primary key, likeable_type text, likeable_id int);
  create table summaries (id serial primary key, post_id int unique, body text);
  create table audits (id serial primary key, line text)`

const ROWS = `
  truncate users, posts, comments, likes, summaries, audits restart identity cascade;
  insert into users (name, comments_count) values ('Ann', 2), ('Bo', 1);
  insert into posts (user_id, title, slug, comments_count, likes_count, fee_cents) values
    (1, 'First', 'first', 2, 1, 1250), (1, 'Second', 'second', 1, 0, 5), (2, 'Third', 'third', 0, 0, null);
  insert into comments (post_id, user_id, body, likes_count) values (1, 1, 'a', 1), (1, 2, 'b', 0), (2, 1, 'c', 0);
  insert into likes (likeable_type, likeable_id) values ('Post', 1), ('Comment', 1);
  insert into summaries (post_id, body) values (1, 'Short')`

const database = perFile(() => migrated(BLOG))

/** The file's one database with its rows as new, and a desk on it under the workspace. */
export async function blog(workspace) {
  const db = await database()
  await db.sql.run(ROWS)
  const desk = async () => transferring(await db.shaped(workspace))
  const column = async (name, table) =>
    (await db.sql.rows(`select ${name} from ${table} order by id`)).flat().join(' ')
  return { db, desk, app: workspace === undefined ? undefined : await desk(), column }
}

/** A workspace's problems, each as its line and message. */
export async function problemsIn(db, workspace) {
  const app = await db.open({ workspace })
  const { problems } = await app.call('workspace.status', {})
  return {
    app: transferring(app),
    problems: problems
      .map(({ line, message }) => `${line}: ${message}`)
      .sort((a, b) => parseInt(a) - parseInt(b)),
  }
}
