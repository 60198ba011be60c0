import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { application, translate } from './translating'
import { backdesk } from '../support/command'
import { createDatabase, refusalOf } from '../support/database'
import { FILES, SCHEMA } from './library'

const HOLDING = 'app/models/holding.rb'
const PAGE = 'app/admin/holdings.rb'

let db, made, resources, app
beforeAll(async () => {
  db = await createDatabase(SCHEMA)
  made = await translate(db.url, FILES)
  resources = made.workspace.resources
  app = await db.open({ workspace: made.file })
})

test('the workspace has no problem and can be published, and none of the source was run', async () => {
  expect((await app.call('workspace.status', {})).problems).toEqual([])
  await app.call('schema.migrate', {})
  expect(await app.call('workspace.publish', {})).toEqual({ version: 1 })
  expect(existsSync(join(made.folder, 'ran.txt'))).toBe(false)
  expect(made.stderr).toBe('')
})

test('associations become relations, with what they do on a write', () => {
  expect(resources.holdings).toMatchObject({
    softDelete: 'withdrawn_at',
    fields: {
      home: { belongsTo: 'branches', counterCache: 'holdings_count', touch: true },
      loans: { dependent: 'restrict' },
      remarks: { dependent: 'destroy' },
      price_cents: { type: 'money', divideBy: 100, currency: 'EUR' },
    },
  })
  expect(resources.remarks.fields.about).toEqual({
    polymorphic: { Branch: 'branches', Holding: 'holdings' },
  })
  expect(resources.loans.fields).toEqual({ borrower: { belongsTo: 'people', required: true } })
})

test('what the catalog says is not repeated, and a scoped association deletes nothing', () => {
  expect(resources.branches.fields).toEqual({
    remarks: { dependent: 'destroy' },
    holdings: { dependent: 'nullify' },
    loans: { through: 'holdings.loans' },
  })
  expect(made.listed('app/models/branch.rb', ':rarities')).toMatch(/only some of the related/)
  expect(made.listed('app/models/branch.rb', ':newest')).toMatch(/only the first/)
  expect(made.listed('app/models/loan.rb', ':borrower')).toMatch(/^partly: .*any can be chosen/)
})

test('simple validations refuse what Rails would', async () => {
  const refused = async (values) =>
    (await refusalOf(app.create('holdings', { title: 'Dunes', ...values }))).problems.map(
      ({ field }) => field,
    )
  expect(
    await refused({ title: 'D', isbn: '12 3', shelf: 'Z', copies: '0', deposit: '50' }),
  ).toEqual(['title', 'isbn', 'shelf', 'copies', 'deposit'])
  expect(await refused({ medium: '1' })).toEqual(['note'])
  const { fields } = resources.holdings
  expect(fields.title.validate.unique).toEqual({ scope: ['home_id'], caseSensitive: false })
  expect([fields.copies, fields.deposit].map(({ validate }) => validate)).toEqual([
    { range: { min: 1 } },
    { range: { max: 49.99 } },
  ])
  // Rails holds nil to a validation too.
  expect(resources.fee_notices.fields.amount.validate).toEqual({
    presence: true,
    range: { min: 1 },
  })
})

test.each([
  [':weight', /^left: validates :weight, numericality. It excludes its limit/],
  [':acquired_on, presence', /^left: .*conditional/],
  ['Current.user', /^left: .*conditional/],
  [':isbn, presence', /^left: .*Ruby code decides/],
  [':isbn_checks_out', /^left: validate :isbn_checks_out/],
  [':tidy', /^left: before_save :tidy. It runs Ruby code/],
  [':odd', /^left: scope :odd. .*cannot be read/],
  [':wanted_by_ada', /cannot be read/],
  [':priced', /cannot be read/],
  [':first_ten', /cannot be read/],
  [':circular', /cannot be read/],
  [':misfit', /^left: scope :misfit. "check" refuses it/],
])('%s would change its meaning, so it is listed with its line', (snippet, expected) => {
  expect(made.listed(HOLDING, snippet)).toMatch(expected)
})

test('nothing is written of what is listed as left out', () => {
  const { fields, scopes, searchFilters } = resources.holdings
  expect([fields.weight, fields.acquired_on, fields.note, fields.isbn.validate.presence]).toEqual([
    undefined,
    undefined,
    { required: { medium: 1 } },
    undefined,
  ])
  expect(Object.keys(scopes)).toEqual(['off_a', 'many', 'northern', 'discs'])
  expect(searchFilters).toEqual({
    recent: { acquired_on: { gteq: '$now-2weeks' } },
    unlent: { loans: { blank: true } },
    on_shelf: { shelf: '$value' },
    wanted: { loans: { present: true }, 'loans.stage': 'asked' },
  })
})

test('a scope selects what its SQL would, NULLs included', async () => {
  const titles = (scope) => app.titles('holdings', { scope })
  expect(await titles('off_a')).toEqual(['Ballads'])
  expect(await titles('many')).toEqual(['Atlas', 'Ballads', 'Comets'])
  expect(await titles('northern')).toEqual(['Atlas'])
  expect(await titles('discs')).toEqual(['Ballads'])
  expect(await app.titles('holdings', { search: 'wanted:' })).toEqual(['Atlas'])
})

test('an event is never without its guard, and one with a callback asks first', () => {
  expect(resources.loans.states).toEqual({
    field: 'stage',
    states: { asked: 'Asked', out: 'Out', back: 'Back', lost: 'Lost' },
    events: {
      hand_over: { from: 'asked', to: 'out' },
      take_back: { from: ['out', 'lost'], to: 'back', confirm: expect.stringMatching(/only/) },
      undo_step: { from: 'back', to: 'asked' },
    },
  })
  expect(made.listed('app/models/loan.rb', ':write_off')).toMatch(/^left: .*guard/)
  expect(made.listed('app/models/loan.rb', ':undo_step')).toMatch(/^partly: .*guard/)
})

test('a subclass is one more resource, with its base’s scope and rules and its own', async () => {
  expect(await app.titles('people')).toEqual(['Byron, Ada', 'Li, Bo', 'Orr, Cy'])
  await db.sql.run(`update people set closed = true where given = 'Ada'`)
  expect(await app.titles('members')).toEqual(['Orr, Cy'])
  expect(resources.members.fields.email.validate).toEqual({ presence: true, length: { max: 30 } })
  expect(resources.people.fields.email.validate).toEqual({ length: { max: 30 } })
  expect(resources.clerks).toBeUndefined()
  await app.update('people', ['2'], { password_digest: 'opensesame' })
  expect(await db.sql.value('select password_digest from people where id = 2')).toMatch(/^\$2/)
})

test('a subclass whose records cannot be told apart is left out whole', () => {
  expect(resources.fee_reminders).toBeUndefined()
  expect(made.listed('app/models/fee/notice.rb', 'class Reminder')).toMatch(/^left: .*refuses it/)
  expect(made.listed('app/models/fee/notice.rb', 'less_than: 9')).toMatch(/^left/)
})

test('what a write here would corrupt is locked', () => {
  expect(resources.OldCards).toEqual({
    actions: ['create', 'update'],
    fields: { secret: { readonly: true } },
  })
})

test('locale files give the labels and their translations', () => {
  const { label, singular, fields } = resources.holdings
  expect([label, singular, fields.isbn.label, fields.medium.options]).toEqual([
    'Stock',
    'Item',
    'Book number',
    { 0: 'Book', 1: 'CD or DVD' },
  ])
  expect(made.workspace.translations).toEqual({
    de: { Stock: 'Bestand', Item: 'Medium', Shelf: 'Regal' },
  })
})

test('ActiveAdmin gives the menu, columns, filters, pages and forms', () => {
  expect(made.workspace.menu).toEqual([
    { resource: 'branches', label: 'Sites' },
    { label: 'Front desk', children: ['loans', 'holdings'] },
  ])
  const { list, show, form, fields } = resources.holdings
  expect(list).toEqual({
    columns: ['id', 'title', 'home.town', 'shelf', 'price_cents'],
    sort: 'title',
    filters: ['title', 'home.town'],
  })
  expect(show).toEqual(['title', 'medium', { panel: 'Lending', fields: ['loans'] }])
  expect(form).toEqual([{ group: 'Basics', fields: ['title', 'home', 'note', 'loans'] }])
  // A loan cannot be made without its token, which neither of the application's forms has.
  expect(fields.loans.nested).toEqual({ fields: ['borrower', 'token'] })
  expect(resources.loans).toMatchObject({
    actions: ['create', 'update'],
    form: ['holding', 'due_at', 'borrower', 'token'],
  })
  expect(made.listed(PAGE, 'shelf_map')).toMatch(/^partly/)
  expect(made.listed(PAGE, 'current_user')).toMatch(/^left/)
  expect(made.listed(PAGE, 'per_page')).toMatch(/"check" refuses it/)
  expect(made.listed(PAGE, ':recall,')).toMatch(/^left: member_action :recall/)
})

test('what is left is counted, and is a comment above its resource, without its strings', () => {
  const { counts, kinds, untranslated } = made.report
  expect(counts.written + counts.implied + counts.partly + counts.left).toBe(counts.total)
  expect(untranslated).toHaveLength(counts.partly + counts.left)
  // The concern's counts for both of its models.
  expect(kinds.callback).toEqual({ total: 7, written: 0, implied: 0, partly: 1, left: 6 })
  for (const { file, line, text } of untranslated)
    expect(made.text).toContain(`#   ${file}:${line}  ${text}`)
  expect(made.text).toMatch(/holding\.rb:22 {2}before_save :tidy\n( {2}#.*\n)* {2}holdings:/)
  expect(made.text + JSON.stringify(made.report)).not.toContain('TOPSECRET')
})

test('a file that cannot be parsed and a model with no table are listed, and stop nothing', () => {
  expect(made.listed('app/models/ghost.rb', 'Ghost')).toMatch(/no table ghosts/)
  const files = made.report.untranslated.filter(({ kind }) => kind === 'file')
  expect(files.map(({ file }) => file)).toEqual([
    'app/models/broken.rb',
    'app/models/deep.rb',
    'config/locales/broken.yml',
  ])
})

test('Administrate’s dashboards and routes give the same', async () => {
  const { workspace, listed } = await translate(db.url, {
    'app/models/branch.rb': 'class Branch < ApplicationRecord; end',
    'app/models/remark.rb': 'class Remark < ApplicationRecord; end',
    'config/routes.rb': `Rails.application.routes.draw do
      resources :remarks
      namespace :admin do
        resources :branches, only: %i[index show edit update]
      end
    end`,
    'app/dashboards/branch_dashboard.rb': `class BranchDashboard < Administrate::BaseDashboard
      ATTRIBUTE_TYPES = {
        id: Field::Number.with_options(prefix: '#'),
        name: Field::String,
        town: Field::Select.with_options(collection: %w[Leeds York], searchable: true),
        updated_at: ClockField,
      }.freeze
      COLLECTION_ATTRIBUTES = %i[town name rating].freeze
      SHOW_PAGE_ATTRIBUTES = { '' => [:name], 'Place' => [:town] }.freeze
      FORM_ATTRIBUTES = (ATTRIBUTE_TYPES.keys - %i[id updated_at]).freeze
      COLLECTION_FILTERS = { nowhere: ->(all) { all.where(town: nil) } }.freeze
      def display_resource(branch) = "#{branch.name} (#{branch.town})"
    end`,
  })
  expect(workspace.menu).toEqual(['branches'])
  expect(workspace.resources.branches).toEqual({
    actions: ['update'],
    title: '{name} ({town})',
    search: ['name', 'town'],
    searchFilters: { nowhere: { town: { null: true } } },
    list: { columns: ['town', 'name'] },
    show: ['name', { panel: 'Place', fields: ['town'] }],
    form: ['name', 'town'],
    fields: { id: { prefix: '#' }, town: { options: ['Leeds', 'York'] } },
  })
  expect(listed('app/dashboards/branch_dashboard.rb', 'rating')).toMatch(/not a column/)
  expect(listed('app/dashboards/branch_dashboard.rb', 'ClockField')).toMatch(/type of the app/)
})

test('a workspace is replaced only with --force, and with no admin scopes are tabs', async () => {
  const folder = application({
    'app/models/branch.rb': `class Branch < ApplicationRecord
      scope :nowhere, -> { where(town: nil) }
      after_save :"a\\nversion: 2"
    end`,
  })
  const file = join(folder, 'backdesk.yaml')
  writeFileSync(file, 'title: Mine\n')
  const init = (...flags) =>
    backdesk(['--url', db.url, 'init', '--from', '.', ...flags], {}, [], folder)

  expect(await init()).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') })
  expect(readFileSync(file, 'utf8')).toBe('title: Mine\n')
  const { code, stdout, stderr } = await init('--force')
  expect(code).toBe(0)
  expect(stdout).toMatch(/^app\/models\/branch.rb:3: after_save :a\\nversion: 2. It runs Ruby/)
  expect(stdout).toMatch(/callback +1 +0 +0 +1\n/)
  expect(stderr).toMatch(/^Of 3 declarations, 2 \(66%\) are translated/)
  expect(readFileSync(file, 'utf8')).toMatch(/after_save :a version: 2\n.*\n +scopes:\n +nowhere:/)
})

test.each([
  [{ 'README.md': '' }, [], /neither a Rails application's app\/models nor a \.prisma file\.\n/],
  [{ 'api/app/models/a.rb': '' }, [], /Did you mean its folder api\?/],
  [{ 'app/models/ghost.rb': FILES['app/models/ghost.rb'] }, [], /Is this its database\?/],
  [{}, ['--typescript'], /--from writes YAML/],
])(
  'what cannot be translated at all is refused, and nothing is written',
  async (files, flags, message) => {
    const folder = application(files)
    const result = await backdesk(
      ['--url', db.url, 'init', '--from', '.', ...flags],
      {},
      [],
      folder,
    )
    expect(result.stderr).toMatch(message)
    expect(result.code).not.toBe(0)
    expect(existsSync(join(folder, 'backdesk.schema.json'))).toBe(false)
  },
)
