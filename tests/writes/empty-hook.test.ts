import fc from 'fast-check'
import { expect, test } from 'vitest'
import { contentsOf, migrated } from '../support/shop'
import { errorsOf, transferring } from '../support/transfer'

const SCHEMA = `
  create table people (id int primary key, active boolean not null);
  create table nodes (
    id int primary key, parent_id int references nodes, twin_id int, code text unique, email text,
    size int not null default 1 check (size > 0), kind text, note text, helper_id int references people
  );
  insert into people values (1, true), (2, false)`

const RESET = `truncate nodes;
  insert into nodes (id, parent_id, code, kind) values (1, null, 'a', null), (2, 1, 'b', 'shut'), (3, 2, 'c', null), (4, null, 'd', 'big');
  update nodes set note = 'n' where id = 4`

const workspace = (hooks) => `defineWorkspace({ resources: { nodes: {
  fields: {
    twin: { belongsTo: 'nodes' },
    size: { disabled: { kind: 'shut' }, validate: { range: { max: 5 } } },
    note: { required: { kind: 'big' } },
    helper: { select: { where: { active: true } } },
    email: { validate: { async with(email, { id }, { query }) {
      if (email === null) return
      const [other] = await query('select from nodes where lower(email) = lower($1) and id <> $2', [email, id])
      return other ? 'Taken.' : undefined
    } } },
  },
  actions: {
    grow: { set: { kind: 'big' }, partial: true },
    tally: { set: { note: 'x' }, sql: 'update nodes set size = (select count(*) from nodes where id = any($keys)) where id = any($keys)' },
  },
  ${hooks}
} } })`

const EMPTY = ['Create', 'Update', 'Delete']
  .flatMap((name) => [`before${name}() {}`, `after${name}() {}`])
  .join()

const id = fc.constantFrom('1', '2', '3', '4', '5', '6', '7')
const rarely = (value) => fc.oneof({ arbitrary: fc.constant(''), weight: 2 }, value)
const CELLS = {
  parent_id: rarely(id),
  twin_id: rarely(id),
  code: rarely(fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f')),
  email: rarely(fc.constantFrom('x@a.test', 'X@a.test', 'y@a.test')),
  size: rarely(fc.constantFrom('0', '2', '3', '9')),
  kind: rarely(fc.constantFrom('shut', 'big', 'small')),
  note: rarely(fc.constant('n')),
  helper_id: rarely(fc.constantFrom('1', '2')),
}
const columns = fc.subarray(Object.keys(CELLS), { minLength: 1, maxLength: 3 })
const keys = fc.shuffledSubarray([1, 2, 3, 4], { minLength: 2 })

const write = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('import'),
      columns,
      rows: fc.array(fc.record({ id, ...CELLS }), { minLength: 2, maxLength: 6 }),
      onDuplicate: fc.constantFrom('error', 'update', 'update', 'ignore'),
    }),
  },
  fc.record({ kind: fc.constant('edit'), keys, columns, row: fc.record(CELLS) }),
  fc.record({ kind: fc.constantFrom('delete', 'grow', 'tally'), keys }),
)

async function outcomeOf(app, { kind, columns: names, rows, row, keys: ids, onDuplicate }) {
  if (kind === 'import') {
    const header = ['id', ...names]
    const content = [header, ...rows.map((one) => header.map((name) => one[name]))].join('\n')
    const result = await app.load('nodes', content, { onDuplicate, skipBad: true, separator: ',' })
    const { created, updated, skipped } = result
    return { created, updated, skipped, errors: errorsOf(result), entry: result.entry }
  }
  const input = row && Object.fromEntries(names.map((name) => [name, row[name] || null]))
  return app.run('nodes', kind, ids, input).then(
    ({ count, skipped, entry }) => ({ count, skipped: skipped.count, entry }),
    (error) => ({ refused: error.kind }),
  )
}

test('adding empty hooks changes no outcome, nor what undoing it leaves', async () => {
  const db = await migrated(SCHEMA)
  const plain = transferring(await db.shaped(workspace('')))
  const hooked = transferring(await db.shaped(workspace(`hooks: { ${EMPTY} }`)))
  const seen = new Set()
  async function resultOf(app, one) {
    await db.sql.run(RESET)
    const before = await contentsOf(db)
    const { entry, ...outcome } = await outcomeOf(app, one)
    const after = await contentsOf(db)
    seen.add(`${one.kind} ${outcome.refused || outcome.errors?.length ? 'refused' : 'done'}`)
    if (JSON.stringify(after) === JSON.stringify(before)) return { outcome, after }
    const undone = await app.undo({ entry }).then(
      () => contentsOf(db),
      (error) => error.kind,
    )
    return { outcome, after, undone }
  }
  await fc.assert(
    fc.asyncProperty(write, async (one) => {
      expect(await resultOf(hooked, one)).toEqual(await resultOf(plain, one))
    }),
    { seed: 20261224, numRuns: Number(process.env.RUNS ?? 150), endOnFailure: true },
  )
  expect([...seen]).toEqual(
    expect.arrayContaining(
      ['import', 'edit', 'delete'].flatMap((kind) => [`${kind} done`, `${kind} refused`]),
    ),
  )
})
