import { expect, test } from 'vitest'
import { readTyped, spellValue } from '../../src/shared/typed'
import { blog, problemsIn } from '../support/blog'
import { workspaceFile } from '../support/database'
import { errorsOf } from '../support/transfer'

const CENTS = `
resources:
  posts:
    search: [fee_cents]
    scopes: { dear: { where: { fee_cents: { gt: 1000 } } } }
    fields:
      fee_cents: { type: money, divideBy: 100, validate: { range: { max: 500000 } } }`

test('an amount is typed and spelt with every digit, in the typist’s way, and is never rounded', () => {
  const cents = { type: 'integer', databaseType: 'bigint', zoned: false, divideBy: 100 }
  const [english, german] = ['en', 'de'].map((locale) => ({ locale, timeZone: 'UTC' }))
  const read = (text, typist = english, shape = cents) => {
    const reading = readTyped(shape, text, typist)
    return reading.value ?? reading.problem('Fee')
  }
  expect(
    ['19.99', '0.07', '-.5', '1,200', '12.500', '1e2', '92233720368547758.07'].map((text) =>
      read(text),
    ),
  ).toEqual(['1999', '7', '-50', '120000', '1250', '10000', '9223372036854775807'])
  expect(read('1.234,56', german)).toBe('123456')
  expect([read('12.345'), read('1e9999')]).toEqual([
    'Fee can have at most 2 decimal places.',
    'Fee is not valid.',
  ])
  expect(read('12.345', english, { ...cents, type: 'decimal' })).toBe('1234.5')
  expect(
    ['5', '-1250', '9223372036854775807'].map((value) => spellValue(cents, value, german)),
  ).toEqual(['0,05', '-12,50', '92233720368547758,07'])
})

test('files have amounts, and an export imports as it was', async () => {
  const { app, column } = await blog(CENTS)
  const csv = String(
    await app.dump('posts', 'csv', {
      columns: ['id', 'fee_cents'],
      sort: { path: 'id', descending: false },
    }),
  )
  expect(csv).toMatch(/\n1,12.50\n2,0.05\n3,\n$/)
  expect(String(await app.dump('comments', 'csv', { columns: ['post.fee_cents'] }))).toContain(
    '12.50',
  )
  for (const format of ['csv', 'xlsx', 'json'])
    expect(
      await app.load('posts', await app.dump('posts', format, { columns: ['id', 'fee_cents'] }), {
        onDuplicate: 'update',
      }),
    ).toMatchObject({ errors: [], updated: 0, skipped: 3 })
  const totals = await app.call('exports.summary', {
    resource: 'posts',
    format: 'csv',
    by: [{ path: 'user' }],
    figures: [{ aggregate: 'sum', path: 'fee_cents' }],
  })
  expect(String(await app.fetched(totals))).toContain('Ann,2,12.55')

  const { columns } = await app.inspect('posts', 'title,Fee\nA,7')
  expect(columns[1]).toMatchObject({
    target: 'fee_cents',
    warning: 'Fee is read as an amount, so 1 in the file is stored as 100.',
  })
  await app.load('posts', 'title,Fee\nA,1.250')
  await app.load('posts', 'title;Fee\nB;1.019,99 €\nC;7')
  expect(await column('fee_cents', 'posts')).toBe('1250 5  125 101999 700')
  expect(errorsOf(await app.load('posts', 'title,Fee\nD,0.125\nE,5000.01\nF,30000000'))).toEqual([
    '2 Fee: Fee can have at most 2 decimal places.',
    '3 Fee: Fee must be at most 5000.00.',
    '4 Fee: Fee must be between -21474836.48 and 21474836.47.',
  ])
})

test('a search takes the amount, and conditions and scripts the stored value', async () => {
  const { app } = await blog(CENTS)
  expect(await app.titles('posts', { search: '12.50' })).toEqual(['First'])
  expect(await app.titles('posts', { scope: 'dear' })).toEqual(['First'])
  expect((await app.show('posts', '1')).fee_cents).toBe('1250')
})

test('mistakes have their lines', async () => {
  const { db } = await blog()
  const problemsOf = async (field) =>
    (await problemsIn(db, workspaceFile(`resources:\n  posts:\n    fields:\n      ${field}`)))
      .problems
  expect(await problemsOf('title: { divideBy: 100 }')).toEqual([
    expect.stringMatching(/^4: "divideBy" is for an integer/),
  ])
  await expect(problemsOf('fee_cents: { divideBy: 3 }')).rejects.toThrow(/:4: .*power of ten/)
})
