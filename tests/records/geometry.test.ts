import { expect, test } from 'vitest'
import { createDatabase } from '../support/database'

// Debian's PostgreSQL, on which `test:pooled` runs, has the extension.
test('a form edits a geometry’s text, which keeps its SRID, and leaves the others exact', async ({
  skip,
}) => {
  const db = await createDatabase('')
  skip(!(await db.sql.value(`select name from pg_available_extensions where name = 'postgis'`)))
  await db.sql.run(`create extension postgis;
    create table sites (id int primary key, spot geometry(point, 4326), anywhere geometry, exact geometry);
    insert into sites values (1, 'SRID=4326;POINT(10 50)', 'SRID=3857;POINT(1 2)', st_point(1e-20, pi()))`)
  const app = await db.open()
  const { cells } = await app.call('records.show', { resource: 'sites', key: ['1'] })
  const [, spot, anywhere, exact] = cells
  expect([spot.text, anywhere.text]).toEqual(['POINT(10 50)', 'SRID=3857;POINT(1 2)'])
  expect((await app.resource('sites')).fields.filter(({ editsText }) => editsText)).toHaveLength(3)

  const changes = [spot, anywhere].map(({ name, text, value }) => ({
    name,
    value: text.replace('(1', '(3'),
    was: value,
    isText: true,
  }))
  await app.call('records.update', { resource: 'sites', key: ['1'], changes })
  expect(
    await db.sql.rows('select st_asewkt(spot), st_asewkt(anywhere), exact from sites'),
  ).toEqual([['SRID=4326;POINT(30 50)', 'SRID=3857;POINT(3 2)', exact.value]])
})
