import type { z } from 'zod'
import { formPredicateSchema } from '@shared/condition'
import { typeOf } from '@shared/field-types'
import type { Resource } from '@shared/resource'
import { formatSchema, type JsonSchema } from './json-schema'

/** Prints the format and one database's tables as TypeScript, in a file that needs no package. */

const FIXED = `
  type Value = string | null
  type Literal = string | number | boolean
  type Key = string[]
  type Found = (string | number | (string | number)[])[]

  interface AnyTable { columns: string; names: string; relations: {}; open: string }
  type Name<T extends AnyTable> = T['names']
  type Into<R> = R extends keyof Tables ? Tables[R]['names'] | \`\${(keyof Tables[R]['relations'] & string) | Tables[R]['open']}.\${string}\` : string
  type Path<T extends AnyTable> =
    | Name<T>
    | \`\${T['open']}.\${string}\`
    | { [R in keyof T['relations'] & string]: \`\${R}.\${Into<T['relations'][R]>}\` }[keyof T['relations'] & string]
  type Values<T extends AnyTable> = Record<T['columns'], Value>
  type Test = Literal | { [P in ${formPredicateSchema.options.map((name) => `'${name}'`).join(' | ')}]?: Literal | Literal[] }
  type Condition<T extends AnyTable> = string extends Name<T>
    ? { [path: string]: Test | Condition<T>[] }
    : { [P in Path<T> | \`$user.\${string}\` | \`$settings.\${string}\`]?: Test } & { and?: Condition<T>[]; or?: Condition<T>[] }

  interface User {
    id: string; login: string; roles: string[]; admin: boolean
    identity?: string; email?: string; name?: string; claims?: Record<string, unknown>; record?: Record<string, Value>
  }
  interface LoginContext extends Pick<ReadContext, 'query'> { provider: string; claims: Record<string, unknown>; roles: string[] }
  type LoginResult = boolean | void | { roles?: string[]; values?: Record<string, Literal | null> }
  interface FormContext { user: User; settings: Record<string, Value>; changed: string[] }
  interface ReadContext { user: User; settings: Record<string, Value>; query(text: string, values?: Value[]): Promise<Record<string, Value>[]> }
  type Changes<T extends AnyTable> = Partial<Record<T['columns'], Literal | null | (Literal | null)[]>>
  interface HookContext<T extends AnyTable = AnyTable> extends ReadContext {
    /** The write will be rolled back, so the function must do nothing outside the database. */
    isDryRun: boolean
    values: Changes<T>
    record: Values<T>
    previous: Values<T>
    refuse(message: string, field?: T['columns']): never
    create<R extends keyof Tables>(resource: R, values: Changes<Tables[R]>): Promise<Key>
    update<R extends keyof Tables>(resource: R, key: Key, values: Changes<Tables[R]>): Promise<Key>
    remove(resource: keyof Tables, key: Key): Promise<void>
  }

  interface ActionContext<T extends AnyTable = AnyTable> extends Omit<HookContext<T>, 'values' | 'previous'> {
    input: Record<string, Value>
    records: Values<T>[]
  }
  interface ImportContext<T extends AnyTable = AnyTable> extends Omit<HookContext<T>, 'values' | 'record' | 'previous'> {
    parent: Record<string, Value> | undefined
    rows: Record<string, Literal | null>[]
    keys: Key[]
    counts: Record<'created' | 'updated' | 'skipped' | 'rejected', number>
  }

  /** A table, with the names that the workspace's own fields add to it. */
  type TableOf<R, Own> = R extends keyof Tables
    ? Omit<Tables[R], 'names' | 'open'> & { names: Tables[R]['names'] | (Own & string); open: Tables[R]['open'] | Exclude<Own & string, Tables[R]['names']> }
    : AnyTable
  /** A name that the table does not have must say where it comes from. */
  type Origin<R, K> = K extends TableOf<R, never>['names'] ? {} : { sql: string } | { compute: unknown } | { belongsTo: string } | { through: string } | { polymorphic: object } | { attachment: unknown } | { actionText: unknown }

  export function defineWorkspace<F>(
    workspace: Workspace<AnyTable> & {
      resources?: {
        [R in keyof F]: { fields?: { [K in keyof F[R]]: FieldOptions<TableOf<R, never>> & Origin<R, K> } } & NoInfer<
          ResourceOptions<TableOf<R, keyof F[R]>> & (R extends keyof Tables ? {} : { table: keyof Tables | 'backdesk.settings' })
        >
      }
    },
  ): unknown`

export function typesFor(resources: Resource[]): string {
  return [
    '// Written by "backdesk init". Run that again when the database changes.',
    "declare module 'backdesk' {",
    declarations(
      resources.map((resource) => `${JSON.stringify(resource.name)}: ${tableType(resource)}`),
    ),
    '}\n',
  ].join('\n')
}

/** The npm package's own types, which know the format and take any table. */
export function packageTypes(): string {
  return `${declarations(['[name: string]: AnyTable']).replace(/^ {2}(export )?(?=interface|type|function)/gm, 'export ')}\n`
}

function declarations(tables: string[]): string {
  const schema = formatSchema()
  const definitions = Object.entries<JsonSchema>({
    ...(schema.definitions ?? {}),
    Workspace: schema,
  })
  return [
    '  interface Tables {',
    ...tables.map((table) => `    ${table}`),
    '  }',
    ...definitions.map(
      ([name, definition]) =>
        `  type ${name}<T extends AnyTable> = ${typeScriptOf(definition, '  ')}`,
    ),
    FIXED,
  ].join('\n')
}

function union(texts: unknown[]): string {
  return [...new Set(texts)].map((text) => JSON.stringify(text)).join(' | ') || 'never'
}

function tableType({ fields, relations }: Resource): string {
  const columns = fields.map(({ name }) => name)
  const polymorphic = relations.flatMap(({ kind, variant }) =>
    kind === 'belongsTo' && variant ? variant.of : [],
  )
  const open = [
    ...fields.filter((field) => typeOf(field).isJson).map(({ name }) => name),
    ...polymorphic,
  ]
  const targets = relations.map(
    ({ name, target }) => `${JSON.stringify(name)}: ${JSON.stringify(target)}`,
  )
  const names = [...columns, ...relations.map(({ name }) => name), ...polymorphic]
  return `{ columns: ${union(columns)}; names: ${union(names)}; relations: { ${targets.join('; ')} }; open: ${union(open)} }`
}

function typeScriptOf(schema: z.core.JSONSchema._JSONSchema | undefined, indent: string): string {
  if (typeof schema !== 'object') return 'unknown'
  const {
    typescript,
    $ref,
    anyOf = schema.oneOf ?? schema.allOf,
    type,
    items,
    properties,
    required,
    propertyNames,
    additionalProperties,
  } = schema
  const inner = (part: typeof schema | boolean | undefined): string => typeScriptOf(part, indent)

  if (typeof typescript === 'string') return `(${typescript})`
  // An input's conditions are about its form, not about the table.
  if ($ref?.endsWith('/InputOptions')) return 'InputOptions<AnyTable>'
  if ($ref) return `${$ref.split('/').at(-1)}<T>`
  if (anyOf) return anyOf.map(inner).join(' | ')
  if (schema.enum || 'const' in schema) return union(schema.enum ?? [schema.const])
  if (type === 'array') return `Array<${inner(Array.isArray(items) ? undefined : items)}>`
  if (type !== 'object') return [type ?? 'unknown'].flat().join(' | ').replace('integer', 'number')
  if (!properties) return `Partial<Record<${inner(propertyNames)}, ${inner(additionalProperties)}>>`

  const members = Object.entries(properties).flatMap(([name, member]) => {
    // defineWorkspace gives these their types, table by table.
    if (typeof member !== 'object' || member.typescript === 'unknown') return []
    const comment = member.description ? [`/** ${member.description} */`] : []
    return [
      ...comment,
      `${JSON.stringify(name)}${required?.includes(name) ? '' : '?'}: ${typeScriptOf(member, `${indent}  `)}`,
    ]
  })
  return `{\n${members.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`
}
