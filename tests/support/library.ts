/** A small schema for the workspace tests. */
export const LIBRARY = `
  create extension pgcrypto;
  create table countries (id int primary key, name text);
  create table regions (id int primary key, name text, open boolean, country_id int references countries);
  create table cities (id int primary key, name text, region_id int references regions);
  create table authors (
    id serial primary key, first_name text, last_name text, vip boolean not null default false,
    city_id int references cities, password_digest text, mentor_code text, code text unique
  );
  create table books (
    id serial primary key, title text not null, slug text unique, state text not null default 'draft',
    price numeric(8, 2), pages int, rank int, author_id int references authors, editor_id int references authors,
    meta jsonb, blurb text, words tsvector, released timestamptz, labels text[], signed boolean, note text
  );
  create table chapters (
    id serial primary key, book_id int not null references books on delete cascade,
    position int not null, heading text not null, unique (book_id, position)
  );
  create table covers (id serial primary key, book_id int not null unique references books on delete cascade, colour text);
  create table tags (id int primary key, name text, retired boolean);
  create table book_tags (book_id int references books on delete cascade, tag_id int references tags, primary key (book_id, tag_id));
  create table remarks (id serial primary key, subject_type text, subject_id text, body text);
  create table log (id serial primary key, line text);

  insert into countries values (1, 'France'), (2, 'Spain');
  insert into regions values (1, 'Rhône', true, 1), (2, 'Brittany', false, 1), (3, 'Andalusia', true, 2);
  insert into cities values (1, 'Lyon', 1), (2, 'Brest', 2), (3, 'Seville', 3), (4, 'Saint Priest', 1);
  insert into authors (first_name, last_name, vip, city_id, code, mentor_code) values
    ('Ann', 'Lee', true, 1, 'A', null), ('Bob', 'Ray', false, 3, 'B', 'A'), ('Cy', 'Annan', false, 4, 'C', 'A');
  insert into books (title, slug, state, price, pages, rank, author_id, meta, words, released) values
    ('Alps', 'alps', 'published', 10, 300, 1, 1, '{"print": {"house": "Acme"}}', to_tsvector('english', 'climbing mountains'), '2026-01-31 23:30Z'),
    ('Bees', '1', 'draft', 1234.50, 50, 0, 1, null, to_tsvector('english', 'honey'), null),
    ('Cats', 'cats', 'published', 5, 120, 2, 2, null, null, null);
  insert into chapters (book_id, position, heading) values (1, 1, 'Up'), (1, 2, 'Across'), (1, 3, 'Down'), (3, 1, 'Purr');
  insert into tags values (1, 'nature', false), (2, 'old', true), (3, 'pets', false);
  insert into book_tags values (1, 1), (3, 1), (3, 3);
  insert into remarks (subject_type, subject_id, body) values ('book', '1', 'Fine'), ('person', '1', 'Kind');`
