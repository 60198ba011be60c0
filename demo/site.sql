-- The shop's own details: a table of one record, with children.

create table if not exists shop_details (
  id boolean primary key default true check (id),
  name text not null,
  email text not null,
  address text,
  vat_number text
);
comment on table shop_details is 'Printed on every invoice';

create table if not exists opening_hours (
  id serial primary key,
  shop_details_id boolean not null references shop_details,
  days text not null,
  opens time not null,
  closes time not null
);
