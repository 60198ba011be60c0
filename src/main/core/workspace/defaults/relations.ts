import { named, type RelationKind } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { type ForeignKey, isUniqueOn, type Table } from '../../../platform/database/catalog/catalog'
import { labelOf, pluralOf, singularOf, snakeCase } from '../labels'
import type { RelationModel, ResourceModel } from '../model'

/** A foreign key whose tables and columns the login can all read. */
interface Reference {
  key: ForeignKey
  child: ResourceModel
  parent: ResourceModel
  /** What the child calls its parent: the column without `_id`. */
  role: string
}

/** Gives every resource its relations, and marks the link tables. */
export function addRelations(resources: ResourceModel[]): void {
  const byTable = new Map(resources.map((resource) => [resource.table, resource]))
  const references = resources.map((child) => referencesOf(child, byTable))

  // Belongs-to goes first, since its names are fixed and the others make way.
  for (const { key, child, parent, role } of references.flat()) {
    const name = named(child.fields, role) && key.columns.length === 1 ? key.columns[0] : role
    const variant = variantOf(key)
    const model = (key.declared?.model ?? variant?.value ?? '').replaceAll('::', ' ')
    const label = variant ? `${variant.label} (${labelOf(model)})` : labelOf(role)
    const names = variant ? [`${role}_${snakeCase(model)}`] : [name ?? role, key.name]
    Object.assign(add(child, 'belongsTo', parent, names, label, key), {
      variant,
      sharedColumns: sharedColumnsOf(key, child),
      period: key.period,
      behaviour: { declared: key.onDelete === 'orphans' },
    })
  }
  for (const siblings of references) {
    for (const reference of siblings) addChildren(reference, siblings)
    const [a, b] = siblings
    if (a && b && siblings.length === 2 && isLinkTable(a, b)) {
      a.child.isLinkTable = true
      addManyToMany(a, b)
      addManyToMany(b, a)
    }
  }
  for (const resource of resources) takenBy.delete(resource)
}

function referencesOf(child: ResourceModel, byTable: Map<Table, ResourceModel>): Reference[] {
  const seen = new Set<string>()
  return child.table.foreignKeys.flatMap((key) => {
    const parent = byTable.get(key.target)
    const signature = JSON.stringify([
      key.columns,
      key.target.id,
      key.targetColumns,
      key.declared?.variant,
    ])
    if (!parent || seen.has(signature)) return []
    seen.add(signature)

    const readable =
      key.columns.every((name) => named(child.fields, name)) &&
      key.targetColumns.every((name) => named(parent.fields, name)) &&
      (!key.period ||
        (named(child.fields, key.period.column) && named(parent.fields, key.period.target)))
    return readable ? [{ key, child, parent, role: key.declared?.role ?? roleOf(key) }] : []
  })
}

/** The columns that the key or another foreign key has too, as long as one column is the relation's alone. */
function sharedColumnsOf(key: ForeignKey, child: ResourceModel): RelationModel['sharedColumns'] {
  const others = child.table.foreignKeys
    .filter((other) => other !== key)
    .flatMap(({ columns }) => columns)
  const pairs = key.columns.map((name, index) => ({ name, target: key.targetColumns[index] ?? '' }))
  const inOthers = pairs.filter(({ name }) => others.includes(name))
  const inAny = pairs.filter(({ name }) => others.includes(name) || child.key.includes(name))
  return [inAny, inOthers].find((shared) => shared.length > 0 && shared.length < pairs.length)
}

function variantOf({ declared }: ForeignKey): RelationModel['variant'] {
  return (
    declared?.variant && { ...declared.variant, of: declared.role, label: labelOf(declared.role) }
  )
}

function roleOf({ columns, targetColumns, target }: ForeignKey): string {
  const withoutId = (name: string): string => name.replace(/(?<=.)(_id|_ID|Id|ID)$/, '')
  if (columns.length === 1) return withoutId(columns[0] ?? '')

  // In (tenant_id, author_id) references users (tenant_id, id), the second column names the role.
  const own = columns.filter((name, index) => name !== targetColumns[index])
  const [only] = own
  return only && own.length === 1 && withoutId(only) !== only
    ? withoutId(only)
    : singularOf(target.name)
}

function addChildren({ key, child, parent, role }: Reference, siblings: Reference[]): void {
  const variant = variantOf(key)
  const toOne = isUniqueOn(child.table, variant ? [...key.columns, variant.column] : key.columns)
  const base = (toOne ? singularOf : pluralOf)(child.table.name)
  const label = toOne ? child.singular : child.label
  const byRole = `${base}_by_${snakeCase(role)}`
  const ambiguous = child === parent || siblings.filter((s) => s.parent === parent).length > 1

  const relation = add(
    parent,
    toOne ? 'hasOne' : 'hasMany',
    child,
    ambiguous ? [byRole] : [base, `${child.schema}_${base}`, byRole],
    ambiguous ? `${label} (${inSentence(labelOf(role))})` : label,
    { columns: key.targetColumns, targetColumns: key.columns },
  )
  relation.variant = variant
  relation.period = key.period && { column: key.period.target, target: key.period.column }
}

/** Two foreign keys and nothing else but a generated key and timestamps. */
function isLinkTable(a: Reference, b: Reference): boolean {
  const { table } = a.child
  const joining = [...a.key.columns, ...b.key.columns]
  const isBookkeeping = ({
    name,
    identity,
    default: fallback,
  }: Table['columns'][number]): boolean =>
    /^(created|updated|inserted|added)_(at|on)$|^last_update$/.test(snakeCase(name)) ||
    (isUniqueOn(table, [name]) && (identity !== '' || fallback !== null))

  const isInName = ({ parent }: Reference): boolean =>
    snakeCase(table.name).includes(singularOf(parent.table.name))

  return (
    table.foreignKeys.length === 2 &&
    !table.foreignKeys.some((key) => variantOf(key) ?? key.period) &&
    !isUniqueOn(table, a.key.columns) &&
    !isUniqueOn(table, b.key.columns) &&
    table.columns.every((column) => joining.includes(column.name) || isBookkeeping(column)) &&
    // With an id of its own and repeated pairs it may be a thing in itself, such as a message.
    (isUniqueOn(table, joining) || a.child.key.length === 0 || [a, b].some(isInName))
  )
}

function addManyToMany(near: Reference, far: Reference): void {
  const link = near.child
  const joining = [...near.key.columns, ...far.key.columns]
  // Prisma calls the two columns A and B.
  const base = pluralOf(
    far.key.columns.length === 1 && far.role.length > 1 ? far.role : far.parent.table.name,
  )
  const names = [base, `${base}_through_${snakeCase(link.table.name)}`]
  const relation = add(near.parent, 'manyToMany', far.parent, names, labelOf(base), {
    columns: near.key.targetColumns,
    targetColumns: far.key.targetColumns,
  })

  relation.link = { resource: link, columns: near.key.columns, targetColumns: far.key.columns }
  relation.sharedColumns = near.key.columns.flatMap((name, index) => {
    const target = far.key.targetColumns[far.key.columns.indexOf(name)]
    return target === undefined ? [] : { name: near.key.targetColumns[index] ?? '', target }
  })
  relation.can = {
    link: link.fields.every((field) =>
      joining.includes(field.name)
        ? field.creatable
        : !field.required && !field.column.defaultDenied,
    ),
    unlink: link.table.deletable,
  }
}

/** Thousands of tables may refer to one, whose relations are then too many to search for each. */
const takenBy = new WeakMap<ResourceModel, { names: Set<string>; labels: Set<string> }>()

/** Adds a relation under the first of `names` that is free. */
function add(
  owner: ResourceModel,
  kind: RelationKind,
  resource: ResourceModel,
  names: string[],
  label: string,
  { columns, targetColumns }: Pick<ForeignKey, 'columns' | 'targetColumns'>,
): RelationModel {
  const taken = takenBy.get(owner) ?? { names: new Set(), labels: new Set() }
  takenBy.set(owner, taken)
  const isFree = (name: string): boolean =>
    !taken.names.has(name) &&
    (!named(owner.fields, name) || (kind === 'belongsTo' && columns.includes(name)))

  let name = names.find(isFree)
  for (let n = 2; name === undefined; n++) name = [`${names[0]}_${n}`].find(isFree)

  const repeated = taken.labels.has(label)
  const relation: RelationModel = {
    name,
    label: repeated ? labelOf(name) : label,
    kind,
    target: resource.name,
    columns,
    targetColumns,
    can: { link: false, unlink: false },
    resource,
    behaviour: {},
  }
  owner.relations.push(relation)
  taken.names.add(relation.name)
  taken.labels.add(relation.label)
  return relation
}
