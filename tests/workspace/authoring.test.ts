import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import ts from 'typescript'
import { beforeAll, describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { backdesk, ROOT } from '../support/command'
import {
  createDatabase,
  fixture,
  openDesk,
  refusalOf,
  scratchFolder,
  setup,
  workspaceFile,
} from '../support/database'
import { LIBRARY } from '../support/library'

let db
beforeAll(async () => {
  db = await createDatabase(LIBRARY)
})
const run = (...args) => backdesk(args, { DATABASE_URL: db.url })

function compileErrors(file) {
  const options = {
    strict: true,
    noEmit: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    skipDefaultLibCheck: true,
    module: ts.ModuleKind.ESNext,
  }
  return ts
    .getPreEmitDiagnostics(ts.createProgram([file], options))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
}

describe('init', () => {
  test('writes a short starter that passes check, with a JSON Schema that knows the format', async () => {
    const file = join(scratchFolder(), 'backdesk.yaml')
    expect((await run('init', '--workspace', file)).code).toBe(0)
    const text = readFileSync(file, 'utf8')
    expect(text).toMatch(/^# yaml-language-server: \$schema=backdesk.schema.json/)
    expect(text.split('\n').length).toBeLessThan(20)
    expect(await run('check', '--workspace', file)).toMatchObject({
      code: 0,
      stderr: 'The workspace fits the database.\n',
    })

    const fits = new Ajv({ strict: false }).compile(
      JSON.parse(readFileSync(join(file, '../backdesk.schema.json'), 'utf8')),
    )
    expect([fits(parse(text)), fits(parse(fixture('chinook.yaml')))]).toEqual([true, true])
    expect(fits({ resources: { books: { lst: {} } } })).toBe(false)
    expect(fits({ resources: { books: { title: 5 } } })).toBe(false)

    writeFileSync(file, 'title: Mine')
    expect((await run('init', '--workspace', file)).stderr).toContain('left as it is')
    expect(readFileSync(file, 'utf8')).toBe('title: Mine')
  })

  test.each(['backdesk.yaml', 'backdesk.json', 'backdesk.ts'])(
    '%s copes with awkward names',
    async (name) => {
      const { url } = await createDatabase(fixture('awkward.sql'))
      const args = ['--url', url, '--workspace', join(scratchFolder(), name)]
      await backdesk(['init', ...args])
      expect((await backdesk(['check', ...args])).code).toBe(0)
    },
  )

  test('in TypeScript, a misspelt column fails to compile', async () => {
    const file = join(scratchFolder(), 'backdesk.ts')
    await run('init', '--workspace', file)
    expect(compileErrors(file)).toEqual([])

    const head = readFileSync(file, 'utf8').split('export default')[0]
    const errorsOf = (resources) => {
      writeFileSync(file, `${head}export default defineWorkspace({ resources: { ${resources} } })`)
      return compileErrors(file).join()
    }
    expect(
      errorsOf(`
        books: {
          title: (book) => book.title,
          search: ['title', 'author.last_name', 'author.city.name', 'meta.print.house'],
          list: { columns: ['title', 'author', 'double', 'loud'], sort: '-double' },
          fields: { double: { sql: 'price * 2' }, loud: { compute: (books) => books.map(({ title }) => title) }, price: { format: (price, book) => price ?? book.slug } },
          scopes: { cheap: { where: { price: { lt: 5 }, or: [{ 'author.vip': true }] } } },
          hooks: { beforeCreate: ({ values }) => (values.slug = 'x') },
        },
        authors: { list: { columns: ['first_name'] } },
        drafts: { table: 'books', where: { state: 'draft' } }`),
    ).toBe('')
    for (const [resources, word] of [
      [`books: { list: { columns: ['titel'] } }`, 'titel'],
      [`books: { list: { columns: ['titel'] }, fields: { double: { sql: '1' } } }`, 'titel'],
      [`books: { search: ['author.last_nme'] }`, 'last_nme'],
      [`books: { where: { prise: { gt: 1 } } }`, 'prise'],
      [`books: { title: (book) => book.titel }`, 'titel'],
      [`books: { fields: { prise: { label: 'Price' } } }`, 'label'],
      [`boks: {}`, 'table'],
    ]) {
      expect(errorsOf(resources), resources).toContain(word)
    }
  })
})

describe('check gives the file, the line and the nearest name', () => {
  test.each([
    ['resources:\n  boks: {}', 2, 'There is no table "boks". Did you mean "books"?'],
    ['resources:\n  books:\n    lst: {}', 3, 'There is no option "lst" here. Did you mean "list"?'],
    [
      'resources:\n  books:\n    list:\n      columns:\n        - title\n        - prise',
      6,
      'books has no field or relation "prise". Did you mean "price"?',
    ],
    ['resources:\n  books:\n    title: "{author.frist_name}"', 3, 'Did you mean "first_name"?'],
    [
      'resources:\n  books:\n    fields:\n      x:\n        sql: select nope',
      5,
      'column "nope" does not exist',
    ],
    ['resources:\n  books:\n    fields:\n      title: { look: bagde }', 4, 'Did you mean "badge"?'],
    [
      'resources:\n  books:\n    fields:\n      title: { type: date }',
      4,
      'cannot be a field of type date',
    ],
    [
      'resources:\n  books:\n    fields:\n      title: { nested: true }',
      4,
      '"nested" is not for a plain field.',
    ],
    [
      'resources:\n  books:\n    scopes:\n      a: { where: { pages: { gt: many } } }',
      4,
      'The value for pages must be a whole number.',
    ],
    ['resources:\n  books:\n    where: { title: $user.logn }', 3, 'Did you mean "$user.login"?'],
    ['resources:\n  authors:\n    title: "{password_digest}"', 3, 'is masked'],
    ['resources:\n  books:\n    slug: title', 3, 'needs a unique index'],
    ['menu:\n  - label: A\n    children:\n      - { lable: B }', 4, 'Did you mean "label"?'],
    ['menu:\n  - { label: A, url: "javascript:alert(1)" }', 2, 'A link starts with https://'],
    ['title: a\n  b: [', 1, 'mappings'],
    [
      'resources: { books: { fields: { title: { look: progress } } } }',
      1,
      'This look is for a number',
    ],
    ['resources: { books: { fields: { author: { prefix: x } } } }', 1, 'not for a belongs-to'],
    [
      'resources: { books: { fields: { pages: { validate: { range: { min: x } } } } } }',
      1,
      'must be a whole number',
    ],
    [
      'resources: { books: { rules: [{ when: {}, then: { set: { pages: x } } }] } }',
      1,
      'must be a whole number',
    ],
    ['resources: { books: { where: { note: null } } }', 1, 'write { null: true }'],
    ['version: 2', 1, 'reads version 1'],
    [
      'defineWorkspace({\n resources: {\n  authors: { list: {} },\n  books: {\n   list: { sort: "prise" } } } })',
      6,
      'Did you mean "price"?',
    ],
    ['defineWorkspace({\n title: missing() })', 3, 'missing is not defined'],
    ['defineWorkspace({\n\n title: ) })', 4, 'Unexpected token'],
  ])('%j', async (text, line, message) => {
    const file = workspaceFile(text)
    const { code, stderr, json } = await run('check', '--workspace', file, '--json')
    expect(json().problems[0]).toEqual({ file, line, message: expect.stringContaining(message) })
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${file}:${line}: `)])
  })

  test('a file saved with a byte-order mark or as UTF-16 reads the same, and another encoding is named', async () => {
    const file = workspaceFile('')
    const label = async (bytes) => {
      writeFileSync(file, bytes)
      return (await (await db.open({ workspace: file })).resource('books')).label
    }
    const text = 'resources:\r\n  books: { label: Bücher }\r\n'
    expect([
      await label(`\uFEFF${text}`),
      await label(Buffer.from(`\uFEFF${text}`, 'utf16le')),
    ]).toEqual(['Bücher', 'Bücher'])
    expect(await label(text.replaceAll('\n', ''))).toBe('Bücher')
    expect((await refusalOf(label(Buffer.from(text, 'latin1')))).message).toContain('not UTF-8')
  })
})

describe('a dropped column', () => {
  const WORKSPACE = `
resources:
  notes: { list: { columns: [body, gone], sort: gone }, scopes: { some: { where: { gone: x } } } }
  kept: { table: notes, where: { gone: x } }`
  let url
  beforeAll(async () => {
    ;({ url } = await createDatabase(
      `create table notes (id int primary key, body text); insert into notes values (1, 'a')`,
    ))
  })

  test('disables the options that used it, and a resource whose base condition did', async () => {
    const app = await openDesk(url, { workspace: workspaceFile(WORKSPACE) })
    expect((await app.call('workspace.status', {})).problems).toHaveLength(4)
    expect(await app.resource('notes')).toMatchObject({
      listColumns: ['body'],
      scopes: [{ name: 'all' }],
    })
    expect(await app.titles('notes')).toEqual(['Note #1'])
    expect((await refusalOf(app.list('kept'))).message).toMatch(/cannot be shown until/)
  })

  test('stops the whole workspace if a role depends on it', async () => {
    const workspace = workspaceFile('roles: { staff: { notes: { can: [read], hidden: [gone] } } }')
    expect((await refusalOf(openDesk(url, { workspace }))).message).toMatch(
      /no field or relation "gone"/,
    )
  })
})

test('a login that cannot read a configured table still gets the rest, with no complaint', async () => {
  const workspace = workspaceFile(
    'menu: [books, authors]\nresources: { authors: { label: Writers } }',
  )
  const app = await openDesk(await db.login('grant select on books to $role'), { workspace })
  expect(await app.call('workspace.status', {})).toMatchObject({
    problems: [],
    namespaces: [{ menu: [{ resource: 'books' }] }],
  })
})

test.runIf(setup.chinook)(
  "the design's own example loads against Chinook as it stands",
  async () => {
    const chinook = await createDatabase(readFileSync(setup.chinook, 'utf8'))
    const app = await chinook.shaped(fixture('chinook.yaml'))
    const [best] = (await app.list('customer', { columns: ['spent'] })).rows
    expect([[best.title, best.cells[0].value]]).toEqual(
      await chinook.sql.rows(
        `select first_name || ' ' || last_name, sum(total) from customer join invoice using (customer_id) group by 1 order by 2 desc limit 1`,
      ),
    )
    expect(
      (
        await app.call('records.count', {
          resource: 'customer',
          scope: 'business',
          search: 'peacock',
        })
      ).count,
    ).toBe(4)
    expect(
      await app.call('records.levels', {
        resource: 'invoice_line',
        relation: 'track',
        values: ['2'],
      }),
    ).toEqual(['2', '2'])
  },
)

test("the demo's workspace, and every example in the manual, fits the demo", async () => {
  const { desk, call } = await openDesk()
  const { home } = desk.application
  await desk.open({ kind: 'demo' })
  expect(await call('workspace.status', {})).toMatchObject({ problems: [], advice: [] })
  const examples = [
    'workspace.md',
    'workspace-fields.md',
    'workspace-forms.md',
    'policy.md',
    'sign-in.md',
    'attachments.md',
    'dashboards.md',
    'actions.md',
    'settings.md',
    'import-export.md',
    'getting-started.md',
    'from-an-application.md',
    'coming-from.md',
  ].flatMap((page) => [
    ...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/```(yaml|ts)\n(.*?)```/gs),
  ])
  expect(examples.length).toBeGreaterThan(8)
  for (const [, , text] of examples) {
    const file = workspaceFile(text.replace(/^.*export default /s, ''))
    const app = await openDesk(undefined, { home, workspace: file })
    await app.desk.open({ kind: 'demo' })
    expect((await app.call('workspace.status', {})).problems, text).toEqual([])
    await app.desk.close()
  }
})
