import type { TypeRow } from './queries'

/** A column's type with its domains peeled off. */
export interface ColumnType {
  schema: string
  /** pg_type's name for it, such as `int4`. */
  name: string
  kind: 'plain' | 'text' | 'enum' | 'array' | 'composite'
  /** The ids of the domains that were peeled off, outermost first. */
  domainIds: string[]
  /** The login may name it in a cast. */
  nameable: boolean
  ordered: boolean
  /** Its values can be of any size. */
  variable: boolean
  labels: string[] | null
  maxLength: number | null
  digits: { precision: number; scale: number } | null
  /** The decimal places that a time or timestamp keeps in its seconds. */
  secondDigits: number | null
  decimalMark?: string
  /** PostGIS can print it as text. */
  isSpatial?: true
  /** An array's items. */
  element?: ColumnType
  /** What the domains add. */
  notNull: boolean
  default: string | null
}

/** Type modifiers count the four bytes of a value's header. */
const HEADER = 4

export type TypeResolver = (id: string, modifier: number) => ColumnType

/** Columns of one type share its description. */
export function typeResolver(rows: TypeRow[]): TypeResolver {
  const types = new Map(rows.map((row) => [row.id, row]))
  const resolved = new Map<string, ColumnType>()
  return (id, modifier) => {
    const type = resolved.get(`${id} ${modifier}`) ?? resolveType(types, id, modifier)
    resolved.set(`${id} ${modifier}`, type)
    return type
  }
}

function resolveType(types: Map<string, TypeRow>, id: string, modifier: number): ColumnType {
  const row = types.get(id)
  if (!row) throw new Error('The database changed while Backdesk was reading it. Try again.')

  if (row.kind === 'd') {
    const base = resolveType(types, row.baseId, row.modifier)
    return {
      ...base,
      domainIds: [row.id, ...base.domainIds],
      notNull: row.notNull || base.notNull,
      default: row.default ?? base.default,
    }
  }

  const kind = kindOf(row)
  const element = kind === 'array' ? resolveType(types, row.elementId, modifier) : undefined
  const size = modifier >= HEADER ? modifier - HEADER : null
  return {
    schema: row.schema,
    name: row.name,
    kind,
    domainIds: [],
    nameable: row.nameable,
    isSpatial: row.isSpatial || undefined,
    ordered: element ? element.ordered : row.ordered,
    variable: row.variable,
    labels: element ? element.labels : row.labels,
    maxLength: row.name === 'varchar' || row.name === 'bpchar' ? size : null,
    digits: digitsOf(row, size),
    secondDigits: /^time(stamp)?(tz)?$/.test(row.name) ? (modifier < 0 ? 6 : modifier) : null,
    decimalMark: row.decimalMark ?? undefined,
    element,
    notNull: false,
    default: null,
  }
}

function digitsOf({ name, moneyScale }: TypeRow, size: number | null): ColumnType['digits'] {
  if (moneyScale !== null) return { precision: 19, scale: moneyScale }
  // The scale is an 11-bit signed number.
  return name === 'numeric' && size !== null
    ? { precision: size >> 16, scale: ((size & 0x7ff) ^ 1024) - 1024 }
    : null
}

function kindOf(row: TypeRow): ColumnType['kind'] {
  if (row.kind === 'e') return 'enum'
  if (row.kind === 'c') return 'composite'
  if (row.category === 'A' && row.name.startsWith('_')) return 'array'
  return row.category === 'S' ? 'text' : 'plain'
}
