/** A schema for the policy tests. Whatever the `support` role must not learn holds the word SECRET. */
export const OFFICE = `
  create table employees (id int primary key, name text not null);
  create table customers (
    id serial primary key, name text not null, email text unique, phone text, country text not null,
    vip boolean not null default false, rating int, note text, owner text,
    rep_id int references employees, referrer_id int references customers
  );
  create table invoices (
    id serial primary key, customer_id int not null references customers on delete cascade,
    reference text not null, total numeric(10, 2) not null default 0, state text not null default 'open'
  );
  create table lines (
    id serial primary key, invoice_id int not null references invoices on delete cascade,
    item text not null, cost int
  );
  create table tags (id int primary key, name text, internal boolean not null);
  create table customer_tags (
    customer_id int references customers on delete cascade, tag_id int references tags,
    primary key (customer_id, tag_id)
  );
  create table audits (id serial primary key, customer_id int references customers on delete cascade, line text);
  create table visits (country text, page text);
  create view contacts as select name, phone, country from customers;

  insert into employees values (1, 'SECRET boss');
  insert into customers (name, email, phone, country, vip, rating, note, rep_id, referrer_id) values
    ('Ann', 'ann@example.com', 'SECRET-1', 'Canada', false, 3, 'likes tea', 1, null),
    ('Bea', 'bea@example.com', 'SECRET-2', 'Canada', true, 1, 'SECRET vip note', 1, null),
    ('SECRET Cy', 'SECRET@example.com', 'SECRET-3', 'Peru', false, 2, 'SECRET note', 1, 1),
    ('Dan', 'dan@example.com', null, 'Canada', false, 2, 'a regular', null, 3);
  insert into invoices (customer_id, reference, total, state) values
    (1, 'A-1', 10, 'open'), (1, 'A-2', 20, 'paid'), (3, 'SECRET-C', 7000, 'open'), (1, 'SECRET-void', 9000, 'void');
  insert into lines (invoice_id, item, cost) values (1, 'Tea', 77123), (3, 'SECRET item', 1);
  insert into tags values (1, 'new', false), (2, 'SECRET tag', true), (3, 'loyal', false);
  insert into customer_tags values (1, 1), (1, 2), (3, 1);
  insert into audits (customer_id, line) values (1, 'SECRET audit');
  insert into visits values ('Canada', 'home'), ('Peru', 'SECRET page'), ('Canada', 'shop');`

export const OFFICE_WORKSPACE = `
menu: [customers, invoices, employees, { label: Audit, children: [audits] }]
resources:
  customers:
    search: [name, phone, note, rep.name, invoices.reference]
    show: [name, email, note, spent, invoices, { panel: Private, fields: [phone, rep] }]
    list: { columns: [name, phone, note, rep, referrer, tags, invoices, spent] }
    scopes: { reachable: { where: { phone: { present: true } } }, vip: { where: { vip: true } } }
    fields:
      spent: { sql: 'select sum(total) from invoices where customer_id = customers.id' }
      contact: { sql: "name || ' ' || phone" }
      remark: { sql: 'upper(note)' }
      everything: { sql: 'row_to_json(customers)::text' }
      boss: { sql: 'select name from employees where id = customers.rep_id' }
      dodge: { sql: 'select max(reference) from public.invoices' }
      email: { template: '{email} ({phone})' }
      tags: { look: chips }
  invoices:
    title: '{reference} for {customer.phone}'
    fields:
      lines: { nested: true }
      customer: { select: { display: '{name} {note}', search: [name, phone, note] }, levels: [referrer] }
  peruvians: { table: customers, where: { country: Peru } }
roles:
  support:
    customers:
      can: [read, create, update, delete]
      where: { country: Canada }
      hidden: [phone, { fields: [note], when: { vip: true } }]
      readonly: [email]
    invoices:
      - { can: [read], where: { customer.country: Canada, state: { not_eq: void } } }
      - { can: [create, update, delete], where: { customer.country: Canada, state: open } }
    lines: { can: [manage], where: { invoice.customer.country: Canada }, hidden: [cost] }
    tags: { can: [read], where: { internal: false } }
    customer_tags: { can: [read, create, delete] }
    contacts: { can: [read], where: { country: Canada }, hidden: [phone] }
    visits: { can: [read], where: { country: Canada } }
  peru:
    customers: { can: [read, update], where: { country: Peru } }
  manager:
    '*': { can: [manage] }
`
