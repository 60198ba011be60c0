import { describe, expect, test } from 'vitest'
import { workspaceFile } from '../support/database'
import { perFile } from '../support/file-scope'
import { RED } from '../support/files'
import { migrated } from '../support/shop'
import { oneHost, openWindow, see, violationsOn } from '../support/window'

/** As Action Text 6.1 stores a mention of User 7. */
const SGID =
  'BAh7CEkiCGdpZAY6BkVUSSIhZ2lkOi8vc2hvcC9Vc2VyLzc/ZXhwaXJlc19pbgY7AFRJIgxwdXJwb3NlBjsAVEkiD2F0dGFjaGFibGUGOwBUSSIPZXhwaXJlc19hdAY7AFQw--a17df8f7d956a4a0d3ad5413f1bb4302c50f1eaa'
const STORY = `<h2>Brief</h2><div>For <action-text-attachment sgid="${SGID}" content-type="application/octet-stream"></action-text-attachment>
  <action-text-attachment content-type="application/pdf" filename="&lt;b&gt;plan.pdf" filesize="2048" caption="The plan"></action-text-attachment>
  <img src="/never-loaded.png"><script>document.title = 1</script></div>`
const SCHEMA = `
  create table projects (
    id serial primary key, name text, slug text, kind text, code text, site text, due date, approver text
  );
  create table tasks (id serial primary key, project_id int not null references projects, name text, hours int, rate int, unit text);
  create table people (id serial primary key, name text, project_id int references projects);
  create table action_text_rich_texts (id serial primary key, name text, body text, record_type text, record_id bigint);
  insert into projects (name, slug, code, site, due) values
    ('**Moon** <i>base</i>', 'moon', 'a/b?c', 'javascript:alert(1)', '2031-02-03'), ('Mars', 'mars', null, 'https://example.com/mars', null);
  insert into tasks (project_id, name) values (1, 'Dig');
  insert into people (name, project_id) values ('Ann', 1), ('Bo', 2), ('Cy', null);
  insert into action_text_rich_texts values (1, 'story', '${STORY}', 'Project', 1), (2, 'story', '{"p":"AAAA","h":{"iv":"AA=="}}', 'Project', 2)`
const WORKSPACE = `
resources:
  projects:
    show:
      - name
      - story
      - tasks
      - &help
        sidebar: Elsewhere
        fields:
          - text: '**About** {name}, due {due}: [tracker](https://example.com/p/{code}) and [site]({site})'
    form: [name, slug, kind, approver, people, tasks, *help]
    fields:
      people: { multiselect: true }
      tasks: { nested: { fields: [name, hours, rate, unit, sketch] } }
    rules:
      - { when: { name: { present: true } }, then: { suggest: { slug: $form.name } } }
      - { when: { kind: paid }, then: { show: [tasks.rate], suggest: { tasks.rate: 80 } } }
      - { when: { tasks.hours: { gt: 40 } }, then: { show: [approver], require: [approver] } }
  tasks:
    fields: { sketch: { attachment: { preview: { list: false, show: false } } } }
    rules: [{ when: { project.kind: paid }, then: { set: { unit: EUR } } }]`

describe.each(oneHost('browser'))('in the $host host', ({ host }) => {
  const opened = perFile(async () => {
    const { url, sql } = await migrated(SCHEMA)
    const app = await openWindow(host, ['--url', url, '--workspace', workspaceFile(WORKSPACE)])
    await app.heading('Home')
    return { ...app, sql, save: () => app.page.keyboard.press('ControlOrMeta+s') }
  })

  test('a page has its rich text, and a sidebar whose values stay text', async () => {
    const { page, visit, value, link, errors } = await opened()
    await visit('/record?resource=projects&key=1')
    await see(value('Story').getByRole('heading')).toHaveText('Brief')
    await see(value('Story')).toContainText(/For \[User 7\]\s+\[The plan · <b>plan.pdf · 2/)
    await see(value('Story').locator('img, script, b')).toHaveCount(0)
    const side = page.getByRole('region', { name: 'Elsewhere' })
    await see(side).toContainText('About **Moon** <i>base</i>, due Feb 3, 2031: tracker and site')
    await see(side.locator('strong')).toHaveText('About')
    await see(link('tracker')).toHaveAttribute('href', 'https://example.com/p/a%2Fb%3Fc')
    await see(side.locator('a')).toHaveText(['tracker'])
    expect(await violationsOn(page)).toEqual([])

    await visit('/record?resource=projects&key=2')
    await see(link('site')).toHaveAttribute('href', 'https://example.com/mars')
    await see(link('tracker')).toHaveCount(0)
    await see(value('Story')).toHaveText('Encrypted by the application.')
    expect(errors).toEqual([])
  })

  test('a suggestion follows until the user types, or clears it', async () => {
    const { page, visit, input, button, heading, save, sql } = await opened()
    await visit('/new?resource=projects')
    await input('Name').fill('One')
    await see(input('Slug')).toHaveValue('One')
    await see(page.getByRole('region', { name: 'Elsewhere' })).toHaveCount(0)
    await input('Name').fill('Venus')
    await save()
    await heading('Venus')
    expect(await sql.value('select slug from projects where id = 3')).toBe('Venus')

    await visit('/edit?resource=projects&key=3')
    await input('Name').fill('Pluto')
    await see(input('Slug')).toHaveValue('Pluto')
    await input('Slug').fill('Venus')
    await input('Name').fill('Ceres')
    await save()
    await heading('Ceres')
    expect(await sql.value('select slug from projects where id = 3')).toBe('Venus')

    await visit('/new?resource=projects')
    await input('Name').fill('Io')
    await button('Clear: Slug').click()
    await input('Name').fill('Europa')
    await save()
    await heading('Europa')
    expect(await sql.value('select slug from projects where id = 4')).toBe(null)
  })

  test('a form and its rows follow each other, and save a file and a pick together', async () => {
    const { page, visit, input, button, search, heading, save, sql } = await opened()
    await visit('/edit?resource=projects&key=1')
    await see(input('Hours')).toBeVisible()
    await see(input('Rate')).toBeHidden()
    await see(input('Approver')).toBeHidden()
    await input('Kind').fill('paid')
    await see(input('Rate')).toHaveValue('80')
    await see(input('Unit')).toHaveValue('EUR')
    await see(input('Unit')).toBeDisabled()
    await input('Hours').fill('41')
    await input('Approver').fill('Pat')

    await button('Add task').click()
    const second = page.getByRole('group', { name: 'Task 2' })
    await second
      .locator('input[type=file]')
      .setInputFiles({ name: 'red.png', mimeType: 'image/png', buffer: RED })
    await see(button('Remove red.png')).toBeVisible()
    await search('People', 'Bo', 'Bo')
    await see(page.getByText('Saving takes Bo from Mars.')).toBeVisible()
    await button('Remove Ann').click()
    expect(await violationsOn(page)).toEqual([])

    await sql.run(`update people set project_id = 3 where name = 'Bo'`)
    await save()
    await see(page.getByText('Bo was given to another record meanwhile.')).toBeVisible()
    await button('Remove Bo').click()
    await input('People').click()
    await page.getByRole('option', { name: /Bo.*now with Ceres/ }).click()
    await save()
    await heading('**Moon** <i>base</i>')
    expect(await sql.rows('select hours, rate, unit from tasks order by id')).toEqual([
      ['41', '80', 'EUR'],
      [null, '80', 'EUR'],
    ])
    expect((await sql.rows('select project_id from people order by id')).flat()).toEqual([
      null,
      '1',
      null,
    ])
  })

  test('a page without previews reads nothing of a file until it is clicked', async () => {
    const { page, visit, button, dialog, value, rows, sql } = await opened()
    const key = await sql.value('select max(id) from tasks')
    const fetched = []
    page.on(
      'request',
      (request) => request.url().includes('/files/') && fetched.push(request.url()),
    )
    await visit('/list?resource=tasks')
    await see(rows.filter({ hasText: 'red.png' })).toHaveCount(1)
    await visit(`/record?resource=tasks&key=${key}`)
    await see(value('Sketch')).toContainText('red.png')
    await button('Preview red.png').click()
    await see(dialog.locator('img')).toBeVisible()
    expect(fetched.filter((url) => url.includes('/thumbnail'))).toEqual([])
    await page.keyboard.press('Escape')
    await visit(`/edit?resource=tasks&key=${key}`)
    await see(button('Preview red.png').locator('img')).toBeVisible()
  })
})
