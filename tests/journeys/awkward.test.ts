import { beforeAll, describe, expect, test } from 'vitest'
import { createDatabase, fixture } from '../support/database'
import { oneHost, openWindow, see } from '../support/window'

describe.each(oneHost('browser'))('the awkward schema in the $host host', ({ host }) => {
  let db, app
  beforeAll(async () => {
    db = await createDatabase(fixture('awkward.sql'))
    app = await openWindow(host, ['--url', db.url], { env: { TZ: 'America/Los_Angeles' } })
    await app.heading('Home')
    return app.close
  })

  const stored = async (id) =>
    JSON.parse(
      await db.sql.value(
        'select json_object_agg(key, value) from every_type t, json_each_text(to_json(t)) where id = $1',
        [id],
      ),
    )
  const save = async () => {
    await app.button('Save').click()
    await see(app.link('Edit')).toBeVisible()
  }

  test('every table lists and opens, and so does its form', async () => {
    const links = await app.page.getByRole('navigation').locator('a[title]').all()
    expect(links).toHaveLength(14)
    for (const link of links) {
      const [name, label] = [await link.getAttribute('title'), await link.innerText()]
      await link.click()
      await app.heading(label)
      if (name === 'never_refreshed')
        await see(app.page.getByRole('alert')).toContainText('has not been populated')
      else if (name === 'only_key') await see(app.page.getByText('No only keys yet')).toBeVisible()
      else {
        await app.rows.first().locator('[data-opens-row]').click()
        await see(app.page.locator('dd').first()).toBeVisible()
        if (/^(log_lines|open_events|event_counts)$/.test(name))
          await see(app.page.getByText(/is read-only/)).toBeVisible()
        else
          await app
            .link('Edit')
            .click()
            .then(() => see(app.button('Save')).toBeVisible())
      }
    }
    expect(app.errors).toEqual([])
  })

  test.each(['Slashes', 'Empty key', 'A key that looks like a route', 'Comma'])(
    'the page "%s" opens by its key',
    async (title) => {
      await app.goTo('Pages')
      await app.link(`Open ${title}`).click()
      await app.heading(title)
    },
  )

  test('values are shown exactly, and only a timestamptz follows the viewer', async () => {
    await app.visit('/record?resource=every_type&key=2')
    for (const [label, text] of Object.entries({
      Big: '9223372036854775807',
      Exact: '12,345,678,901,234,567,890.0123456789',
      Day: '0099-12-31',
      'Local at': 'Mar 29, 2026, 02:30:00.123456',
      At: 'Oct 24, 2026, 17:30:00.000001 PDT',
      Doc: '{ "id": 1234567890123456789, "price": 10.00 }',
      Tags: 'a,bsay "hi"not setNULLempty',
      Blob: '\\x00ff00 3 bytes',
    })) {
      await see(app.value(label)).toHaveText(text)
    }
    await app.goTo('Events')
    await see(app.rows.first()).toContainText('Dec 1, 2025')
  })

  test('NULL looks unlike empty text, and markup stays text', async () => {
    await app.goTo('Every types')
    await expect
      .poll(() => app.column('Label'))
      .toEqual(expect.arrayContaining(['empty', 'two ↵ lines 🚚 <img src=x onerror=alert(1)>']))
    expect((await app.column('Big'))[0]).toBe('—')
    await see(app.page.getByRole('main').locator('img')).toHaveCount(0)
  })

  test.each(['1', '2', '3', '4', '5'])(
    'saving one field of record %s changes that field alone',
    async (id) => {
      const before = await stored(id)
      await app.visit(`/edit?resource=every_type&key=${id}`)
      await app.input('Share').fill('7.25')
      for (const input of await app.page.locator('form :is(input:visible, textarea:visible)').all())
        await input.focus()
      await save()
      expect(await stored(id)).toEqual({ ...before, share: '7.25' })
    },
  )

  test('each input saves what was typed', async () => {
    await app.visit('/new?resource=every_type')
    const typed = {
      Label: 'typed',
      Big: '9007199254740993',
      Exact: '0.0000000001',
      Clock: '09:30',
      Span: '1 day',
      Doc: '{"n": 1.10}',
      'Local at': '2026-03-08 02:30',
      At: '2026-07-01 09:00:00.000001',
    }
    for (const [label, text] of Object.entries(typed)) await app.input(label).fill(text)
    await app.page
      .getByRole('radiogroup', { name: 'Flag' })
      .getByText('No', { exact: true })
      .click()
    await app.choose('Mood', "it's fine")
    await app.input('Day').fill('2026-02-01')
    await app.button('Open the calendar').first().click()
    await app.button('14 February 2026').click()
    await app.page
      .locator('input[type=file]')
      .setInputFiles({ name: 'a.bin', mimeType: 'text/plain', buffer: Buffer.from([0, 255]) })
    await see(app.input('Blob')).toHaveValue('\\x00ff')
    await save()

    expect(
      await db.sql.rows(
        `select big, exact, clock, span, doc, local_at, at, flag, mood, day, blob, ratio from every_type where label = 'typed'`,
      ),
    ).toEqual([
      [
        '9007199254740993',
        '0.0000000001',
        '09:30:00',
        '1 day',
        '{"n": 1.10}',
        '2026-03-08 02:30:00',
        '2026-07-01 16:00:00.000001+00',
        'f',
        "it's fine",
        '2026-02-14',
        '\\x00ff',
        null,
      ],
    ])
  })

  test('edited text keeps its CRLF, and a boolean goes back to not set', async () => {
    await db.sql.run('update every_type set flag = true where id = 5')
    await app.visit('/edit?resource=every_type&key=5')
    await app.input('Label').fill('two\nmore\nlines')
    await app.page.getByRole('radiogroup', { name: 'Flag' }).getByText('Not set').click()
    await save()
    expect(await stored('5')).toMatchObject({ label: 'two\r\nmore\r\nlines', flag: null })
  })

  test('awkward names, NULL and empty text, and a composite select', async () => {
    await app.visit('/edit?resource=Order+Items&key=2&key=1')
    await app.input('Proto').fill('safe')
    await app.input('A.b').fill('')
    await app.button('Use empty text: Select').click()
    await save()
    expect(
      await db.sql.rows(
        'select "__proto__", "a.b", "select", "constructor" from "Order Items" where "Order No." = 2',
      ),
    ).toEqual([['safe', null, '', null]])

    await app.visit('/edit?resource=shipments&key=1')
    await app.choose('Order item', 'Order item #2, 1')
    await save()
    expect(await db.sql.rows('select order_no, line from shipments')).toEqual([['2', '1']])
  })

  test('a password is replaced only by typing a new one', async () => {
    await app.visit('/edit?resource=accounts&key=1')
    await app.input('Encrypted password').fill('oops')
    await app.input('Encrypted password').fill('')
    await app.input('Name').fill('HQ')
    await save()
    await app.link('Edit').click()
    expect(await db.sql.value('select encrypted_password from accounts where id = 1')).toBe(
      'hash-1',
    )
    await app.input('Encrypted password').fill('new')
    await save()
    expect(await db.sql.value('select encrypted_password from accounts where id = 1')).toBe('new')
  })

  test("after a refresh, a new table's composite select stays within the record's tenant", async () => {
    await db.sql.run(`
        create table members (tenant int, id int, name text, primary key (tenant, id));
        create table tasks (tenant int, id int, owner_id int, primary key (tenant, id), foreign key (tenant, owner_id) references members);
        insert into members values (1, 5, 'Ours'), (2, 6, 'Theirs'); insert into tasks values (1, 1)`)
    await app.page.keyboard.press('ControlOrMeta+r')
    await app.goTo('Tasks')
    await app.visit('/edit?resource=tasks&key=1&key=1')
    await app.input('Owner').click()
    await see(app.page.getByRole('option')).toHaveText([/^Ours/])
    await app.option('Ours').click()
    await save()
    expect(await db.sql.rows('select * from tasks')).toEqual([['1', '1', '5']])
  })

  test('a large count is marked as an estimate until it is counted', async () => {
    await db.sql.run('insert into only_key select generate_series(1, 123456); analyze only_key')
    await app.goTo('Only keys')
    await app.count('About 120,000 only keys')
    await app.button('Count exactly').click()
    await app.count('123,456 only keys')
    await app.visit('/new?resource=only_key')
    await see(app.page.getByText('There is nothing to fill in.')).toBeVisible()
    expect(app.errors).toEqual([])
  })
})
