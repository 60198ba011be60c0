import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { GERMAN } from '@shared/messages/de'
import { language, locale, setLanguage } from '@shared/language'

const SOURCE = join(import.meta.dirname, '../src')

function nodesOf(file) {
  const nodes = []
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit))
  visit(
    ts.createSourceFile(
      file,
      readFileSync(join(SOURCE, file), 'utf8'),
      ts.ScriptTarget.Latest,
      true,
    ),
  )
  return nodes
}

const nodes = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap(nodesOf)
const placeholders = (text) => [...new Set(text.match(/\{\w+\}/g))].sort()

test('German has every interface string, with the same placeholders, and nothing else', () => {
  const used = nodes
    .filter((node) => ts.isCallExpression(node) && node.expression.getText() === 't')
    .map((call) => call.arguments[0].text)
  expect(Object.keys(GERMAN).sort()).toEqual([...new Set(used)].sort())
  for (const [english, german] of Object.entries(GERMAN))
    expect(placeholders(german), english).toEqual(placeholders(english))
})

test('no words reach the screen except through the catalogue', () => {
  const isShownAttribute = (node) =>
    ts.isStringLiteral(node) &&
    ts.isJsxAttribute(node.parent) &&
    /^(aria-)?label$|^(title|placeholder|confirm|cancel)$/.test(node.parent.name.getText())
  const bare = nodes
    .filter((node) => ts.isJsxText(node) || isShownAttribute(node))
    .map((node) => node.text.trim())
  expect(
    bare.filter((text) => /\p{L}{2}/u.test(text) && !/^(Backdesk$|postgres:)/.test(text)),
  ).toEqual([])
})

test.each([
  ['auto', 'de-CH', 'de', 'de-CH'],
  ['auto', 'fr-FR', 'en', 'fr-FR'],
  ['de', 'en-GB', 'de', 'de'],
  ['auto', 'en-US@posix', 'en', 'en-US'],
  ['auto', 'C', 'en', 'en'],
])('the choice %s on a %s system gives %s, formatted as %s', (choice, system, ...expected) => {
  setLanguage(choice, system)
  expect([language(), locale()]).toEqual(expected)
})
