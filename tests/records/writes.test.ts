import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { describeEffect } from '@shared/wording'
import { createDatabase, openDesk, plainClient, refusalOf, valuesOf } from '../support/database'

let db, app
beforeAll(async () => {
  db = await createDatabase(`
    create table teams (id int primary key, name text);
    create table members (
      id serial primary key, name varchar(5) not null check (char_length(name) >= 2), email text, api_token text,
      age int check (age >= 18), starts date, ends date, badge text check (badge ~ '^[A-Z]+$'), desk int, floor int,
      odd int constraint odd_number check (odd % 2 = 1), code text constraint code_rule check (code <> 'x'),
      team_id int references teams deferrable initially deferred,
      check (ends > starts), unique (desk, floor)
    );
    comment on constraint code_rule on members is 'Ask HR for a code.';
    create unique index on members (lower(email));
    create table skills (id int primary key, name text);
    create table member_skills (member_id int references members on delete cascade, skill_id int references skills, primary key (member_id, skill_id));
    create table visits (id int, day date, primary key (id, day)) partition by range (day);
    create table visits_all partition of visits default;
    create function guard() returns trigger language plpgsql as $$ begin raise exception 'the lab is closed'; end $$;
    create trigger guard before insert on teams for each row when (new.name = 'Lab') execute function guard();`)
  app = await db.open()
})
beforeEach(() =>
  db.sql.run(`
    truncate teams, members, skills, visits restart identity cascade;
    insert into teams values (1, 'Red'); insert into skills values (1, 'SQL'), (2, 'Tea'), (3, 'Go'); insert into visits values (1, '2026-01-01');
    insert into members (name, email, desk, floor, team_id) values ('Ann', 'ann@example.com', 1, 1, 1);
    insert into member_skills values (1, 1);`),
)

describe('a violation appears beside its field, in plain words', () => {
  test.each([
    [{ email: 'ANN@example.com' }, ['email'], 'Another member already has this email.'],
    [
      { desk: '1', floor: '1' },
      ['desk', 'floor'],
      'Another member already has this desk and floor.',
    ],
    [{ age: '17' }, ['age'], 'Age must be at least 18.'],
    [{ name: 'B' }, ['name'], 'Name must be at least 2 characters long.'],
    [{ name: 'Barbara' }, ['name'], 'Name can be at most 5 characters long; this is 7.'],
    [{ name: null }, ['name'], 'Name is required.'],
    [
      { starts: '2026-02-01', ends: '2026-01-01' },
      ['starts', 'ends'],
      'Ends must be after starts.',
    ],
    [{ badge: 'a' }, ['badge'], 'Badge must match the pattern ^[A-Z]+$.'],
    [{ odd: '2' }, ['odd'], 'This breaks the rule "Odd number": (odd % 2) = 1.'],
    [{ code: 'x' }, ['code'], 'Ask HR for a code.'],
    [{ team_id: '9' }, ['team_id'], 'Team must be an existing team; this one was not found.'],
  ])('%j', async (values, fields, message) => {
    const refusal = await refusalOf(
      app.create('members', { name: 'Bob', api_token: 'sesame', ...values }),
    )
    expect(refusal.problems).toEqual(fields.map((field) => ({ field, message })))
    expect(JSON.stringify(refusal)).not.toContain('sesame')
    expect(await db.sql.value('select count(*) from members')).toBe('1')
  })

  test('several at once, a missing required field among them', async () => {
    const { problems } = await refusalOf(app.create('members', { age: 'old', starts: 'soon' }))
    expect(problems.map(({ field }) => field)).toEqual(['name', 'age', 'starts'])
  })

  test('or names the sequence that has fallen behind', async () => {
    await db.sql.run('alter sequence members_id_seq restart')
    expect((await refusalOf(app.create('members', { name: 'Bob' }))).message).toMatch(
      /ID that the database handed out is already taken/,
    )
  })

  test('in a partition', async () => {
    const { message } = await refusalOf(app.create('visits', { id: '1', day: '2026-01-01' }))
    expect(message).toBe('Another visit already has this ID and day.')
  })

  test('on a key that others refer to', async () => {
    const { problems } = await refusalOf(app.update('teams', ['1'], { id: '2' }))
    expect(problems).toEqual([
      { field: 'id', message: 'This cannot be changed while members refer to it.' },
    ])
  })

  test("and a trigger's own message is passed on", async () => {
    expect(await refusalOf(app.create('teams', { id: '2', name: 'Lab' }))).toMatchObject({
      message: 'The lab is closed.',
      problems: [],
    })
  })
})

describe('two desks editing one record', () => {
  test('changes to different fields merge', async () => {
    await db.sql.run('update members set age = 30')
    expect(
      valuesOf(await app.update('members', ['1'], { name: 'Anna' }, { name: 'Ann' })),
    ).toMatchObject({ name: 'Anna', age: '30' })
  })

  test('a change to the same field is a conflict, and nothing is saved', async () => {
    await db.sql.run('update members set age = 30')
    const refusal = await refusalOf(
      app.update('members', ['1'], { name: 'Anna', age: '40' }, { name: 'Ann', age: null }),
    )
    expect(refusal).toMatchObject({ kind: 'conflict', problems: [{ field: 'age' }] })
    expect(await db.sql.rows('select name, age from members')).toEqual([['Ann', '30']])
  })

  test('the same change by both is no conflict', async () => {
    await db.sql.run('update members set age = 30')
    expect(valuesOf(await app.update('members', ['1'], { age: '30' }, { age: null })).age).toBe(
      '30',
    )
  })

  test('a change that commits while the save waits is not overwritten', async () => {
    const other = await plainClient(db.url)
    await other.run('begin; update members set age = 30')
    const saving = refusalOf(app.update('members', ['1'], { age: '40' }, { age: null }))
    await expect
      .poll(() =>
        db.sql.value(
          `select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
        ),
      )
      .toBe('1')
    await other.run('commit')
    expect((await saving).kind).toBe('conflict')
  })
})

describe('many-to-many', () => {
  const skills = async (id) =>
    (
      await db.sql.rows('select skill_id from member_skills where member_id = $1 order by 1', [id])
    ).join()
  const link = (add, remove, changes = []) =>
    app.call('records.update', {
      resource: 'members',
      key: ['1'],
      changes,
      links: [{ relation: 'skills', add, remove }],
    })

  test("links are added and removed, and another desk's are kept", async () => {
    await db.sql.run('insert into member_skills values (1, 3), (1, 2)')
    await link([['2']], [['1']])
    expect(await skills(1)).toBe('2,3')
  })

  test('a new record is linked as it is created', async () => {
    const { key } = await app.create('members', { name: 'Bob' }, [
      { relation: 'skills', add: [['2'], ['3']], remove: [] },
    ])
    expect(await skills(key[0])).toBe('2,3')
  })

  test('a link to a missing record undoes the whole save', async () => {
    const { problems } = await refusalOf(
      link([['2'], ['9']], [['1']], [{ name: 'age', value: '30' }]),
    )
    expect(problems).toEqual([
      { field: 'skills', message: 'A chosen skill could not be added. It may have been deleted.' },
    ])
    expect([await skills(1), await db.sql.value('select age from members')]).toEqual(['1', null])
  })
})

describe('deleting', () => {
  let shop, desk
  beforeAll(async () => {
    shop = await createDatabase(`
      create table customers (id int primary key);
      create table orders (id int primary key, customer_id int references customers on delete cascade);
      create table order_lines (id int primary key, order_id int references orders on delete cascade, customer_id int references customers on delete cascade);
      create table parcels (order_id int references orders on delete cascade, customer_id int references customers);
      create table refunds (id int primary key, order_line_id int references order_lines);
      create table reviews (id int primary key, customer_id int references customers on delete set null);
      create table nodes (id int primary key, parent_id int references nodes on delete cascade);
      insert into customers values (1), (2), (3), (4); insert into orders values (1, 1), (2, 2), (3, 3);
      insert into order_lines values (1, 1, 1), (2, 1, 1), (3, 1, null), (4, 2, null);
      insert into order_lines select i, 3 from generate_series(10, 10020) i;
      insert into parcels values (1, 1), (1, 1); insert into refunds values (1, 4); insert into reviews values (1, 1);
      insert into nodes values (1, 3), (2, 1), (3, 2);`)
    desk = await shop.open()
  })
  const preview = async (resource, id, by = desk) =>
    (await by.call('records.previewDelete', { resource, key: [id] })).effects.map(describeEffect)

  test('a table that the login cannot read is counted by a rehearsal, and only named without one', async () => {
    const url = await shop.login('grant all on orders, parcels to $role')
    expect(await preview('orders', '1', await openDesk(url))).toEqual([
      'Also deletes 2 parcels',
      'Also deletes 3 order lines',
    ])
    expect(await preview('orders', '1', await openDesk(url, { readOnly: true }))).toEqual([
      'Also deletes 2 parcels',
      'May affect order lines that you cannot see',
    ])
  })

  test('the preview counts each record once, however many ways lead to it', async () => {
    // PostgreSQL checks the parcels' own key before the cascade has reached them.
    await expect(shop.sql.run('delete from customers where id = 1')).rejects.toThrow(/parcels/)
    expect(await preview('customers', '1')).toEqual([
      'Blocked by 2 parcels',
      'Also deletes 1 order',
      'Also deletes 3 order lines',
      'Also deletes 2 parcels',
      'Unlinks 1 review, which is kept',
    ])
    expect(await preview('nodes', '1')).toEqual(['Also deletes 2 nodes'])
    expect(await preview('customers', '4')).toEqual([])
    expect(await preview('orders', '3')).toEqual(['Also deletes more than 10,000 order lines'])
  })

  test('a record deep in the cascade can block it', async () => {
    expect(await preview('customers', '2')).toContain('Blocked by 1 refund')
    const { message } = await refusalOf(
      desk.call('records.delete', { resource: 'customers', key: ['2'] }),
    )
    expect(message).toBe('This cannot be deleted while refunds depend on it.')
  })
})
