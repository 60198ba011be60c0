/** How main describes a resource to the window and the command line. */

export type FieldType =
  | 'string'
  | 'text'
  | 'integer'
  | 'decimal'
  | 'money'
  | 'boolean'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'enum'
  | 'uuid'
  | 'json'
  | 'array'
  | 'email'
  | 'url'
  | 'password'
  | 'binary'
  | 'other'

export type FieldDefault =
  | { kind: 'value'; value: string }
  /** Worked out by the database when the record is created. */
  | { kind: 'expression'; expression: string }

export interface Field {
  /** The column's name. */
  name: string
  label: string
  type: FieldType
  /** The type as PostgreSQL prints it, such as `numeric(10,2)`. */
  databaseType: string
  hint: string | null
  nullable: boolean
  /** A new record cannot do without a value. */
  required: boolean
  default: FieldDefault | null
  /** The labels of an enum, or of an array's enum items. */
  choices: string[] | null
  maxLength: number | null
  /** A timestamp that carries its zone. */
  zoned: boolean
  sortable: boolean
  /** Whether the login may give it a value on a new record, and on an existing one. */
  creatable: boolean
  updatable: boolean
}

export type RelationKind = 'belongsTo' | 'hasOne' | 'hasMany' | 'manyToMany'

export interface Relation {
  name: string
  label: string
  kind: RelationKind
  /** The related resource's name. */
  target: string
  /** This resource's columns that the relation joins on. */
  columns: string[]
  /** The target's columns, in the same order. A many-to-many reaches them through its link table. */
  targetColumns: string[]
  /** What the login may do to the links of a many-to-many. */
  can: { link: boolean; unlink: boolean }
}

export interface Sort {
  path: string
  descending: boolean
}

export interface Resource {
  /** The table's name, after `schema.` outside `public`. */
  name: string
  schema: string
  label: string
  singular: string
  hint: string | null
  kind: 'table' | 'view'
  /** It exists only to join two other resources. */
  isLinkTable: boolean
  /** The columns that identify a record. Empty where there are none. */
  key: string[]
  fields: Field[]
  relations: Relation[]
  /** The fields and to-one relations that a list shows until the user chooses others. */
  listColumns: string[]
  defaultSort: Sort | null
  searchFields: string[]
  can: { create: boolean; update: boolean; delete: boolean }
  /** Why nothing can be changed, if so. */
  readOnlyReason: string | null
  estimatedCount: number | null
}

/** Ends a path that means the related record's title, as in `album._title`. */
export const TITLE = '_title'

export function titlePath(relation: Relation): string {
  return `${relation.name}.${TITLE}`
}

export function isToOne(relation: Relation): boolean {
  return relation.kind === 'belongsTo' || relation.kind === 'hasOne'
}

/** Types whose empty text is a value, distinct from NULL. */
export function isTextual(field: Field): boolean {
  return ['string', 'text', 'email', 'url'].includes(field.type)
}

export function isNumeric(field: Field): boolean {
  return ['integer', 'decimal', 'money'].includes(field.type)
}

export function named<T extends { name: string }>(
  items: readonly T[],
  name: string,
): T | undefined {
  return items.find((item) => item.name === name)
}

/** What a page shows in one place: a field, or a relation in place of its columns. */
export type Attribute =
  | { kind: 'field'; name: string; label: string; field: Field }
  | { kind: 'relation'; name: string; label: string; relation: Relation }

export function fieldAttribute(field: Field): Attribute {
  return { kind: 'field', name: field.name, label: field.label, field }
}

export function relationAttribute(relation: Relation): Attribute {
  return { kind: 'relation', name: relation.name, label: relation.label, relation }
}

/** The fields in table order, each belongs-to standing where its first column is. */
export function attributesOf(resource: Pick<Resource, 'fields' | 'relations'>): Attribute[] {
  const parents = resource.relations.filter((relation) => relation.kind === 'belongsTo')
  return resource.fields.flatMap((field) => {
    const relations = parents.filter((relation) => relation.columns.includes(field.name))
    if (relations.length === 0) return [fieldAttribute(field)]
    return relations.filter((relation) => relation.columns[0] === field.name).map(relationAttribute)
  })
}

/** Whether a form for an existing record would have anything on it to change. */
export function isEditable({ can, key, relations }: Resource): boolean {
  return can.update || (key.length > 0 && relations.some(({ can }) => can.link || can.unlink))
}
