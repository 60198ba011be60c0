import { posix } from 'node:path'
import {
  type Attribute,
  type Block,
  type BlockAttribute,
  type Field,
  getSchema,
  PrismaParser,
  VisitorClassFactory,
} from '@mrleebo/prisma-ast'
import { z } from 'zod'
import { Refusal } from '@shared/refusal'
import type { Draft, Source } from '../draft'
import { readSource, type Sources, Unparsable } from '../sources'

/** A Prisma schema, from one file or several. */

/** An attribute's arguments by name. The first unnamed one is under ''. */
type Arguments = Map<string, string[]>

export interface Member extends Source {
  name: string
  /** Its name in the database. */
  stored: string
  documentation?: string
  attributes: Map<string, Arguments>
}

export interface PrismaField extends Member {
  type: string
  isList: boolean
  isOptional: boolean
}

export interface PrismaModel extends Member {
  fields: PrismaField[]
}

export interface Schema {
  models: PrismaModel[]
  /** For each enum, its stored values with their names. */
  enums: Map<string, [stored: string, name: string][]>
}

export async function readSchema(sources: Sources, draft: Draft): Promise<Schema> {
  const parser = new PrismaParser({ nodeLocationTracking: 'full' })
  const visitor = new (VisitorClassFactory(parser))()
  function parse(bytes: Buffer): Block[] {
    try {
      return getSchema(bytes.toString().replace(/^\uFEFF/, ''), { parser, visitor }).list
    } catch (error) {
      const place = z.object({ token: z.object({ startLine: z.int() }) }).safeParse(error).data
      // The parser's own message quotes the source, which may hold the database's password.
      throw new Unparsable('Its syntax is not understood', place?.token.startLine ?? 1)
    }
  }
  const files = new Map<string, Block[]>()
  for (const file of sources.files.filter((one) => one.endsWith('.prisma')))
    files.set(file, (await readSource(sources, file, draft, parse)) ?? [])

  const schema: Schema = { models: [], enums: new Map() }
  for (const file of filesOfSchema(files))
    for (const [block, documentation] of documented(files.get(file) ?? [])) {
      if (block.type === 'enum')
        schema.enums.set(
          block.name,
          block.enumerators.flatMap((one) =>
            one.type === 'enumerator'
              ? [[storedName(one.name, attributesOf(one.attributes)), one.name]]
              : [],
          ),
        )
      if (block.type !== 'model' && block.type !== 'view') continue
      const attributes = attributesOf(block.properties.filter((one) => one.type === 'attribute'))
      schema.models.push({
        ...{ file, line: block.location?.startLine ?? 1, name: block.name, documentation },
        stored: storedName(block.name, attributes),
        attributes,
        fields: documented(block.properties).flatMap(([one, text]) =>
          one.type === 'field' ? fieldOf(file, one, text) : [],
        ),
      })
    }
  return schema
}

/** A repository may hold several schemas. Each has one datasource, and its other files are in or under that one's folder. */
function filesOfSchema(files: Map<string, Block[]>): string[] {
  const roots = [...files].flatMap(([file, blocks]) =>
    blocks.flatMap((block) => {
      if (block.type !== 'datasource') return []
      const isOurs = block.assignments.some(
        (one) =>
          one.type === 'assignment' && one.key === 'provider' && /postgres/.test(String(one.value)),
      )
      return { file, isOurs }
    }),
  )
  const ours = roots.filter(({ isOurs }) => isOurs)
  const [root, other] = ours.length > 0 ? ours : roots
  if (!root) return [...files.keys()]
  if (other)
    throw new Refusal(
      'invalid',
      `There are several Prisma schemas, such as ${root.file} and ${other.file}. Name one's folder or file with --from.`,
    )
  const isUnder = (file: string, { file: main }: typeof root): boolean =>
    !posix.relative(posix.dirname(main), file).startsWith('..')
  return [...files.keys()].filter(
    (file) =>
      file === root.file ||
      (isUnder(file, root) &&
        !roots.some((one) => one !== root && isUnder(file, one) && !isUnder(root.file, one)) &&
        !roots.some((one) => one.file === file)),
  )
}

/** Each item with the `///` lines above it. */
function documented<Item extends { type: string; text?: string }>(
  items: Item[],
): [Item, string | undefined][] {
  let lines: string[] = []
  return items.map((item) => {
    const text = documentationOf(lines)
    lines = item.text === undefined ? [] : [...lines, item.text]
    return [item, text]
  })
}

/** Generators take their orders from these comments too, after an `@` or in brackets. */
function documentationOf(lines: string[]): string | undefined {
  return (
    lines
      .filter((line) => line.startsWith('///'))
      .map((line) =>
        line
          .slice(3)
          .replace(/^\s*@\w.*|\s@zod\b.*|^\s*!?\[.*\]\s*$/, '')
          .trim(),
      )
      .join(' ')
      .trim() || undefined
  )
}

function fieldOf(file: string, field: Field, above: string | undefined): PrismaField {
  const attributes = attributesOf(field.attributes)
  return {
    ...{ file, line: field.location?.startLine ?? 1, name: field.name, attributes },
    stored: storedName(field.name, attributes),
    documentation: above ?? documentationOf([field.comment ?? '']),
    type: typeof field.fieldType === 'string' ? field.fieldType : field.fieldType.name,
    isList: Boolean(field.array),
    isOptional: Boolean(field.optional),
  }
}

function storedName(name: string, attributes: Map<string, Arguments>): string {
  const given = attributes.get('map')
  return (given?.get('') ?? given?.get('name'))?.[0] ?? name
}

function attributesOf(attributes: (Attribute | BlockAttribute)[] = []): Map<string, Arguments> {
  return new Map(
    attributes.map(({ name, args = [] }) => [
      name,
      new Map(
        args.map(({ value }) =>
          typeof value === 'object' && value && 'key' in value
            ? [value.key, wordsOf(value.value)]
            : ['', wordsOf(value)],
        ),
      ),
    ]),
  )
}

/** Strings without their quotes, a list's items, and a function as `name()`. */
function wordsOf(value: unknown): string[] {
  if (typeof value !== 'object' || value === null)
    return [
      String(value).replace(/^"(.*)"$/s, (_, inner: string) => inner.replace(/\\(["\\])/g, '$1')),
    ]
  if ('args' in value && Array.isArray(value.args)) return value.args.flatMap(wordsOf)
  return 'name' in value ? [`${String(value.name)}()`] : []
}
