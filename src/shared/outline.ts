import { grouped } from './chunks'
import type { Resource } from './resource'

/** What menus and Ctrl+K need of a resource. In a large database, it is all that a window has until the resource is used. */
export interface ResourceOutline
  extends
    Pick<Resource, 'name' | 'schema' | 'label' | 'singular' | 'kind' | 'estimatedCount'>,
    Record<(typeof FLAGS)[number], boolean> {
  /** How many other resources belong to it. */
  children: number
  collectionActions: { name: string; label: string }[]
}

const FLAGS = [
  'isLinkTable',
  'hidden',
  'isNested',
  'isSettings',
  'canCreate',
  'isSearched',
  'hasScopes',
] as const
const VIEW = 1 << FLAGS.length
const QUALIFIED = VIEW << 1

export function outlineOf(resource: Resource): ResourceOutline {
  const { name, schema, label, singular, kind, estimatedCount, isLinkTable } = resource
  const children = resource.relations.filter((one) => one.kind !== 'belongsTo' && !one.hidden)
  return {
    name,
    schema,
    label,
    singular,
    kind,
    estimatedCount,
    isLinkTable,
    hidden: Boolean(resource.hidden),
    isNested: resource.parent !== undefined,
    isSettings: Boolean(resource.singleton ?? resource.settings),
    canCreate: resource.can.create && !resource.settings,
    isSearched: resource.searched.length > 0,
    hasScopes: resource.scopes !== undefined,
    children: new Set(children.map(({ target }) => target)).size,
    collectionActions: resource.actions
      .filter(({ on }) => on.includes('collection'))
      .map((action) => ({ name: action.name, label: action.label })),
  }
}

/** A text as how much it keeps of the start of another, and what follows that. */
type Difference = [kept: number, rest: string]

/** An outline in about 50 bytes. The label is told from the name, and the singular from the label. */
type Packed = [
  name: string,
  label: Difference,
  singular: Difference,
  flags: number,
  estimatedCount: number | null,
  children: number,
  collectionActions?: ResourceOutline['collectionActions'],
]

export type PackedOutlines = { schema: string; resources: Packed[] }[]

export function pack(resources: Resource[]): PackedOutlines {
  return grouped(resources, ({ schema }) => schema).map((own) => ({
    schema: own[0]?.schema ?? '',
    resources: own.map((resource) => packOne(outlineOf(resource))),
  }))
}

function packOne(outline: ResourceOutline): Packed {
  const { schema, label, singular, kind, estimatedCount, children, collectionActions } = outline
  const isQualified = outline.name.startsWith(`${schema}.`)
  const name = isQualified ? outline.name.slice(schema.length + 1) : outline.name
  const flags = FLAGS.reduce(
    (bits, flag, place) => bits | (Number(outline[flag]) << place),
    (kind === 'view' ? VIEW : 0) | (isQualified ? QUALIFIED : 0),
  )
  const packed: Packed = [
    name,
    differenceOf(spaced(name), label),
    differenceOf(label, singular),
    flags,
    estimatedCount,
    children,
  ]
  if (collectionActions.length > 0) packed.push(collectionActions)
  return packed
}

export function unpack(schemas: PackedOutlines): ResourceOutline[] {
  return schemas.flatMap(({ schema, resources }) =>
    resources.map(([name, toLabel, toSingular, flags, estimatedCount, children, actions = []]) => {
      const has = (flag: (typeof FLAGS)[number]): boolean =>
        Boolean(flags & (1 << FLAGS.indexOf(flag)))
      const label = applied(spaced(name), toLabel)
      return {
        name: flags & QUALIFIED ? `${schema}.${name}` : name,
        schema,
        label,
        singular: applied(label, toSingular),
        kind: flags & VIEW ? 'view' : 'table',
        estimatedCount,
        isLinkTable: has('isLinkTable'),
        hidden: has('hidden'),
        isNested: has('isNested'),
        isSettings: has('isSettings'),
        canCreate: has('canCreate'),
        isSearched: has('isSearched'),
        hasScopes: has('hasScopes'),
        children,
        collectionActions: actions,
      }
    }),
  )
}

function spaced(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ')
}

function differenceOf(base: string, text: string): Difference {
  let kept = 0
  while (kept < text.length && base[kept] === text[kept]) kept++
  return [kept, text.slice(kept)]
}

function applied(base: string, [kept, rest]: Difference): string {
  return base.slice(0, kept) + rest
}
