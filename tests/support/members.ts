/** A wide table whose columns came in the order of its migrations, with statistics, and records that have no name. */
export const MEMBERS = `
  create table schema_migrations (version varchar primary key);
  create table teams (id serial primary key, name text not null);
  create table members (
    id serial primary key, created_at timestamp not null, updated_at timestamp not null,
    encrypted_password text not null default '', reset_password_token text, sign_in_count int not null default 0,
    display_name text, fax text, motto text not null default '', settings jsonb not null default '{}',
    locale text not null default 'en', city text, state text, email text, score int, rank int, height int,
    team_id int references teams, name text not null, status text not null default 'new'
  );
  create table sellers (id serial primary key, member_id int not null unique references members, rate int);
  create table payouts (id serial primary key, team_id int references teams, member_id int not null references members, amount int);
  create table payout_fees (id serial primary key, seller_id int references sellers);
  insert into teams (name) values ('Reds'), ('Blues');
  insert into members (created_at, updated_at, city, state, email, score, rank, height, team_id, name, status)
    select now(), now(), 'City ' || n, 'S' || n, n || '@example.test', n, n, n, n % 2 + 1, 'Member ' || n, (array['new', 'active'])[n % 2 + 1]
    from generate_series(1, 100) n;
  update members set fax = '555-0100' where id = 2;
  insert into sellers (member_id) values (7), (3);
  insert into payouts (team_id, member_id) values (1, 7), (1, 3);
  insert into payout_fees (seller_id) values (1);
  analyze;`
