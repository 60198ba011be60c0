import fc from 'fast-check'
import { expect, test } from 'vitest'
import { openDesk } from '../support/database'
import { acting, migrated } from '../support/shop'

/** Builds schemas at random, deletes from them as a window would, and undoes that. */

const reference = fc.record({
  target: fc.nat(9),
  onDelete: fc.constantFrom(
    'cascade',
    'cascade',
    'cascade',
    'cascade',
    'set null',
    'set null',
    'set default',
    'no action',
    'restrict',
  ),
  rows: fc.array(fc.option(fc.integer({ min: 1, max: 4 }), { freq: 3 }), {
    minLength: 4,
    maxLength: 4,
  }),
})
const table = fc.record({
  shape: fc.constantFrom(
    'plain',
    'plain',
    'plain',
    'partitioned',
    'keyed on partitions',
    'inherited',
    'keyless',
  ),
  trigger: fc.constantFrom(
    ...Array(9).fill(null),
    'audit',
    'soft delete',
    'purge',
    'keep',
    'count',
    'deferred audit',
  ),
  isSecured: fc.constantFrom(false, false, false, false, false, true),
  references: fc.array(reference, { minLength: 1, maxLength: 2 }),
})
const world = fc.record({
  tables: fc.array(table, { minLength: 2, maxLength: 5 }),
  victim: fc.constantFrom(0, 0, 0, 1),
  keys: fc.shuffledSubarray([1, 2, 3], { minLength: 1, maxLength: 2 }),
})

const TRIGGERS = {
  audit: ['after delete', 'insert into audit values (old.id); return null'],
  'deferred audit': ['after delete', 'insert into audit values (old.id); return null'],
  'soft delete': [
    'before delete',
    'update TABLE set name = name || $x$ (gone)$x$ where id = old.id; return null',
  ],
  purge: ['after delete', 'delete from cache where id = old.id; return null'],
  keep: ['before delete', 'return case when old.id % 2 = 0 then null else old end'],
  count: ['after delete', 'update cache set hits = hits + 1; return null'],
}

function schemaOf({ tables }) {
  const statements = [
    'create table audit (id int); create table cache (id int primary key, hits int not null default 0); insert into cache values (1), (2)',
  ]
  const later = []
  const isTarget = ({ shape }) => shape !== 'keyless' && shape !== 'inherited'
  for (const [index, { shape: wanted, trigger, isSecured, references }] of tables.entries()) {
    const shape = index === 0 && wanted === 'keyless' ? 'plain' : wanted
    const name = `t${index}`
    const columns = references.map((_, place) => `, r${place} int default 4`).join('')
    const isPartitioned = /partition/.test(shape)
    statements.push(
      `create table ${name} (id int ${shape === 'keyless' ? '' : 'primary key'}, name text ${columns}) ${isPartitioned ? 'partition by range (id)' : ''}`,
    )
    if (isPartitioned)
      statements.push(
        `create table ${name}_a partition of ${name} for values from (0) to (3); create table ${name}_b partition of ${name} default`,
      )
    if (shape === 'inherited')
      statements.push(
        `create table ${name}_heir (extra text not null default 'x') inherits (${name})`,
      )
    for (const id of [1, 2, 3, 4]) {
      const values = [id, `'row ${id}'`, ...references.map(({ rows }) => rows[id - 1] ?? 'null')]
      const isHeirs = shape === 'inherited' && id % 2 === 0
      statements.push(
        `insert into ${isHeirs ? `${name}_heir` : name} values (${values}${isHeirs ? `, 'extra ${id}'` : ''})`,
      )
    }
    for (const [place, { target, onDelete }] of references.entries()) {
      const other = target % 3 === 0 ? target % tables.length : Math.max(0, index - 1)
      if (!isTarget(tables[other]) && !(other === 0 && tables[0].shape === 'keyless')) continue
      const owners = {
        'keyed on partitions': [`${name}_a`, `${name}_b`],
        inherited: [name, `${name}_heir`],
      }[shape] ?? [name]
      for (const owner of owners)
        later.push(
          `alter table ${owner} add foreign key (r${place}) references t${other} on delete ${onDelete}`,
        )
    }
    if (trigger) {
      const [when, body] = TRIGGERS[trigger]
      const isDeferred = trigger === 'deferred audit'
      later.push(
        `create function ${name}_f() returns trigger language plpgsql as $$begin ${body.replace('TABLE', name)}; end$$;
        create ${isDeferred ? 'constraint' : ''} trigger f ${when} on ${name} ${isDeferred ? 'deferrable initially deferred' : ''} for each row execute function ${name}_f()`,
      )
    }
    if (isSecured && index > 0)
      later.push(
        `alter table ${name} enable row level security; create policy some_rows on ${name} using (id <> 2)`,
      )
  }
  return [...statements, ...later].join(';\n')
}

test('after a delete and its undo, the database is as it was or the user was forewarned', async () => {
  const db = await migrated('')
  const url = await db.login(
    `alter default privileges grant all on tables to $role; alter default privileges grant usage on schemas to $role`,
  )
  const app = acting(await openDesk(url))
  async function contents() {
    const names = await db.sql.rows(
      `select relname from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace order by 1`,
    )
    const selects = names.map(([name]) => `select '${name} ' || t::text from only ${name} t`)
    return (await db.sql.rows(`${selects.join(' union all ')} order by 1`)).flat()
  }
  const tally = { whole: 0, forewarned: 0, refused: 0 }

  await fc.assert(
    fc.asyncProperty(world, async (one) => {
      await db.sql.run(
        `drop schema public cascade; create schema public; truncate backdesk.changes; ${schemaOf(one)}`,
      )
      await app.call('resources.list', { reload: true })
      const resource = `t${one.tables[one.victim].shape === 'keyless' || one.tables[one.victim].isSecured ? 0 : one.victim}`
      const target = { resource, action: 'delete', keys: one.keys.map((id) => [String(id)]) }
      const before = await contents()
      const { effects, caveats, refusal, instead = [] } = await app.call('actions.preview', target)
      expect(await contents()).toEqual(before)

      const agreed = { consequences: effects, losses: caveats.losses ?? [] }
      const deleting = app.call('actions.run', { ...target, agreed })
      if (refusal ?? effects.some(({ effect }) => effect === 'blocks')) {
        await expect(deleting).rejects.toMatchObject({
          kind: expect.stringMatching(/invalid|forbidden/),
        })
        expect(await contents()).toEqual(before)
        return void tally.refused++
      }
      const deleted = await deleting
      const after = await contents()
      const countOf = (rows) => rows.filter((row) => !row.startsWith('audit')).length
      const foretold = effects.reduce(
        (sum, { effect, count }) => sum + (effect === 'deletes' ? count : 0),
        0,
      )
      if (instead.length === 0)
        expect(countOf(before) - countOf(after)).toBe(one.keys.length + foretold)
      expect(deleted.report.effect.reduce((sum, { deleted: count }) => sum + count, 0)).toBe(
        countOf(before) - countOf(after),
      )

      if (caveats.notes.length === 0) {
        expect((await app.undo(deleted)).notes).toEqual([])
        expect(await contents()).toEqual(before)
        return void tally.whole++
      }
      tally.forewarned++
      const undone = await app.undo(deleted).catch((error) => ({ notes: [error.message] }))
      expect(undone.notes).not.toEqual([])
    }),
    {
      seed: Number(process.env.SEED ?? 20261224),
      numRuns: Number(process.env.RUNS ?? 120),
      endOnFailure: true,
    },
  )
  // A test in which everything was refused, or warned of, would prove nothing.
  expect(Math.min(...Object.values(tally)), JSON.stringify(tally)).toBeGreaterThan(10)
}, 600_000)
