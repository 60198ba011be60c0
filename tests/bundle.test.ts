import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from './support/command'

test.each([
  ['main', 'openid-client'],
  ['renderer', 'dompurify'],
])(
  'the bill of materials of %s has every package that is bundled into it, such as %s',
  (part, known) => {
    const read = (name) => readFileSync(join(ROOT, 'out', part, name), 'utf8')
    // The bundler's own list of licences is the independent account.
    const bundled = [...read('licenses.md').matchAll(/^## (\S+) - (\S+)/gm)].map(
      ([, name, version]) => `${name}@${version}`,
    )
    const listed = JSON.parse(read('bom.cdx.json')).components.map(({ purl }) =>
      decodeURIComponent(purl).replace(/^pkg:npm\/|\?.*/g, ''),
    )
    expect(bundled.some((one) => one.startsWith(`${known}@`))).toBe(true)
    expect(bundled.filter((one) => !listed.includes(one))).toEqual([])
  },
)

test.each(['@ruby/prism', '@mrleebo/prisma-ast'])('the licence of %s is listed', (name) => {
  const licences = readFileSync(join(ROOT, 'out/main/licenses.md'), 'utf8')
  expect(licences).toMatch(new RegExp(`^## ${name} - \\S+ \\(MIT\\)`, 'm'))
})
