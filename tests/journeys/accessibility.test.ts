import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import * as paths from '../../src/renderer/parts/navigation/paths'
import { ORDERS, startApplication } from '../support/application'
import { violationsInBothThemes } from '../support/audit'
import { demoSql, ROOT } from '../support/command'
import { createDatabase, setup, workspaceFile } from '../support/database'
import { OFFICE, OFFICE_WORKSPACE } from '../support/office'
import { migrated } from '../support/shop'
import { homeWith, person, profileOf, provider, signInAt } from '../support/sign-in'
import { fileWith } from '../support/transfer'
import { openWindow, see } from '../support/window'

const RENDERER = join(ROOT, 'src/renderer')

describe.runIf(setup.browser)('axe finds nothing serious, in light or dark', () => {
  let app, page
  const [found, routes, dialogs] = [[], new Set(), new Set()]
  afterEach(() => expect(found.splice(0)).toEqual([]))

  async function open(args, options) {
    app = await openWindow('browser', args, options)
    ;({ page } = app)
    await page.setViewportSize({ width: 1024, height: 700 })
  }
  const text = (words) => page.getByText(words).first()
  const role = (name, label) => page.getByRole(name, { name: label }).first()
  const escape = () => page.keyboard.press('Escape')

  async function check(name, ready, scope = page.locator('html')) {
    await see(ready).toBeVisible()
    // Related tables and the timeline read nothing until they are scrolled to.
    await see
      .poll(() =>
        page.getByText('Loading…').evaluateAll((waiting) => {
          waiting[0]?.scrollIntoView()
          return waiting.length
        }),
      )
      .toBe(0)
    routes.add(new URL(page.url()).hash.slice(1).split('?')[0] || '/')
    const violations = await violationsInBothThemes(page, scope)
    found.push(...violations.map((violation) => `${name}: ${violation}`))
  }
  async function checkPage(name, address, ready) {
    await app.visit(address)
    await check(name, ready, page.getByRole('main'))
  }
  /** `file` is the module that draws the dialog. */
  async function checkDialog(file, ready = app.dialog) {
    dialogs.add(file)
    await check(file, ready, app.dialog)
  }
  async function checkAndClose(file, ready) {
    await checkDialog(file, ready)
    await escape()
    await see(app.dialog).toHaveCount(0)
  }
  async function checkPopup(name, opener, popup) {
    await opener.click()
    await check(name, popup, popup)
  }
  async function fromMenu(opener, item) {
    await role('button', opener).click()
    await role('menuitem', item).click()
  }
  /** A route that draws nothing, and leads on to another page. */
  async function passThrough(route, address, next) {
    await app.visit(address)
    await app.heading(next)
    routes.add(route)
  }

  describe('on the demo', () => {
    let sql
    beforeAll(async () => {
      await open(['--demo'])
      await app.heading('Home')
      sql = await demoSql(app.home)
      return app.close
    })

    test('home, dashboards and the menus', async () => {
      await check('home', text('Monthly sales'))
      await checkPopup('connection menu', role('button', /^Demo/), page.getByRole('menu'))
      await role('menuitem', 'Keyboard shortcuts').click()
      await checkAndClose('ShortcutsDialog')
      await fromMenu(/^Demo/, 'Check the connection')
      await checkAndClose('CheckupDialog', text('The log is'))
      await fromMenu(/^Demo/, 'Reset the demo…')
      await checkAndClose('ResetDemoDialog')
      await app.button('Search everything').click()
      await role('textbox', 'Search everything').fill('cat')
      await see(app.dialog.getByText('New category')).toBeVisible()
      await checkAndClose('Finder', app.dialog.getByText('Spain').first())
      await checkPage('dashboard', '/page?name=sales', role('columnheader', 'Sold'))
      await checkPopup('period', page.getByTitle('Chosen days'), role('dialog'))
      await checkPage('unknown resource', '/list?resource=nothing', text('Nothing here'))
      await checkPage('missing record', '/record?resource=tags&key=0', text('Not found'))
      await passThrough('*', '/nowhere', 'Home')
    })

    test('a table, its tools and batches', async () => {
      await app.goTo('Orders')
      await checkPopup('columns', app.button('Columns'), role('dialog'))
      await escape()
      await app.button('Filter').click()
      await app.choose('Field', 'Placed at')
      await check('filter', app.input('Value'), role('dialog'))
      await app.rule(['Total'], 'is more than', '330')
      await app.count(/^[1-9]\d? orders$/)
      await checkPopup('views', app.button('Views'), page.getByRole('menu'))
      await role('menuitem', 'Save this list').click()
      await checkAndClose('ViewDialog')
      await app.rows.first().getByRole('link').first().click()
      await checkAndClose('RecordDialog', app.dialog.getByText('Email'))

      const bar = page.getByRole('toolbar')
      await page.getByLabel('Select this page').check()
      await check('table', bar)
      await app.button('More actions').click()
      await role('menuitem', 'Edit').click()
      await app.choose('Fields to change', 'Note')
      await checkAndClose('ActionDialog', app.input('Note'))
      await app.button('Export', bar).click()
      await checkAndClose('ExportDialog', text('XLSX'))
      await app.button('Clear the selection').click()
      await app.button('Edit cells').click()
      await page.keyboard.type('Changed\n')
      await check('cells', role('grid'), page.getByRole('main'))
      await app.button('Save 1 change…').click()
      await checkAndClose('ReviewDialog')
      await app.button('Discard').click()
      await app.button('Done').click()
      await fromMenu('Layout', 'Board')
      await check('board', role('article'), page.getByRole('main'))
      await page.getByRole('searchbox').fill('nothing at all')
      await fromMenu('Layout', 'Table')
      await check('empty list', text('No orders match'), page.getByRole('main'))
    })

    test('cards, a blog, files and an import', async () => {
      await checkPage('blog', '/list?resource=posts&search=coffee', role('article'))
      await checkPage('cards', '/list?resource=products&search=dark', role('button', /^Preview/))
      await checkPopup('sort', app.button('Sort'), page.getByRole('menu'))
      await escape()
      await checkPopup('inline edit', role('button', /^Change Price/), role('dialog'))
      await escape()
      await role('button', /^Preview/).click()
      await checkAndClose('Lightbox', app.dialog.locator('img'))

      await app.goTo('Tags')
      await app.button('Import').click()
      await checkDialog('ImportDialog', app.button('Get a template'))
      await app.dialog
        .locator('input[type=file]')
        .setInputFiles(fileWith('id,name\n90,new\nx,bad\n'))
      await app.button('How it is read').click()
      await checkDialog('ImportDialog', app.input('Field for name'))
      await app.button('Try it').click()
      await checkDialog('ImportDialog', role('region', 'Bad rows'))
      await app.button('Cancel').click()
    })

    test('records, actions, history and the inspector', async () => {
      await checkPage('product', '/record?resource=products&key=1', role('button', /^Preview/))
      await role('button', /^Remove/).click()
      await checkAndClose('RecordFiles')
      await app.button('Delete').click()
      await checkAndClose('DeleteDialog', app.button('OK'))

      const id = await sql.value(`select max(id) from orders where status = 'paid'`)
      await app.visit(`/record?resource=orders&key=${id}`)
      await role('button', /^Preview/).click()
      await checkAndClose('Lightbox', app.dialog.locator('canvas').first())
      await app.button('Refund').click()
      await app.button('Refund', app.dialog).click()
      await checkDialog('ActionDialog', text('Give a reason.'))
      await app.input('Reason').fill('Arrived broken')
      await app.button('Refund', app.dialog).click()
      await check('notice', app.button('Undo'), page.locator('.mantine-Notification-root'))
      await role('region', 'Activity').scrollIntoViewIfNeeded()
      await page.getByLabel('Write a comment').fill('Rang the customer')
      await app.button('Comment').click()
      await check('order', app.button('Remove'), page.getByRole('main'))
      await app.button('Remove').click()
      await checkAndClose('Comments')
      await app.button('Erase old values').click()
      await checkAndClose('Erasing', app.dialog.getByText('1 comment is removed.'))

      const inspector = page.getByRole('complementary', { name: 'Inspector' })
      await page.keyboard.press('ControlOrMeta+Shift+E')
      await app.button('Explain').first().click()
      await check('statements', inspector.getByText(/cost=/).first(), inspector)
      await text('Raw record').click()
      await check('raw record', inspector.getByText('placed_at').first(), inspector)
      await app.button('Close the inspector').click()

      await checkPage('history', paths.HISTORY_PATH, role('searchbox'))
      await app.button('Undo #1').click()
      await checkAndClose('EntryDialog', app.dialog.getByText('Arrived broken'))

      await sql.run(
        'create rule log as on update to tags do also update categories set name = name',
      )
      await app.visit('/edit?resource=tags&key=1')
      await app.input('Name').fill('Logged')
      await app.button('Save').click()
      await checkDialog('AgreementDialog')
      await app.button('Go ahead').click()
      await app.heading('Logged')
    })

    test('forms and settings', async () => {
      await checkPage('nested form', '/edit?resource=orders&key=1', app.button('Add order line'))
      await checkPopup('calendar', role('button', 'Open the calendar'), role('dialog'))
      await app.visit('/new?resource=customers')
      await app.button('Save').click()
      await check('refused form', text('First name is required.'), page.getByRole('main'))
      await checkPage('post form', '/edit?resource=posts&key=1', app.input('Slug'))
      await app.visit('/edit?resource=products&key=1')
      await app.input('Name').fill('Mine')
      await app.input('Category').click()
      await check('product form', role('option'), page.getByRole('main'))
      await escape()
      await sql.run(`update products set name = 'Theirs' where id = 1`)
      await app.button('Save').click()
      await checkAndClose('ConflictDialog')
      await app.link('Site settings').click()
      await checkDialog('LeaveGuard')
      await app.button('Discard changes').click()
      await check('settings', app.input('Carrier'), page.getByRole('main'))
      await checkPage('singleton', '/list?resource=shop_details', app.value('Name'))
    })
  })

  test('connecting, signing in and administration', async () => {
    const db = await createDatabase(OFFICE)
    const op = await provider({ max: person('max', ['manager']) })
    const workspace = `${OFFICE_WORKSPACE}    'page:users': { can: [read, update] }`
    const withSettings = workspace.replace(
      'resources:',
      'resources:\n  site: { table: backdesk.settings, settings: { custom: true } }',
    )
    const home = homeWith(
      profileOf(db, { name: 'Own', password: undefined, workspace: workspaceFile(withSettings) }),
      profileOf(db, {
        workspace: workspaceFile(workspace),
        oidc: { providers: [{ ...op.options, label: 'Company login' }] },
        environment: 'production',
        unlock: { minutes: 10, roles: ['manager'] },
      }),
    )
    await open([], { home })
    await check('welcome', text('Saved profiles'))
    await role('button', /^Connect/).click()
    await app.button('Test').click()
    await checkAndClose('ProfileDialog', text('Enter the user.'))
    await app.button('Remove Own').click()
    await checkAndClose('ProfileList')

    await role('button', /^Work/).click()
    await app.button('Company login').click()
    const link = app.link('Open the sign-in page')
    await check('sign-in', link)
    await signInAt(await link.getAttribute('href'), 'max')
    await app.button('Set them up…').click()
    await app.input('User').fill('postgres')
    await app.input('Password').fill(setup.password)
    await checkDialog('MigrateDialog')
    await app.button('Set up').click()
    await app.button('Unlock writing…').click()
    await checkAndClose('UnlockDialog')
    await checkPopup('account menu', role('button', /^max/), page.getByRole('menu'))
    await role('menuitem', 'Users').click()
    await check('users', app.rows.first())
    await fromMenu(/^max/, 'Lock')
    await check('lock', text('Backdesk is locked.'))
    await passThrough(paths.SIGN_OUT_PATH, paths.signOutPath('Work'), 'Backdesk')

    await role('button', /^Own/).click()
    await app.input('Password').fill(setup.password)
    await checkDialog('PasswordDialog')
    await app.button('Connect').click()
    await app.heading('Home')
    await app.visit('/list?resource=site')
    await app.button('Add a setting').click()
    await app.input('Name').fill('motto')
    await checkDialog('AddSettingDialog')
    await app.button('Save', app.dialog).click()
    await app.input('motto').focus()
    await app.button('Delete: motto').click()
    await checkAndClose('RemoveSettingDialog')
    await app.visit(paths.ADMINISTRATION_PATH)
    await app.button('Publish backdesk.yaml…').click()
    await checkDialog('Versions')
    await app.button('Publish').click()
    await app.button('Check the logins').click()
    await check('administration', text('there was nothing to check'))
    await app.button('Show the SQL').click()
    await checkAndClose('TextDialog')
    await passThrough(paths.VIEW_AS_PATH, paths.viewAsPath('support'), 'Home')
    await check('preview', text('Viewing as support'))
    await passThrough(paths.DISCONNECT_PATH, paths.DISCONNECT_PATH, 'Backdesk')
    await app.close()
  })

  test('putting rows in order', async () => {
    const db =
      await createDatabase(`create table steps (id int primary key, name text, position int);
      insert into steps values (1, 'A', 0), (2, 'B', 0)`)
    await open(['--url', db.url])
    await app.heading('Home')
    await app.visit('/list?resource=steps&ascending=position')
    await fromMenu('Move A', 'Move this row down')
    await checkAndClose('RenumberDialog')
    await app.close()
  })

  test('calls that were not delivered', async () => {
    const [db, service] = await Promise.all([migrated(ORDERS), startApplication()])
    service.reset(({ json }) => json(400))
    const workspace = workspaceFile(
      'resources: { orders: { hooks: { afterCommit: { http: { service: app, path: /changed } } } } }',
    )
    await open(['--url', db.url, '--workspace', workspace, '--service', `app=${service.url}`])
    await app.heading('Home')
    await app.visit('/edit?resource=orders&key=1')
    await app.input('Reference').fill('B-1')
    await app.button('Save').click()
    await app.button('Show the calls').click()
    await checkAndClose('OutboxDialog', text('answered with status 400'))
    await app.close()
  })

  test('the tests above have visited every route and opened every dialog', () => {
    const source = (file) => readFileSync(join(RENDERER, file), 'utf8')
    const declared = [...source('app/router.tsx').matchAll(/\bpath: (?:'(.*?)'|(\w+))/g)]
    expect(routes).toEqual(new Set(declared.map(([, path, name]) => path ?? paths[name])))

    const drawing = readdirSync(RENDERER, { recursive: true })
      .filter((file) => file.endsWith('.tsx') && basename(file) !== 'Dialog.tsx')
      .filter((file) => /<(Dialog|ConfirmDialog|Modal|Spotlight\.Root)\b/.test(source(file)))
    expect(dialogs).toEqual(new Set(drawing.map((file) => basename(file, '.tsx'))))
  })
})
