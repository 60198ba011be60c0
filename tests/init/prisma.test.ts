import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { translate } from './translating'
import { createDatabase } from '../support/database'

const SOURCE = `datasource db {
  provider     = "postgresql"
  relationMode = "prisma"
}`

const FILES = {
  // The parser's package looks for this file, and would run it.
  'prisma-ast.config.js': `require('fs').writeFileSync('ran.txt', '')`,
  'legacy/schema.prisma': 'datasource db {\n  provider = "mysql"\n}\nmodel Old {\n  id Int @id\n}',
  'prisma/schema.prisma': SOURCE,
  'prisma/models/garden.prisma': `/// Somebody who rents a plot
model Gardener {
  id    Int    @id
  /// As on the lease
  /// @zod.string.min(1)
  name  String @map("nm")
  plots Plot[] @relation("Rented")

  @@map("tbl_g")
}

model Plot {
  id       Int       @id
  code     String    @default(nanoid())
  soil     Soil
  size     Size
  tenantNo Int?      @map("tenant_no")
  tenant   Gardener? @relation("Rented", fields: [tenantNo], references: [id], onDelete: Cascade)
  seenAt   DateTime  @updatedAt @db.Timestamptz
  notes    String?   @ignore
  gone     String?
}

model Shed {
  id Int @id
}`,
  'prisma/models/kinds.prisma': `enum Soil {
  CLAY @map("c")
  SAND @map("s")
}

enum Size {
  SMALL
  LARGE
}`,
  'prisma/models/broken.prisma': 'model A {\n  id Int @id\n  = =\n}',
}

let db, made
beforeAll(async () => {
  db = await createDatabase(`
    create type "Soil" as enum ('c', 's');
    create type "Size" as enum ('SMALL', 'LARGE');
    create table tbl_g (id int primary key, nm text not null);
    create table "Plot" (id int primary key, code text not null, soil "Soil" not null,
      size "Size" not null, tenant_no int, "seenAt" timestamptz not null, notes text)`)
  made = await translate(db.url, FILES)
})

test('a schema in several files gives what the catalog cannot say', async () => {
  expect(made.workspace.resources).toEqual({
    tbl_g: {
      label: 'Gardeners',
      singular: 'Gardener',
      hint: 'Somebody who rents a plot',
      fields: { nm: { label: 'Name', hint: 'As on the lease' }, plots: { dependent: 'destroy' } },
    },
    Plot: {
      fields: {
        soil: { options: { c: 'Clay', s: 'Sand' } },
        tenant: { belongsTo: 'tbl_g', column: 'tenant_no' },
        seenAt: { readonly: true },
        notes: { hidden: true },
      },
      hooks: {
        beforeCreate: { set: { seenAt: '$now' } },
        beforeUpdate: { set: { seenAt: '$now' } },
      },
    },
  })
  await db.shaped(made.text)
})

test('the rest is listed with its line, and another database’s schema is not read', () => {
  const garden = 'prisma/models/garden.prisma'
  expect(made.listed(garden, 'nanoid')).toMatch(/^left: Plot.code @default\(nanoid\(\)\)/)
  expect(made.listed(garden, 'gone')).toMatch(/has no column gone/)
  expect(made.listed(garden, 'model Shed')).toMatch(/no table Shed/)
  expect(made.listed('prisma/models/broken.prisma', '= =')).toMatch(/cannot be read/)
  expect(made.report).toMatchObject({ framework: 'prisma', counts: { left: 4, partly: 0 } })
})

test('no code in the folder is run', () => {
  expect(existsSync(join(made.folder, 'ran.txt'))).toBe(false)
})

test('of two schemas for PostgreSQL, neither is guessed', async () => {
  await expect(
    translate(db.url, { 'a/schema.prisma': SOURCE, 'b/schema.prisma': SOURCE }),
  ).rejects.toThrow(/several Prisma schemas, such as a\/schema.prisma and b\/schema.prisma/)
})
