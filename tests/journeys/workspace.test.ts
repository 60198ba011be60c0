import { writeFileSync } from 'node:fs'
import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { createDatabase, workspaceFile } from '../support/database'
import { LIBRARY } from '../support/library'
import { oneHost, openWindow, see } from '../support/window'

describe.each(oneHost('desktop'))('a workspace in the $host host', ({ host }) => {
  let db, app, file
  let saves = 0
  beforeAll(async () => {
    db = await createDatabase(LIBRARY)
    file = workspaceFile('defineWorkspace({})')
    app = await openWindow(host, ['--url', db.url, '--workspace', file])
    await app.heading('Home')
    return app.close
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))

  const write = (text) =>
    writeFileSync(
      file,
      `import { defineWorkspace } from 'backdesk'\nexport default defineWorkspace({ ${text} })`,
    )
  const menu = () => app.page.getByRole('navigation')
  /** Saves the workspace under the open app, waits until it has reloaded, and opens `path`. */
  async function shape(options, path) {
    write(`title: 'Save ${++saves}', ${options}`)
    await see(menu()).toContainText(`Save ${saves}`)
    await see(app.page.getByRole('main').getByRole('alert')).toHaveCount(0)
    await app.link('Home').click()
    await app.heading('Home')
    await app.visit(path)
  }
  const save = () =>
    app
      .button('Save')
      .click()
      .then(() => see(app.link('Edit')).toBeVisible())
  const tab = (name) => app.page.getByRole('tab', { name })
  const region = (name) => app.page.getByRole('region', { name, exact: true })
  const group = (name) => app.page.getByRole('group', { name, exact: true })

  test('a broken save shows its errors and keeps the last good workspace', async () => {
    await shape(`resources: { books: { label: 'Titles' } }`, '/list?resource=books')
    write(`resources: { books: { lable: 'Oops' } }`)
    await see(app.page.getByRole('alert')).toContainText(
      /last good version.*backdesk\.ts:2: There is no option "lable" here. Did you mean "label"\?/s,
    )
    await app.heading('Titles')
    write(`resources: { books: { label: 'Works', list: { columns: ['title', 'gone'] } } }`)
    await see(app.page.getByRole('alert')).toContainText('switched off')
    await app.heading('Works')
    await see(app.rows).toHaveCount(3)
  })

  test('a column dropped under the open app switches its option off', async () => {
    await db.sql.run('alter table tags add column doomed text')
    await shape(`resources: { tags: { list: { columns: ['name', 'doomed'] } } }`, '/')
    await db.sql.run('alter table tags drop column doomed')
    await app.goTo('Tags')
    await see(app.page.getByRole('columnheader')).toHaveText(['', 'Name', 'Open'])
    await see(app.page.getByRole('alert')).toContainText('tags has no field or relation "doomed"')
  })

  test('menu folders, links and namespaces', async () => {
    await shape(
      `menu: [{ label: 'Shelf', children: ['books', { label: 'More', icon: 'tag', children: ['tags'] }] }, { label: 'Help', url: 'https://example.com/' }],
       namespaces: { places: { menu: ['cities'] } }`,
      '/',
    )
    await see(app.link('Help', menu())).toHaveAttribute('href', 'https://example.com/')
    await see(app.link('Tags', menu())).toBeHidden()
    await app.button('More').click()
    await app.goTo('Tags')
    await menu().getByText('Places').click()
    await see(app.link('Books', menu())).toBeHidden()
    await app.goTo('Cities')
    await app.visit('/list?resource=books')
    await see(app.link('Books', menu())).toBeVisible()
  })

  test("a nested resource has breadcrumbs, its parent's menu, and the parent filled in", async () => {
    await shape(
      `resources: { books: { menu: ['chapters'] }, chapters: { parent: 'book', title: '{heading}' } }`,
      '/record?resource=books&key=3',
    )
    await app.link('Chapters', menu().getByRole('group', { name: 'Cats' })).click()
    await app.count('1 chapter')
    await app.link('New chapter').click()
    await see(app.input('Book')).toHaveValue('Cats')
    await app.input('Position').fill('2')
    await app.input('Heading').fill('Hiss')
    await save()
    await see(app.page.locator('header')).toContainText('BooksCatsChaptersHiss')
  })

  test('scopes as tabs with counts, chosen filters, columns in order', async () => {
    await shape(
      `resources: { books: {
        list: { columns: ['price', 'title', 'chapters'], filters: ['author.last_name', 'pages'] },
        scopes: { live: { where: { state: 'published' }, default: true }, short: { where: { pages: { lt: 100 } }, group: 'size', count: false } },
      } }`,
      '/list?resource=books',
    )
    await see(app.page.getByRole('tab')).toHaveText(['All 3', 'Live 2', 'Short'])
    await see(app.page.getByRole('columnheader')).toHaveText([
      '',
      'Price',
      'Title',
      'Chapters',
      'Open',
    ])
    await see(tab('Live')).toHaveAttribute('aria-selected', 'true')
    await tab('Short').click()
    await expect.poll(() => app.column('Title')).toEqual(['Bees'])

    await app.button('Filter').click()
    await app.input('Field').click()
    await see(app.page.getByRole('option')).toHaveText(['Author › Last name', 'Pages'])
    await app.page.keyboard.press('Escape')
    await app.rule(['Author › Last name'], 'contains', 'lee')
    await see(app.page.getByRole('tab')).toHaveText(['All 2', 'Live 1', 'Short'])
    await app.button('Clear').click()
  })

  test('cards and a blog, with sanitised Markdown and rich text', async () => {
    await db.sql.rows('update books set blurb = $1, note = $2 where id = 1', [
      '<p>Very <b>high</b></p>',
      '**Bold** [x](javascript:alert(1)) <img src=x onerror=alert(1)><script>alert(1)</script>',
    ])
    const fields = `fields: { note: { look: 'markdown' }, blurb: { look: 'richText' } }`
    await shape(
      `resources: { books: { list: { layout: 'blog', columns: ['author', 'note'] }, ${fields} } }`,
      '/list?resource=books',
    )
    const alps = app.page.getByRole('article').filter({ hasText: 'Alps' })
    await see(alps.locator('strong')).toHaveText('Bold')
    await see(alps.locator('img, script, [href^=javascript]')).toHaveCount(0)

    await shape(
      `resources: { books: { list: { layout: 'cards', columns: ['blurb', 'price'] }, ${fields} } }`,
      '/list?resource=books',
    )
    await see(alps).toHaveText('AlpsBlurbVery highPrice10.00')
    await app.button('Sort').click()
    await app.page.getByRole('menuitem', { name: 'Pages' }).click()
    await see(app.page.getByRole('article').getByRole('heading')).toHaveText([
      'Bees',
      'Cats',
      'Alps',
    ])

    await db.sql.run(`update books set blurb = E'Plain\\n\\nlines' where id = 2`)
    await app.visit('/edit?resource=books&key=2')
    await see(app.input('Blurb')).toHaveValue('Plain\n\nlines')

    await app.visit('/edit?resource=books&key=1')
    await app.page
      .getByRole('textbox', { name: 'Blurb' })
      .and(app.page.locator('[contenteditable]'))
      .click()
    await app.page.keyboard.press('ControlOrMeta+a')
    await app.button('Italic').click()
    await save()
    expect(await db.sql.value('select blurb from books where id = 1')).toBe(
      '<p><em>Very </em><strong><em>high</em></strong></p>',
    )
    // Chromium reports the stored onerror as the sanitiser parses it, in a document where nothing runs.
    expect(app.errors.splice(0).filter((error) => !/inline event handler/.test(error))).toEqual([])
  })

  test('panels, tabs and a sidebar, with looks and formatting', async () => {
    await shape(
      `resources: { books: {
        show: [
          { panel: 'Facts', fields: ['state', 'price', 'pages', 'released', 'title', 'slug', 'rank'] },
          { tab: 'Inside', fields: ['chapters'] },
          { tab: 'Labels', fields: ['tags'] },
          { sidebar: 'People', fields: ['author', 'book_tags'] },
        ],
        fields: {
          state: { look: 'badge', colors: { published: 'green' }, options: { draft: 'Draft', published: 'Out now' } },
          price: { look: 'money', currency: 'EUR', decimals: 0 },
          pages: { look: 'progress', max: 600 },
          released: { dateFormat: 'DD.MM.YYYY HH:mm', timeZone: 'Asia/Tokyo' },
          title: { truncate: 3, prefix: '«', suffix: '»' },
          slug: { look: 'code' },
          chapters: { look: 'cards' }, tags: { look: 'chips' }, book_tags: { look: 'count' }, author: { dialog: true },
        },
      } }`,
      '/record?resource=books&key=1',
    )
    await see(region('Facts').locator('dd')).toHaveText([
      'Out now',
      '€10',
      '300',
      '01.02.2026 08:30',
      '«Al…»',
      'alps',
      '1',
    ])
    await see(app.page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', '50')
    await see(app.value('Slug').getByText('alps')).toHaveCSS('font-family', /mono/)
    await see(region('Chapters').getByRole('article')).toHaveCount(3)
    await tab('Labels').click()
    await see(app.value('Tags').getByRole('link')).toHaveText(['nature'])
    await see(region('People').locator('dd')).toHaveText(['Ann Lee', '1'])

    await app.link('Ann Lee').click()
    await see(app.dialog).toContainText('Lyon')
    await app.page.keyboard.press('Escape')
    await app.heading('Alps')
  })

  test('forms differ for new and edit, and a refused tab comes to the front', async () => {
    await shape(
      `resources: { books: { new: [{ tab: 'Extra', fields: ['pages'] }, { tab: 'Main', fields: ['title'] }], edit: ['price'] } }`,
      '/new?resource=books',
    )
    await app.button('Save').click()
    await see(app.page.getByText('Title is required.')).toBeVisible()
    await app.visit('/edit?resource=books&key=1')
    await see(app.page.locator('form input')).toHaveCount(1)
  })

  test('rules show, require, lock, set and annotate as the user types', async () => {
    await shape(
      `resources: { books: {
        form: ['state', 'slug', 'rank', { group: 'Sale', fields: ['price', 'pages'] }],
        fields: { pages: { format: (pages) => pages / 2 + ' sheets', parse: (text) => String(parseInt(text) * 2) } },
        rules: [{ when: { state: 'published' }, then: { show: ['Sale'], require: ['price'], disable: ['slug'], set: { rank: 9 }, text: { slug: 'Links depend on it.' }, style: { slug: 'warning' } } }],
      } }`,
      '/edit?resource=books&key=2',
    )
    await app.input('Slug').fill('typed-before-it-locked')
    await see(region('Sale')).toBeHidden()
    await app.input('State').fill('published')
    await see(app.input('Price')).toHaveAttribute('aria-required', 'true')
    await see(app.input('Slug')).toBeDisabled()
    await see(app.input('Rank')).toHaveValue('9')
    await see(app.page.locator('[data-tone=warning]')).toContainText('Links depend on it.')
    await see(app.input('Pages')).toHaveValue('25 sheets')
    await app.input('Pages').fill('40 sheets')
    await save()
    expect(await db.sql.rows('select state, slug, rank, pages from books where id = 2')).toEqual([
      ['published', '1', '9', '80'],
    ])
  })

  test('a nested select fills its levels in, and clears those below a change, in a form and a filter', async () => {
    await shape(
      `resources: { authors: { fields: { city: { levels: ['region.country', 'region'] } } } }`,
      '/edit?resource=authors&key=1',
    )
    await see(app.input('Country')).toHaveValue('France')
    await see(app.input('Region')).toHaveValue('Rhône')
    await app.choose('Country', 'Spain')
    await see(app.input('Region')).toHaveValue('')
    await see(app.input('City')).toHaveValue('')
    await see(app.input('City')).toBeDisabled()
    await app.choose('Region', 'Andalusia')
    await app.choose('City', 'Seville')
    await save()

    await app.goTo('Authors')
    await app.filter(['City'], 'is', async () => {
      for (const [label, name] of [
        ['Country', 'Spain'],
        ['Region', 'Andalusia'],
        ['Value', 'Seville'],
      ])
        await app.choose(label, name)
    })
    await expect.poll(() => app.column('First name')).toEqual(['Bob', 'Ann'])
    await app.button('Clear').click()
  })

  test("selects follow the form's other values, carry columns, and take several static choices", async () => {
    await shape(
      `resources: { books: { form: ['author', 'editor', 'note', 'labels'], fields: {
        author: { select: { minLength: 2 } },
        editor: { select: { where: { id: { not_eq: '$form.author' } } }, carry: { note: 'code' } },
        labels: { options: { a: 'Signed', b: 'Rare' } },
      } } }`,
      '/edit?resource=books&key=3',
    )
    await app.input('Author').click()
    await see(app.page.getByText('Type at least 2 characters')).toBeVisible()
    await app.search('Author', 'cy', 'Cy Annan')
    await app.input('Editor').click()
    await see(app.page.getByRole('option')).toHaveCount(2)
    await app.option('Bob Ray').click()
    await see(app.input('Note')).toHaveValue('B')
    await app.choose('Labels', 'Rare')
    await app.option('Signed').click()
    await app.page.keyboard.press('Escape')
    await save()
    expect(
      await db.sql.rows('select author_id, editor_id, note, labels from books where id = 3'),
    ).toEqual([['3', '2', 'B', '{b,a}']])
  })

  test("a select's slow reply does not replace a newer one", async () => {
    await db.sql.run(
      `create function gate(text) returns text language sql as 'select $1 from pg_advisory_xact_lock_shared(1)'`,
    )
    await shape(
      `resources: {
        authors: { fields: { slow: { sql: "case when first_name = 'Ann' then gate(last_name) else last_name end" } } },
        books: { fields: { editor: { select: { display: '{slow}', search: ['code'], predicate: 'eq', minLength: 1 } } } },
      }`,
      '/edit?resource=books&key=2',
    )
    const waiting = () =>
      db.sql.value(
        `select count(*) from pg_stat_activity where datname = current_database() and wait_event = 'advisory'`,
      )
    await db.sql.run('select pg_advisory_lock(1)')
    await app.input('Editor').fill('A')
    // The search, and the one for its exact hit.
    await expect.poll(waiting).toBe('2')
    await app.input('Editor').fill('B')
    await see(app.page.getByRole('option')).toHaveText(['Ray'])
    await db.sql.run('select pg_advisory_unlock(1)')
    await expect.poll(waiting).toBe('0')
    await see(app.page.getByRole('option')).toHaveText(['Ray'])
    await app.page.keyboard.press('Escape')
  })

  test('a polymorphic relation is chosen by type, then record', async () => {
    await shape(
      `resources: { remarks: { fields: { subject: { polymorphic: { book: 'books', person: 'authors' } } } } }`,
      '/edit?resource=remarks&key=1',
    )
    await see(app.input('Subject')).toHaveValue('Alps')
    await app.choose('Kind of Subject', 'Author')
    await app.choose('Subject', 'Bob Ray')
    await save()
    await see(app.value('Subject')).toHaveText('Bob Ray')
    expect(await db.sql.rows('select subject_type, subject_id from remarks where id = 1')).toEqual([
      ['person', '2'],
    ])
  })

  test('nested forms add, remove and reorder, and show errors and conflicts in place', async () => {
    await shape(
      `resources: { books: { form: ['title', 'chapters', 'cover'], fields: { chapters: { nested: { position: 'position' } }, cover: { nested: true } } } }`,
      '/edit?resource=books&key=1',
    )
    const heading = (place) => group(`Chapter ${place}`).getByRole('textbox', { name: 'Heading' })
    await app.button('Remove Chapter 2').click()
    await app.button('Move Chapter 2 up').click()
    await heading(1).fill('Downhill')
    await app.button('Add chapter').click()
    await app.button('Add cover').click()
    await see(app.button('Add cover')).toBeHidden()
    await app.input('Colour').fill('blue')

    await db.sql.run(`update chapters set heading = 'Descent' where heading = 'Down'`)
    await app.button('Save').click()
    await see(app.dialog.getByRole('radiogroup')).toContainText(/Descent.*Downhill/)
    await app.dialog.getByLabel('Yours').check()
    await app.button('Save these choices').click()
    await see(heading(3)).toHaveAccessibleDescription('Heading is required.')
    await heading(3).fill('Home')
    await save()
    expect(
      await db.sql.rows(
        'select position, heading, colour from chapters join covers using (book_id) order by 1',
      ),
    ).toEqual([
      ['1', 'Downhill', 'blue'],
      ['2', 'Up', 'blue'],
      ['3', 'Home', 'blue'],
    ])
  })

  test('text, booleans and selects are edited in a list and on the record page', async () => {
    await shape(
      `resources: { authors: { list: { columns: ['code', 'vip', 'city'] }, fields: { code: { inline: true }, vip: { inline: true }, city: { inline: true } } } }`,
      '/list?resource=authors',
    )
    await app.page.getByRole('switch', { name: 'Change Vip of Bob Ray' }).click({ force: true })
    await see(app.page.getByRole('switch', { name: 'Change Vip of Bob Ray' })).toBeChecked()
    await app.button('Change Code of Bob Ray').click()
    await app.input('Code').fill('A')
    await app.page.keyboard.press('Enter')
    await see(app.page.getByText('Another author already has this code.')).toBeVisible()
    await app.input('Code').fill('Z')
    await app.page.keyboard.press('Enter')
    await expect.poll(() => app.column('Code')).toEqual(['C', 'Z', 'A'])

    await app.link('Open Bob Ray').click()
    await app.heading('Bob Ray')
    await app.button('Change City of Bob Ray').click()
    await app.search('City', 'bre', 'Brest')
    await app.button('Save').click()
    await see(app.value('City')).toHaveText('Brest')
    expect(await db.sql.rows('select vip, code, city_id from authors where id = 2')).toEqual([
      ['t', 'Z', '2'],
    ])
  })

  test("in German, with the workspace's labels, main's messages, and local numbers and dates", async () => {
    await shape(
      `resources: { books: { list: { columns: ['price', 'released'], sort: 'id' } } }, translations: { de: { Books: 'Bücher', Book: 'Buch', Title: 'Titel' } }`,
      '/list?resource=books',
    )
    await app.page.getByRole('button', { name: `Save ${saves}` }).click()
    await app.page.getByRole('menuitem', { name: 'Deutsch' }).click()
    await app.heading('Bücher')
    await see(app.rows.nth(1)).toContainText('1.234,50')
    await see(app.rows.first()).toContainText('31. Jan. 2026')
    await app.link('Buch anlegen').click()
    await app.input('Price').fill('200,5')
    await app.button('Speichern').click()
    await see(app.page.getByText('Titel muss ausgefüllt werden.')).toBeVisible()
    await app.input('Titel').fill('Neu')
    await app.button('Speichern').click()
    await see(app.value('Price')).toHaveText('200,50')
    if (app.electron)
      expect(
        await app.electron.evaluate(
          ({ Menu }) => Menu.getApplicationMenu().getMenuItemById('save').label,
        ),
      ).toBe('Speichern')
  })
})
