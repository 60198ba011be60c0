-- Generates the shop's records. The seed makes them the same each time, and dates end today.
-- The people and companies are made up.
select setseed(0.42);

create function pg_temp.pick(choices text[]) returns text volatile language sql
  as 'select choices[1 + floor(random() * cardinality(choices))]';
create function pg_temp.up_to(n int) returns int volatile language sql
  as 'select 1 + floor(random() * n)::int';

create temporary table places (country text, code text, region text, cities text[]);
insert into places values
  ('France', 'FR', 'Auvergne-Rhône-Alpes', '{Lyon,Grenoble,Annecy}'),
  ('France', 'FR', 'Brittany', '{Rennes,Brest,Quimper}'),
  ('France', 'FR', 'Occitania', '{Toulouse,Montpellier,Nîmes}'),
  ('Germany', 'DE', 'Bavaria', '{Munich,Nuremberg,Würzburg}'),
  ('Germany', 'DE', 'Saxony', '{Leipzig,Dresden}'),
  ('Germany', 'DE', 'Hesse', '{Frankfurt,Kassel,Darmstadt}'),
  ('Ireland', 'IE', 'Leinster', '{Dublin,Kilkenny}'),
  ('Ireland', 'IE', 'Munster', '{Cork,Limerick,Waterford}'),
  ('Italy', 'IT', 'Lombardy', '{Milan,Bergamo,Brescia}'),
  ('Italy', 'IT', 'Tuscany', '{Florence,Pisa,Siena}'),
  ('Netherlands', 'NL', 'North Holland', '{Amsterdam,Haarlem}'),
  ('Netherlands', 'NL', 'South Holland', '{Rotterdam,Leiden,Delft}'),
  ('Portugal', 'PT', 'Norte', '{Porto,Braga,Guimarães}'),
  ('Portugal', 'PT', 'Algarve', '{Faro,Lagos}'),
  ('Spain', 'ES', 'Andalusia', '{Seville,Málaga,Granada}'),
  ('Spain', 'ES', 'Catalonia', '{Barcelona,Girona}'),
  ('Sweden', 'SE', 'Skåne', '{Malmö,Lund}'),
  ('Sweden', 'SE', 'Västra Götaland', '{Gothenburg,Borås}');

insert into countries (name, code) select distinct country, code from places order by 1;
insert into regions (name, country_id)
select region, c.id from places join countries c on c.name = country order by country, region;
insert into cities (name, region_id)
select unnest(cities), r.id from places join regions r on r.name = region order by r.id;

insert into customers (first_name, last_name, email, phone, city_id, company, born_on, newsletter,
  password_digest, notes, created_at)
select first, last,
  lower(translate(first || '.' || last, 'éëêöüáí'' ', 'eeeouai')) || n || '@example.'
    || pg_temp.pick('{com,org,net}'),
  case when random() < 0.7 then '+00 555 01' || lpad(pg_temp.up_to(99)::text, 2, '0') end,
  pg_temp.up_to((select count(*)::int from cities)),
  case when random() < 0.15 then last || pg_temp.pick('{" Studio"," Bakery"," & Daughters"," Books"}') end,
  case when random() < 0.6 then date '1955-01-01' + pg_temp.up_to(17000) end,
  pg_temp.pick('{t,t,f,NULL}')::boolean,
  md5(random()::text),
  case when random() < 0.1 then pg_temp.pick(array[
    'Prefers to be contacted by email.', 'Needs an invoice with every order.',
    'One parcel arrived damaged; we sent a replacement.', 'Asked about wholesale prices.']) end,
  now() - interval '760 days' + (n + random()) * interval '20 hours'
from (
  select n,
    pg_temp.pick('{Ada,Amir,Anna,Björn,Carla,Chloé,Daan,Diego,Elena,Emil,Farah,Finn,Giulia,Hana,Hugo,
      Inês,Ivan,Jonas,Julia,Kofi,Lars,Leila,Luca,Maeve,Marta,Mei,Niamh,Noah,Olga,Omar,Pablo,Priya,Rui,
      Sanne,Sofia,Theo,Yusuf,Zoë}') as first,
    pg_temp.pick('{Almeida,Andersson,Bakker,Becker,Bianchi,Byrne,Castro,Chen,Conti,"de Vries",Dubois,
      Ferreira,Fischer,García,Haddad,Jansen,Kelly,Kowalski,Lambert,Lindqvist,Martín,Mensah,Moreau,
      Müller,Novak,O''Brien,Okafor,Patel,Ricci,Rossi,Santos,Schmidt,Tanaka,Vidal,Weber,Yilmaz}') as last
  from generate_series(1, 800) n
) people;

insert into loyalty_cards (number, customer_id, points, expires_on)
select 'LC-' || (40000 + id * 7), id, pg_temp.up_to(90) * 10, current_date + pg_temp.up_to(700)
from customers where id % 4 = 0 order by id;

insert into categories (name) values ('Coffee'), ('Tea'), ('Brewing'), ('Cups and mugs');

insert into products (name, category_id, price, weight_kg, flavours, description, specs, sku)
select origin || ' ' || size, 1, round((base + n % 5 * 0.7) * factor) - 0.10, kilos,
  array[pg_temp.pick('{chocolate,caramel,hazelnut}'), pg_temp.pick('{cherry,citrus,plum,jasmine}')],
  'Whole beans from ' || origin || ', roasted to order every Monday.',
  jsonb_build_object('roast', pg_temp.pick('{light,medium,dark}'),
    'process', pg_temp.pick('{washed,natural,honey}'), 'altitude_m', 1100 + n * 70),
  'COF-' || (100 + n) || suffix
from unnest('{Ethiopia Guji,Kenya Nyeri,Colombia Huila,Brazil Cerrado,Guatemala Antigua,Peru Cajamarca,
    Rwanda Huye,Sumatra Gayo,Costa Rica Tarrazú,Honduras Copán}'::text[]) with ordinality o(origin, n),
  (values ('250 g', 0.25, 1, 9, 'S'), ('1 kg', 1, 3.4, 9, 'L')) s(size, kilos, factor, base, suffix)
order by n, kilos;

insert into products (name, category_id, price, weight_kg, flavours, description, specs, sku)
select tea, 2, 5.50 + n % 6, 0.1, array[pg_temp.pick('{floral,malty,grassy,smoky}')],
  'Loose leaves in a resealable bag.',
  jsonb_build_object('water_c', 70 + n % 4 * 10, 'steep_minutes', 2 + n % 3), 'TEA-' || (200 + n)
from unnest('{Assam,Darjeeling First Flush,Earl Grey,Sencha,Genmaicha,Jasmine Pearls,Milk Oolong,
  Lapsang Souchong,Rooibos,Peppermint}'::text[]) with ordinality t(tea, n);

insert into products (name, category_id, price, weight_kg, sku, description) values
  ('Ceramic dripper', 3, 24.00, 0.380, 'BRW-301', 'Brews one or two cups.'),
  ('Paper filters, 100', 3, 5.90, 0.150, 'BRW-302', 'Unbleached, for the ceramic dripper.'),
  ('French press', 3, 34.50, 0.720, 'BRW-303', 'Glass and steel, one litre.'),
  ('Hand grinder', 3, 79.00, 0.560, 'BRW-304', 'Steel burrs with 36 settings.'),
  ('Gooseneck kettle', 3, 64.00, 0.900, 'BRW-305', 'For every kind of hob.'),
  ('Cast-iron teapot', 3, 48.00, 1.400, 'BRW-306', 'Enamelled inside, with a strainer.'),
  ('Stoneware mug', 4, 16.00, 0.340, 'CUP-401', 'Glazed by hand, so no two are alike.'),
  ('Espresso cups, pair', 4, 19.50, 0.260, 'CUP-402', 'With saucers.'),
  ('Travel flask', 4, 29.00, 0.310, 'CUP-403', 'Keeps a drink hot for six hours.'),
  ('Double-walled glass', 4, 12.00, 0.120, 'CUP-404', null);

update products set stock = pg_temp.up_to(240) - 1, active = id % 13 <> 0,
  supplier_url = case when id % 3 <> 0 then 'https://suppliers.example.com/' || lower(sku) end,
  created_at = now() - interval '800 days' + id * interval '1 day';

insert into tags (name)
values ('Bestseller'), ('Gift idea'), ('New'), ('Organic'), ('Fair trade'), ('Limited'), ('Staff pick');
insert into product_tags select p.id, t.id from products p, tags t where random() < 0.25;

insert into orders (reference, customer_id, status, gift, placed_at, shipped_on, deliver_after, payment_ref, note)
select 'BD-' || (10000 + n),
  pg_temp.up_to(greatest(1, (select count(*)::int from customers where created_at < placed))),
  status, random() < 0.08, placed,
  case when status not in ('pending', 'paid') then least(current_date, placed::date + pg_temp.up_to(3)) end,
  case when random() < 0.2 then pg_temp.pick('{09:00,13:00,17:30}')::time end,
  case when status <> 'pending' then md5(random()::text)::uuid end,
  case when random() < 0.1 then pg_temp.pick(array['Please leave it with the neighbour.',
    'Grind for a French press, please.', 'It is a present: no prices in the box.', 'The bell is broken; knock.']) end
from (
  select n, now() - interval '730 days' * (1 - ((n - random()) / 3200) ^ 0.8) as placed,
    pg_temp.pick(case when n > 3185 then '{pending,paid,paid}' when n > 3150 then '{pending,paid,shipped,shipped}'
      when random() < 0.04 then '{refunded}' else '{delivered}' end::text[])::order_status as status
  from generate_series(1, 3200) n
) drafts;

insert into order_lines (order_id, product_id, quantity, unit_price)
select o.id, p.id, pg_temp.pick('{1,1,1,2,2,3}')::int, p.price
from (select id, pg_temp.up_to(4) as lines, pg_temp.up_to(40) as first from orders order by id) o
cross join lateral generate_series(1, o.lines) line
join products p on p.id = 1 + (o.first + line * 7) % 40
order by o.id, line;

update orders set total = sums.total
from (select order_id, sum(amount) as total from order_lines group by 1) sums where sums.order_id = id;

insert into posts (title, slug, status, product_id, body, published_at)
select title, trim('-' from regexp_replace(lower(title), '[^a-z0-9]+', '-', 'g')),
  case when n > 10 then 'draft' when n > 8 then 'reviewed' else 'published' end::post_status, product,
  opening || E'\n\nQuestions? Write to us, or drop in on a Saturday morning for a tasting.',
  case when n <= 8 then now() - (9 - n) * interval '41 days' end
from (values
  (1, 'Why we roast on Mondays', null, 'Beans need a few days of rest, and the post needs two. That makes Monday the day.'),
  (2, 'A first pour-over', 31, 'Fifteen grams of coffee, 250 of water and three minutes are all it takes.'),
  (3, 'How to store coffee', null, 'Keep it dry, dark and whole. The fridge is the worst place in the kitchen.'),
  (4, 'Green tea without the bitterness', 24, 'Let the kettle stand for five minutes before you pour.'),
  (5, 'The new harvest from Guji', 1, 'This year''s lot is brighter than the last, with a long, sweet finish.'),
  (6, 'Choosing a grinder', 34, 'An even grind does more for a cup than any other single thing.'),
  (7, 'Cold brew for warm days', 33, 'Grind coarsely, add cold water, and forget about it until morning.'),
  (8, 'Looking after cast iron', 36, 'Rinse it, dry it while it is warm, and never let soap near it.'),
  (9, 'What altitude does to a bean', 5, 'Cool nights slow the cherry down, and slow cherries are sweet ones.'),
  (10, 'Our winter gift guide', 37, 'Ten things that fit through a letterbox, and one that does not.'),
  (11, 'Does water matter?', null, 'A cup of coffee is mostly water, so yes.'),
  (12, 'Oolong, steep by steep', 27, 'Good leaves give five infusions, each unlike the one before.')
) drafts(n, title, product, opening);

-- The workspace asks a company for its phone number.
update customers set phone = '+00 555 02' || lpad((id % 100)::text, 2, '0') where company is not null and phone is null;

analyze;
