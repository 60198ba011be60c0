import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect } from 'vitest'
import { folder, output } from './computer'

/** Ruby's parser is a file beside the bundle, and Prisma's a part of it that is loaded on demand. */
export async function expectTranslating(backdesk, env = {}) {
  const from = mkdtempSync(join(folder('sources'), 'app-'))
  const sources = {
    'rails/app/models/tag.rb': 'class Tag < ApplicationRecord\n  before_save :tidy\nend',
    'prisma/schema.prisma': 'model Sticker {\n  id Int @id\n  @@map("tags")\n}',
  }
  for (const [name, text] of Object.entries(sources)) {
    mkdirSync(dirname(join(from, name)), { recursive: true })
    writeFileSync(join(from, name), text)
  }
  for (const [kind, expected] of [
    ['rails', 'before_save :tidy'],
    ['prisma', 'label: Stickers'],
  ]) {
    const file = join(from, `${kind}.yaml`)
    await output(backdesk, ['--demo', '--workspace', file, 'init', '--from', join(from, kind)], {
      env,
    })
    expect(readFileSync(file, 'utf8')).toContain(expected)
  }
}
