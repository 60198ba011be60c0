import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { demoSql } from '../support/command'
import { oneHost, openWindow, see } from '../support/window'

/** More presses of Tab than this, and a control counts as out of reach. */
const MOST_TABS = 20

/** Runs in the page: whether the focused element is on screen and drawn as focused. */
function showsFocus() {
  const element = document.activeElement
  const { top, bottom } = element.getBoundingClientRect()
  if (element === document.body || bottom <= 0 || top >= innerHeight) return false
  const style = getComputedStyle(element)
  if (style.outlineStyle !== 'none' && parseFloat(style.outlineWidth) > 0) return true
  // A text input has a caret, and a border in the accent colour.
  if (element.matches('.mantine-Input-input'))
    return style.getPropertyValue('--input-bd') === style.getPropertyValue('--input-bd-focus')
  // A switch or a segment is a hidden input, whose ring is drawn on what follows it.
  const next = element.nextElementSibling
  return next !== null && getComputedStyle(next).outlineStyle !== 'none'
}

describe.each(oneHost('browser'))('by keyboard alone in the $host host', ({ host }) => {
  let app, page, sql
  const type = (text) => page.keyboard.type(text)
  const press = (keys) => page.keyboard.press(keys.replace('Ctrl', 'ControlOrMeta'))
  const role = (name, label) => page.getByRole(name, { name: label })
  const stored = (query) => expect.poll(() => sql.value(query))

  async function isOn(target) {
    await see(target).toBeFocused()
    expect(await page.evaluate(showsFocus), `the focus shows on ${target}`).toBe(true)
  }
  /** Every stop on the way must show the focus. */
  async function tabTo(target, keys = 'Tab') {
    await see(target).toBeVisible()
    for (let count = 0; count < MOST_TABS; count++) {
      if (await target.evaluate((element) => element === document.activeElement)) break
      await press(keys)
      expect(await page.evaluate(showsFocus), `${count + 1} on the way to ${target}`).toBe(true)
    }
    await isOn(target)
  }
  async function use(target, keys) {
    await tabTo(target, keys)
    await press('Enter')
  }
  async function arriveAt(title) {
    await app.heading(title)
    await isOn(page.getByRole('heading', { level: 1 }))
  }
  async function goTo(label) {
    await press('Ctrl+p')
    await type(`${label}\n`)
    await arriveAt(label)
  }
  async function pick(text, name) {
    await type(text)
    await see(app.option(name).first()).toHaveAttribute('data-combobox-selected')
    await press('Enter')
  }

  beforeAll(async () => {
    app = await openWindow(host)
    ;({ page } = app)
    await use(role('button', 'Try the demo'))
    await arriveAt('Home')
    sql = await demoSql(app.home)
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  test('from the menu to a list, searched and filtered, and on to a record that is edited', async () => {
    await use(app.link('Customers', page.getByRole('navigation')), 'Shift+Tab')
    await arriveAt('Customers')
    await use(app.button('Filter'))
    await isOn(app.input('Field'))
    await pick('first', 'First name')
    await tabTo(app.input('Value'))
    await type('Lars\n')
    await isOn(app.button('Filter'))
    await press('Ctrl+f')
    await type('vidal')
    await press('ArrowDown')
    await isOn(app.link('Open Lars Vidal').first())
    const lars = `from customers where first_name = 'Lars' and last_name = 'Vidal'`
    await app.count(new RegExp(`^${await sql.value(`select count(*) ${lars}`)} customer`))

    await press('Enter')
    await arriveAt('Lars Vidal')
    await press('Ctrl+e')
    await isOn(app.input('First name'))
    await tabTo(app.input('Phone'))
    await type('555 0199\n')
    await arriveAt('Lars Vidal')
    await stored(`select count(*) ${lars} and phone = '555 0199'`).toBe('1')
  })

  test('a record is created with a relation, deleted, and brought back', async () => {
    const region = `select c.name from regions r join countries c on c.id = country_id where r.name = 'Wexford'`
    await goTo('Regions')
    await use(app.link('New region'))
    await isOn(app.input('Name'))
    await type('Wexford')
    await tabTo(app.input('Country'))
    await pick('irel', 'Ireland')
    await press('Ctrl+s')
    await arriveAt('Wexford')
    await stored(region).toBe('Ireland')

    await use(app.button('Delete'))
    await see(app.dialog).toContainText('Nothing else depends on it.')
    await isOn(app.button('Cancel'))
    await use(app.button('Delete region'))
    await arriveAt('Regions')
    await stored(region).toBeUndefined()

    // In a text input, the same keys belong to the text.
    await press('Ctrl+f')
    await press('Ctrl+z')
    await see(app.button('Undo')).toBeEnabled()
    await tabTo(app.button('Filter'))
    await press('Ctrl+z')
    await stored(region).toBe('Ireland')
  })

  test('a record is found, an action is run, and it is undone from the history', async () => {
    const reference = await sql.value(`select max(reference) from orders where status = 'paid'`)
    const status = `select status from orders where reference = '${reference}'`
    await goTo('Tags')
    await tabTo(app.button('Import'))
    await press('Ctrl+k')
    await isOn(role('textbox', 'Search everything'))
    await press('Escape')
    await isOn(app.button('Import'))
    await press('Ctrl+k')
    await isOn(role('textbox', 'Search everything'))
    await type(reference)
    await see(
      app.dialog.getByRole('button', { name: new RegExp(`^${reference}`) }).first(),
    ).toBeVisible()
    await press('Enter')
    await arriveAt(reference)

    await use(app.button('Ship'))
    await see(app.value('Status')).toHaveText('shipped')
    await arriveAt(reference)
    await use(app.button('Refund'))
    await isOn(app.input('Reason'))
    await type('Arrived broken')
    await use(app.button('Refund', app.dialog))
    await see(app.value('Status')).toHaveText('refunded')
    await arriveAt(reference)
    await stored(status).toBe('refunded')

    await press('Ctrl+k')
    await isOn(role('textbox', 'Search everything'))
    await type('history\n')
    await arriveAt('History')
    await use(role('button', /^Undo #/).first())
    await see(app.dialog).toContainText('Arrived broken')
    await use(app.button('Undo', app.dialog))
    await stored(status).toBe('shipped')
    await see(app.dialog).toHaveCount(0)
    await see(app.page.getByRole('listitem').filter({ hasText: 'undone by' }).first()).toBeFocused()
  })

  test('rows are ticked and changed together', async () => {
    await goTo('Orders')
    await tabTo(role('tab', /^Pending/))
    await press('Enter')
    await see(app.rows.getByText('pending')).toHaveCount(
      Number(await sql.value(`select count(*) from orders where status = 'pending'`)),
    )
    const references = (await app.column('Reference')).slice(0, 2)
    await press('Ctrl+f')
    await tabTo(role('checkbox', `Select ${references[0]}`))
    for (const key of ['Space', 'ArrowDown', 'Space', 'Ctrl+e']) await press(key)
    await use(app.button('Mark as paid'))
    await see(app.dialog).toContainText('Mark as paid: 2 orders')
    await use(app.button('Mark as paid', app.dialog))
    await stored(
      `select string_agg(status::text, ' ') from orders where reference in ('${references.join("', '")}')`,
    ).toBe('paid paid')
    await arriveAt('Orders')
  })
})
