import { expect, test } from 'vitest'
import { patternOf } from '../../src/main/features/init/ruby/regexp'

test.each([
  ['\\A\\d{3}\\z', '', ['123'], ['123\n', 'x\n123']],
  ['\\A\\d{3}\\Z', '', ['123', '123\n'], ['123\n\n']],
  ['^ab$', '', ['x\nab\ny'], ['xab', 'x\rab']],
  ['\\A[a-f]+\\-x\\z', 'i', ['aF-X'], ['g-x']],
  ['\\A[^a]\\z', 'i', ['b'], ['a', 'A']],
  ['\\A[\\w.-]+\\@\\h{,2}\\z', '', ['a-b.c@', 'a@fF'], ['a@fff', 'a/@']],
  ['\\A[[:alpha:]\\s]+\\z', '', ['Zoë B'], ['Zoë\u00a0B', 'a1']],
  ['\\Aa.b\\z', '', ['a\rb'], ['a\nb']],
  ['\\Aa.b\\z', 'm', ['a\nb'], ['ab']],
])('/%s/%s matches what it does in Ruby', (source, flags, matching, others) => {
  const pattern = new RegExp(patternOf(source, flags), 'u')
  expect([...matching, ...others].filter((text) => pattern.test(text))).toEqual(matching)
})

test.each([
  ['a b', 'x'],
  ['[a-z&&[^m]]', ''],
  ['(?>a+)b', ''],
  ['\\bé', ''],
  ['a++', ''],
  ['\\p{Lu}', 'i'],
])('/%s/%s has no sure counterpart', (source, flags) => {
  expect(() => patternOf(source, flags)).toThrow(/mean something else/)
})
