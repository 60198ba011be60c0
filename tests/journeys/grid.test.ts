import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { violationsInBothThemes } from '../support/audit'
import { setup, urlOf, workspaceFile } from '../support/database'
import { linkTo } from '../support/link'
import { migrated } from '../support/shop'
import { everythingIn, startKeyring } from '../support/sign-in'
import { HOSTS, oneHost, openWindow, see } from '../support/window'

const RECORDS = `
  truncate products restart identity;
  insert into products (name, code, price, maker_id) select 'P' || n, '00' || n, n + 0.99, 1 from generate_series(1, 7) n`
const SCHEMA = `
  create type size as enum ('small', 'large');
  create table makers (id serial primary key, name text, email text);
  create table products (id serial primary key, name text not null, code text, price numeric(8, 2) check (price >= 0),
    maker_id int references makers, size size, active boolean, due timestamptz, notes text, api_token text);
  insert into makers (name, email) values ('Acme', 'a@example.com'), ('Bolt & Co', null), ('Twin', null), ('Twin', null);
  ${RECORDS}`
const WORKSPACE = `
resources:
  products:
    title: "{name}"
    list: { pageSize: 5, sort: id, columns: [name, code, price, maker, size, active, due, notes, api_token, maker.email] }`

async function openGrid(
  host,
  { port, schema = SCHEMA, workspace = WORKSPACE, on, ...computer } = {},
) {
  const db = on ?? (await migrated(schema))
  const url = port ? urlOf(db.name, { port }) : db.url
  const app = await openWindow(
    host,
    ['--url', url, '--workspace', workspaceFile(workspace)],
    computer,
  )
  const { page } = app
  await app.goTo('Products')
  const cell = (row, column) =>
    page.locator(`tr[data-index="${row}"] > td[data-column="${column}"]`)
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key.replace('Ctrl', 'ControlOrMeta'))
  }
  const corner = { position: { x: 3, y: 3 } }
  return {
    ...{ ...app, db, cell, press },
    bar: page.getByRole('region', { name: 'Cells' }),
    type: (text) => page.keyboard.type(text),
    stored: (columns, where = 'true') =>
      db.sql.rows(`select ${columns} from products where ${where} order by id`),
    /** How many different backgrounds these cells have. */
    async looks(...cells) {
      const background = (at) => cell(...at).evaluate((one) => getComputedStyle(one).background)
      return new Set(await Promise.all(cells.map(background))).size
    },
    async select(from, to) {
      await cell(...from).click({ ...corner, modifiers: ['ControlOrMeta'] })
      if (to) await cell(...to).click({ ...corner, modifiers: ['Shift'] })
    },
    /** Through the system's clipboard, as another program would leave it. */
    async paste(text) {
      await page.evaluate((given) => {
        const put = (event) => {
          event.clipboardData.setData('text/plain', given)
          event.preventDefault()
          event.stopImmediatePropagation()
        }
        addEventListener('copy', put, { capture: true, once: true })
      }, text)
      await press('Ctrl+c', 'Ctrl+v')
    },
    /** What another program would be given. */
    async clipboard() {
      await page.evaluate(() => {
        const take = (event) => {
          window.taken = ['text/plain', 'text/html'].map((type) =>
            event.clipboardData.getData(type),
          )
          event.stopImmediatePropagation()
        }
        addEventListener('paste', take, { capture: true, once: true })
      })
      await press('Ctrl+v')
      return page.evaluate(() => window.taken)
    },
    async save() {
      await press('Ctrl+s')
      await app.button('Save', app.dialog).click()
      await see(app.dialog).toHaveCount(0)
    },
  }
}

/** One window for a group of tests, each of which starts from the same records. */
function sharedGrid(host, onOpen) {
  let app
  beforeAll(async () => {
    onOpen((app = await openGrid(host)))
    return app.close
  })
  beforeEach(async () => {
    await app.visit('/')
    await app.heading('Home')
    await app.db.sql.run(RECORDS)
    await app.page.reload()
    await app.visit('/list?resource=products')
    await see(app.cell(0, 'name')).toHaveText('P1')
  })
  afterEach(async () => {
    if (await app.dialog.count()) await app.press('Escape')
    if (await app.button('Discard').count()) await app.button('Discard').click()
    expect(app.errors.splice(0)).toEqual([])
  })
}

describe.each(HOSTS.filter(({ available }) => available))(
  'the clipboard in the $host host',
  ({ host }) => {
    let app
    sharedGrid(host, (opened) => (app = opened))

    test('a copy has whole, exact values and no mask, and comes back as it was', async () => {
      const long = 'long '.repeat(400)
      await app.db.sql
        .run(`update products set name = '=1+1', code = '', maker_id = 4, notes = E'a\\tb\\n${long}', api_token = 'secret', due = '2026-10-25 00:30:00.000001Z' where id = 1;
      update products set code = null, api_token = 'other' where id = 2`)
      await app.page.reload()
      await see(app.cell(0, 'name')).toHaveText('=1+1')
      await app.select([0, 'name'], [1, 'api_token'])
      await app.press('Ctrl+c')
      await see(app.bar).toContainText(
        'Copied 18 cells. 2 hidden values or files were copied as blanks.',
      )
      const [plain, html] = await app.clipboard()
      expect(plain).toMatch(/^=1\+1\t\t1\.99\tTwin\t\t\t2026-10-2\d \d\d:\d\d:00\.000001[+-]/)
      expect(plain).toContain(`\t"a\tb\n${long}"\t\nP2\t\t2.99\tAcme\t\t\t\t\t`)
      expect(html).toMatch(/<td style="mso-number-format:[^>]*>=1\+1</)
      expect(plain + html).not.toMatch(/secret|•/)

      await app.select([2, 'name'])
      await app.press('Ctrl+v')
      await see(app.bar).toContainText('2 read-only cells were left as they are')
      await app.save()
      const columns = 'name, code, price, maker_id, due, notes'
      expect(await app.stored(columns, 'id in (3, 4)')).toEqual(await app.stored(columns, 'id < 3'))
      expect(await app.stored('api_token', 'id in (3, 4)')).toEqual([[null], [null]])
    })

    test('a spreadsheet’s rows change records and add others, and one undo takes all of it back', async () => {
      const before = await app.stored('*')
      const rows =
        '"Two\nlines"\t007\t$1,200.50\tbolt & co\tLarge\tTRUE\r\nSeven\t\t\t\t\t\r\nNew\t08\t3\tAcme\tsmall\tno\r\n'
      await app.select([3, 'name'])
      await app.paste(rows)
      await see(app.bar).toContainText(
        'Nothing was pasted, because 1 row would run past this page.',
      )
      await app.page.getByRole('button', { name: /^Next/ }).click()
      await see(app.cell(0, 'name')).toHaveText('P6')
      await app.select([0, 'name'])
      await app.paste(rows)
      await see(app.cell(0, 'maker')).toHaveText('Bolt & Co')
      expect(await app.looks([0, 'name'], [0, 'due'], [0, 'notes'])).toBe(2)
      await app.save()
      expect(await app.stored('name, code, price, maker_id, size, active', 'id > 5')).toEqual([
        ['Two\nlines', '007', '1200.50', '2', 'large', 't'],
        ['Seven', null, null, null, null, null],
        ['New', '08', '3.00', '1', 'small', 'f'],
      ])
      await see(app.page.getByText('Saved 3 products.')).toBeVisible()
      await app.press('Ctrl+z')
      await expect.poll(() => app.stored('*')).toEqual(before)
    })
  },
)

describe.each(oneHost('browser'))('a grid in the $host host', ({ host }) => {
  let app
  sharedGrid(host, (opened) => (app = opened))

  test('browsing opens records and edits nothing, until the cells are entered', async () => {
    await app.link('Open P2').focus()
    await app.type('x ')
    await app.press('Delete')
    await see(app.page.getByText('Selected: 1 product')).toBeVisible()
    await see(app.bar).toHaveCount(0)
    await app.press(
      'ArrowRight',
      'ArrowRight',
      'ArrowRight',
      'Space',
      'Shift+ArrowDown',
      'Shift+ArrowDown',
    )
    await see(app.page.getByText('Selected: 1 product')).toHaveCount(0)
    await see(app.page.getByRole('gridcell', { selected: true })).toHaveText([
      '2.99',
      '3.99',
      '4.99',
    ])
    await see(app.bar.locator('dd')).toHaveText(['11.97', '3.99', '2.99', '4.99', '3'])
    await app.cell(4, 'maker').click()
    await see(app.cell(4, 'maker')).toBeFocused()
    await app.press('Escape')
    await see(app.link('Open P5')).toBeFocused()
    await app.cell(0, 'code').hover()
    await app.page.mouse.down()
    await app.cell(1, 'price').hover()
    await app.page.mouse.up()
    await see(app.page.getByRole('gridcell', { selected: true })).toHaveCount(4)
    await app.button('Done').click()
    await app.cell(2, 'code').click()
    await app.heading('P3')
  })

  test.for(['quick', 'slow'])(
    'hasty typing lands in the right cells, whatever their input, with a %s select',
    async (select) => {
      let answer
      const typed = new Promise((resolve) => (answer = resolve))
      if (select === 'slow')
        await app.page.route('**/*', async (route) => {
          if (route.request().postData()?.includes('"bol"')) await typed
          await route.continue()
        })
      await app.button('Edit cells').click()
      for (const text of ['Mug', '0042', '12.5', 'bol', 'l', 'yes', '2026-03-01 09:30']) {
        await app.type(text)
        await app.press('Tab')
      }
      await app.type('one')
      await app.press('Alt+Enter')
      await app.type('two\nbelow\nnever')
      await app.press('Escape')
      answer()
      await see(app.button('Save 9 changes…')).toBeVisible()
      await app.page.unrouteAll({ behavior: 'wait' })
      expect(await app.looks([0, 'name'], [2, 'name'], [3, 'name'])).toBe(3)
      expect(await app.stored('name', 'id = 1')).toEqual([['P1']])
      await app.save()
      expect(
        await app.stored(
          `name, code, price, maker_id, size, active, due = '2026-03-01 09:30Z', notes`,
          'id < 4',
        ),
      ).toEqual([
        ['Mug', '0042', '12.50', '2', 'large', 't', 't', 'one\ntwo'],
        ['below', '002', '2.99', '1', null, null, null, null],
        ['P3', '003', '3.99', '1', null, null, null, null],
      ])
    },
  )

  test('a select is opened in its cell, and what is typed is never dropped', async () => {
    await app.select([0, 'size'])
    await app.press('Enter')
    await app.option('large').click()
    await see(app.cell(0, 'size')).toHaveText('large')
    await app.cell(1, 'maker').dblclick()
    await app.option('Twin').last().click()
    await see(app.cell(1, 'maker')).toHaveText('Twin')
    await app.select([4, 'price'])
    await app.type('1,200\n')
    await see(app.cell(4, 'price')).toHaveAttribute('title', 'Read as 1200.')
    await app.select([2, 'price'])
    await app.type('1x\n')
    await see(app.page.getByText('Price must be a number')).toBeVisible()
    expect(await violationsInBothThemes(app.page, app.page.getByRole('main'))).toEqual([])
    await app.visit('/')
    await app.link('4 changes to Products are not saved yet.').click()
    await see(app.cell(2, 'price')).toHaveText('1x')
    await see(app.cell(2, 'price')).toHaveAttribute('aria-invalid', 'true')
    await app.cell(2, 'price').click()
    await app.press('F2', 'Backspace', 'Enter')
    await app.cell(3, 'code').click()
    await app.type('open')
    await app.save()
    expect(await app.stored('size, maker_id, price, code', 'id < 5')).toEqual([
      ['large', '1', '1.99', '001'],
      [null, '4', '2.99', '002'],
      [null, '1', '1.00', '003'],
      [null, '1', '4.99', 'open'],
    ])
  })

  test('ranges are filled and adjusted as SQL would, with undo, across sorting', async () => {
    const expected = await app.stored('round(price * 1.075, 2)', 'id < 6')
    await app.select([0, 'price'], [4, 'price'])
    await app.button('Adjust…').click()
    await app.page.getByLabel('Increase by a percentage').check()
    await app.input('Percentage').fill('7.5')
    await app.press('Enter')
    await see(app.bar).toContainText('5 results were rounded')
    await app.press('Delete', 'Ctrl+z', 'Ctrl+z', 'Ctrl+Shift+z')
    await app.select([0, 'code'], [2, 'code'])
    await app.press('Ctrl+d')
    await app.select([3, 'code'], [4, 'code'])
    await app.type('same')
    await app.press('Ctrl+Enter')
    await app.select([0, 'maker'], [1, 'maker'])
    await app.paste('2')
    await app.button('Name').click()
    await app.button('Name').click()
    await see(app.cell(0, 'name')).toHaveText('P7')
    await see(app.cell(2, 'code')).toHaveText('same')
    await app.save()
    expect(await app.stored('price', 'id < 6')).toEqual(expected)
    expect((await app.stored('code || maker_id', 'id < 7')).flat()).toEqual([
      '0012',
      '0012',
      '0011',
      'same1',
      'same1',
      '0061',
    ])
  })

  test('problems show in their cells, and a conflict is settled cell by cell', async () => {
    await app.select([0, 'price'])
    await app.paste('10\tTwin\n20\tNobody\n-1\tAcme')
    await see(app.button('2 problems')).toBeVisible()
    await app.press('Ctrl+s')
    await see(app.dialog).toContainText('Several records match “Twin”.')
    await see(app.button('Save', app.dialog)).toBeDisabled()
    for (const name of ['P1', 'P2'])
      await app.button(`Discard the change to Maker of ${name}`).click()
    await app.db.sql.run(
      `update products set price = 77 where id < 3; update products set code = 'theirs'`,
    )
    await app.button('Save', app.dialog).click()
    await see(app.dialog).toContainText('Nothing was saved. 3 records have problems.')
    await see(app.dialog.getByRole('group', { name: 'P1' })).toContainText('Their value77.00')
    expect(await violationsInBothThemes(app.page, app.dialog)).toEqual([])
    await app.button('Keep mine').first().click()
    await app.button('Keep theirs').click()
    await app.button('Keep editing').click()
    await app.cell(2, 'price').click()
    await see(app.cell(2, 'price')).toHaveAttribute('aria-invalid', 'true')
    await app.type('30\n')
    await app.save()
    expect(await app.stored('price, code', 'id < 4')).toEqual([
      ['10.00', 'theirs'],
      ['77.00', 'theirs'],
      ['30.00', 'theirs'],
    ])
  })

  test('a related table is copied from, and its own list adds records to the same parent', async () => {
    await app.visit('/record?resource=makers&key=1')
    await app.select([0, 'name'], [1, 'code'])
    await app.type('x')
    await app.press('Ctrl+c')
    expect((await app.clipboard())[0]).toBe('P1\t001\nP2\t002')
    await app.link('Open as a list').click()
    await app.button('Edit cells').click()
    await app.button('Add a row').click()
    await app.type('Child\n')
    await see(app.cell(5, 'maker')).toHaveText('Acme')
    await app.save()
    expect(await app.stored('name, maker_id', 'id > 7')).toEqual([['Child', '1']])
  })
})

test.each(oneHost('browser'))(
  'staged edits in the $host outlast a dropped link, and closing asks first',
  async ({ host }) => {
    const link = await linkTo()
    const app = await openGrid(host, { port: link.port })
    await app.select([0, 'code'])
    link.isDown = true
    link.cut()
    await app.paste('kept\t5\tBolt & Co')
    await app.press('Ctrl+Shift+d')
    await see(app.dialog).toContainText('The changes that you made to cells')
    await app.button('Keep editing').click()
    await see(app.cell(0, 'maker')).toHaveAttribute('aria-busy', 'true')
    link.isDown = false
    await app.save()
    expect(await app.stored('code, price, maker_id', 'id = 1')).toEqual([['kept', '5.00', '2']])
    await app.close()
  },
)

test.each(oneHost('browser'))(
  'a workspace’s parsed, carried and polymorphic fields are edited in the $host',
  async ({ host }) => {
    const app = await openGrid(host, {
      schema: `${SCHEMA};
      alter table products add grams int default 1234, add subject_type text, add subject_id int;
      update products set subject_type = 'Maker', subject_id = 1`,
      workspace: `defineWorkspace({ resources: { products: {
      title: '{name}',
      list: { sort: 'id', columns: ['name', 'maker', 'subject', 'grams'] },
      fields: {
        maker: { carry: { notes: 'name' } },
        subject: { polymorphic: { Maker: 'makers', Product: 'products' } },
        grams: { format: (value) => value && (value / 1000).toFixed(1) + ' kg', parse: (text) => String(parseFloat(text) * 1000) },
      },
    } } })`,
    })
    await app.db.sql.run('update products set grams = 1 where id > 1')
    await app.page.reload()
    await app.select([0, 'maker'])
    await app.type('bolt\n')
    await see(app.cell(0, 'maker')).toHaveText('Bolt & Co')
    await app.select([0, 'subject'])
    await app.paste('P7')
    await see(app.cell(0, 'subject')).not.toHaveAttribute('aria-busy')
    await app.select([0, 'subject'], [1, 'grams'])
    await app.press('Ctrl+d')
    await app.select([2, 'subject'])
    await app.press('Delete', 'Tab')
    await app.type('2.5 kg\n')
    await app.select([3, 'maker'])
    await app.paste('Bolt & Co')
    await see(app.cell(3, 'maker')).not.toHaveAttribute('aria-busy')
    await app.select([3, 'maker'], [4, 'maker'])
    await app.press('Ctrl+d')
    await see(app.cell(4, 'maker')).not.toHaveAttribute('aria-busy')
    await app.save()
    expect(await app.stored('maker_id, notes', 'id in (4, 5)')).toEqual([
      ['2', 'Bolt & Co'],
      ['2', 'Bolt & Co'],
    ])
    expect(await app.stored('maker_id, notes, subject_type, subject_id, grams', 'id < 4')).toEqual([
      ['2', 'Bolt & Co', 'Product', '7', '1234'],
      ['1', null, 'Product', '7', '1234'],
      ['1', null, null, null, '2500'],
    ])
    await app.close()
  },
)

test.runIf(setup.browser && setup.keyring)(
  'staged edits outlast a crash of Backdesk, encrypted, and are gone once saved',
  async () => {
    const { env } = await startKeyring()
    const first = await openGrid('browser', { env })
    const { home, db } = first
    const kept = () => readdir(join(home, 'unsaved')).catch(() => [])
    await first.select([1, 'code'])
    await first.type('confidential\n')
    await expect.poll(kept).toEqual([expect.stringMatching(/\.json$/)])
    process.kill(first.pid, 'SIGKILL')
    await first.page.close()
    expect(everythingIn(home)).not.toContain('confidential')

    const second = await openGrid('browser', { env, home, on: db })
    await see(second.cell(1, 'code')).toHaveText('confidential')
    await second.save()
    expect(await second.stored('code', 'id = 2')).toEqual([['confidential']])
    await expect.poll(kept).toEqual([])
    await second.close()
  },
)

test.runIf(setup.desktop)('staged edits outlast a crash of the page', async () => {
  const app = await openGrid('desktop')
  // Playwright gives a crashed page up, so the page is reached through main.
  const inPage = (script) =>
    app.electron.evaluate(
      ({ BrowserWindow }, code) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(code),
      script,
    )
  const click = (text) =>
    expect
      .poll(
        () =>
          inPage(
            `[...document.querySelectorAll('button')].some((one) => one.textContent === '${text}' && !one.click())`,
          ),
        { timeout: 20_000 },
      )
      .toBe(true)
  await app.select([1, 'code'])
  await app.type('typed\n')
  const request = JSON.stringify({ name: 'draft.take', input: { of: 'grid' } })
  await expect.poll(() => inPage(`backdesk.call(0, '${request}')`)).toContain('typed')
  await app.electron.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) => {
        const { webContents } = BrowserWindow.getAllWindows()[0]
        webContents.once('did-finish-load', () => resolve())
        process.kill(webContents.getOSProcessId(), 'SIGKILL')
      }),
  )
  await click('Save 1 change…')
  await click('Save')
  await expect.poll(() => app.stored('code', 'id = 2')).toEqual([['typed']])
  await app.close()
})

describe.each(oneHost('browser'))(
  'the grid among a list’s other parts, in the $host host',
  ({ host }) => {
    let app
    sharedGrid(host, (opened) => (app = opened))

    test('an empty list takes pasted rows', async () => {
      await app.db.sql.run('truncate products')
      await app.page.reload()
      await app.button('Add a row').click()
      await app.paste('One\t001\nTwo\t002')
      await app.save()
      expect(await app.stored('name, code')).toEqual([
        ['One', '001'],
        ['Two', '002'],
      ])
    })

    test('a staged cell stays tinted in a ticked row, and the totals say that they leave it out', async () => {
      const shape = JSON.stringify({ totals: [{ aggregate: 'sum', path: 'price' }] })
      await app.visit(`/list?${new URLSearchParams({ resource: 'products', shape })}`)
      const foot = app.page.locator('tfoot')
      await see(foot).toContainText('All pages')
      await see(foot).not.toContainText('unsaved')
      await app.page.locator('tbody input[type="checkbox"]').first().check()
      await app.select([0, 'price'])
      await app.type('77\n')
      await see(foot).toContainText('These totals do not include the unsaved changes.')
      expect(await app.looks([0, 'price'], [0, 'code'])).toBe(2)
      await see(app.page.locator('main [data-editing]')).toHaveCount(1)
      await app.button('Discard').click()
      await see(foot).not.toContainText('unsaved')
      await see(app.page.locator('main [data-editing]')).toHaveCount(0)
    })
  },
)
