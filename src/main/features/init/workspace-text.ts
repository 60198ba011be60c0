import { Document, isMap, isScalar, type Node, visit } from 'yaml'
import { LIMITS } from '@shared/limits'
import { type Counts, describeCounts, type Untranslated } from '@shared/translation'
import { SCHEMA_FILE } from '../../core/workspace/authoring/starter'
import type { WorkspaceOptions } from '../../core/workspace/format/workspace'

const WIDTH = 100

/** These hold a line for each entry, however short. */
const BLOCKS = ['resources', 'fields', 'scopes', 'searchFilters', 'events', 'translations', 'hooks']

/** The workspace as YAML, with what was not translated above the resource that it concerns. */
export function workspaceText(
  workspace: WorkspaceOptions,
  untranslated: Untranslated[],
  counts: Counts,
): string {
  const full = textOf(workspace, untranslated, [describeCounts(counts)])
  if (Buffer.byteLength(full) <= LIMITS.workspaceBytes) return full
  return textOf(
    workspace,
    untranslated.filter(({ kind }) => kind === 'callback'),
    [describeCounts(counts), 'Only the callbacks fit in this file. The command lists the rest.'],
  )
}

function textOf(workspace: WorkspaceOptions, untranslated: Untranslated[], head: string[]): string {
  const { version, resources = {}, translations, ...rest } = workspace
  const known = new Map(Object.entries(resources))
  const noted = untranslated.flatMap(({ resource }) => resource ?? [])
  const names = [...new Set([...known.keys(), ...noted])].sort()
  const document = new Document(
    {
      version,
      ...rest,
      resources: new Map(names.map((name) => [name, known.get(name) ?? {}])),
      translations,
    },
    { aliasDuplicateObjects: false },
  )

  visit(document, {
    Pair(_, { key }) {
      if (isScalar(key) && /^(0|-?[1-9]\d{0,8})$/.test(String(key.value)))
        key.value = Number(key.value)
    },
  })
  visit(document, {
    Collection(_, node, path) {
      const pair = path.at(-1)
      const key = pair && 'key' in pair && isScalar(pair.key) ? String(pair.key.value) : ''
      // The path counts the document, and a map and a pair for each level.
      const isBlock =
        isMap(node) && node.items.length > 0 && (path.length <= 5 || BLOCKS.includes(key))
      const room = WIDTH - path.length - key.length
      node.flow = !isBlock && (isFlat(node) || JSON.stringify(node).length < room)
      return node.flow ? visit.SKIP : undefined
    },
  })

  const notesOn = (resource: string | null): string[] =>
    notes(untranslated.filter((one) => one.resource === resource))
  const section = document.get('resources')
  for (const [index, { key }] of (isMap(section) ? section.items : []).entries())
    if (isScalar(key))
      Object.assign(key, {
        spaceBefore: index > 0,
        commentBefore: comment(notesOn(String(key.value))),
      })
  for (const { key } of isMap(document.contents) ? document.contents.items.slice(1) : [])
    if (isScalar(key)) key.spaceBefore = true
  document.commentBefore = comment([
    `yaml-language-server: $schema=${SCHEMA_FILE}`,
    'Made by "backdesk init --from". It says only what differs from the database.',
    ...head,
    ...notesOn(null),
  ])
  return filled(document.toString({ lineWidth: WIDTH, singleQuote: true }))
}

/** The library gives each name of a long list a line of its own. */
function filled(text: string): string {
  return text.replace(
    /^( +)\[\n((?: +[\w.-]+,?\n)+)\1\]$/gm,
    (_, indent: string, items: string) => {
      const words = `${items.trim().split(/\s+/).join(' ')}`
      const lines = words.match(
        new RegExp(`\\S.{0,${Math.max(WIDTH - indent.length - 4, 40)}}(?= |$)|\\S+`, 'g'),
      )
      return `${indent}[ ${lines?.join(`\n${indent}  `)} ]`
    },
  )
}

/** A list of names reads best on one line, which the library folds if it must. */
function isFlat(node: Node): boolean {
  const value: unknown = node.toJSON()
  return Array.isArray(value) && value.every((item) => typeof item !== 'object')
}

/** Each reason once, with the lines that it holds for. */
function notes(untranslated: Untranslated[]): string[] {
  const byHeading = new Map<string, string[]>()
  for (const { file, line, text, outcome, reason } of untranslated) {
    const heading = `${outcome === 'left' ? 'NOT TRANSLATED' : 'IN PART'}: ${reason}`
    byHeading.set(heading, [...(byHeading.get(heading) ?? []), `  ${file}:${line}  ${text}`])
  }
  return [...byHeading].flat(2)
}

/** A name from the source must not be able to end its comment. */
function comment(lines: string[]): string | null {
  return lines.map((line) => ` ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`).join('\n') || null
}
