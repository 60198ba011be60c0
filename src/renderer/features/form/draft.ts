import type { Change, FileChange, LinkChange } from '@shared/contract'
import type { Field } from '@shared/field'
import { isSecret, isTextual } from '@shared/field-types'
import {
  type FileInfo,
  MASK,
  type Option,
  type RecordName,
  type Row,
  sameKey,
  type Value,
} from '@shared/record'
import { named, type Resource } from '@shared/resource'

export type Picked = RecordName & Pick<Option, 'holder'>

export interface LinkDraft {
  add: Picked[]
  remove: Picked[]
}

export interface DraftChange extends Change {
  /** The relation whose chosen record brought this value along. The two are saved, and given up, together. */
  carriedBy?: string
  /** A rule filled it in, and may replace it or take it back. */
  isSuggested?: boolean
}

/** What the user has changed on a form, and nothing else. */
export interface Draft {
  /** The record as the form found it. A new record has none. */
  base: Row | undefined
  changes: DraftChange[]
  /** The fields that the user has set, even back to what they were. No suggestion fills these. */
  touched?: string[]
  links: Map<string, LinkDraft>
  /** For each nested relation that has been touched, all its records in order. */
  nested: Map<string, Child[]>
  files: Map<string, FilesDraft>
}

export interface FilesDraft {
  add: FileInfo[]
  remove: string[]
}

export interface Child {
  id: string
  draft: Draft
  isRemoved: boolean
}

export function startDraft(
  resource: Resource,
  base: Row | undefined,
  preset: [string, string][],
): Draft {
  const known = preset.filter(([name]) => named(resource.fields, name)?.creatable)
  return {
    base,
    changes: known.map(([name, value]) => ({ name, value })),
    links: new Map(),
    nested: new Map(),
    files: new Map(),
  }
}

/** What a field holds if it is left alone. Undefined where the database has yet to work it out. */
export function untouchedValue({ base }: Draft, field: Field): Value | undefined {
  const cell = base && named(base.cells, field.name)
  const stored = (field.editsText ? cell?.text : undefined) ?? cell?.value ?? null
  // PostgreSQL pads a char(n), and does so again when it is saved.
  if (base)
    return stored && /^character\(\d+\)$/.test(field.databaseType)
      ? stored.replace(/ +$/, '')
      : stored
  if (field.default) return field.default.kind === 'value' ? field.default.value : undefined
  return null
}

export function valueOf(draft: Draft, field: Field): Value {
  const change = named(draft.changes, field.name)
  return change ? change.value : (untouchedValue(draft, field) ?? null)
}

/** Setting a field to its stored value drops the change. A carried value is always sent, so that someone else's edit of it is a conflict. */
export function withValue(
  before: Draft,
  field: Field,
  value: Value | undefined,
  carriedBy?: string,
): Draft {
  const draft = { ...before, touched: [...new Set([...(before.touched ?? []), field.name])] }
  const others = draft.changes.filter(({ name }) => name !== field.name)
  if (value === undefined || (value === untouchedValue(draft, field) && carriedBy === undefined))
    return { ...draft, changes: others }

  const cell = draft.base && named(draft.base.cells, field.name)
  const was = cell && !cell.clipped ? cell.value : undefined
  return { ...draft, changes: [...others, { name: field.name, value, was, carriedBy }] }
}

/** What an emptied input means. Undefined leaves the field alone. */
export function emptiedValue(draft: Draft, field: Field): Value | undefined {
  const untouched = untouchedValue(draft, field)
  if (untouched === undefined || untouched === '' || (isSecret(field) && untouched === MASK))
    return undefined
  return isTextual(field) && !field.nullable && !field.required ? '' : null
}

export function linksOf(draft: Draft, relation: string): LinkDraft {
  return draft.links.get(relation) ?? { add: [], remove: [] }
}

/** Linking a record that was about to be unlinked cancels that, and the reverse. */
export function withLink(
  draft: Draft,
  relation: string,
  action: keyof LinkDraft,
  record: Picked,
): Draft {
  const links = linksOf(draft, relation)
  const opposite = action === 'add' ? 'remove' : 'add'
  const without = (records: RecordName[]): RecordName[] =>
    records.filter(({ key }) => !sameKey(key, record.key))

  const cancels = without(links[opposite]).length < links[opposite].length
  const next = cancels
    ? { ...links, [opposite]: without(links[opposite]) }
    : { ...links, [action]: [...without(links[action]), record] }
  return { ...draft, links: new Map(draft.links).set(relation, next) }
}

export function linkChanges({ links }: Draft): LinkChange[] {
  return [...links]
    .map(([relation, { add, remove }]) => ({
      relation,
      add: add.map(({ key }) => key),
      remove: remove.map(({ key }) => key),
      ...(add.some(({ holder }) => holder) && {
        taken: add.flatMap(({ key, holder }) => (holder ? { key, from: holder.values } : [])),
      }),
    }))
    .filter(({ add, remove }) => add.length + remove.length > 0)
}

export function filesDraftOf({ files }: Draft, field: string): FilesDraft {
  return files.get(field) ?? { add: [], remove: [] }
}

/** Removing a file that was only about to be added cancels that. */
export function withFiles(
  draft: Draft,
  field: string,
  added: FileInfo[],
  removed?: FileInfo,
): Draft {
  const { add, remove } = filesDraftOf(draft, field)
  const kept = add.filter(({ id }) => id !== removed?.id)
  const next = {
    add: [...kept, ...added],
    remove: removed && kept.length === add.length ? [...remove, removed.id] : remove,
  }
  return { ...draft, files: new Map(draft.files).set(field, next) }
}

export function fileChanges({ files }: Draft): FileChange[] {
  return [...files]
    .map(([field, { add, remove }]) => ({ field, add: add.map(({ id }) => id), remove }))
    .filter(({ add, remove }) => add.length + remove.length > 0)
}

/** The uploads that wait for this draft, or for one of its nested records, to be saved. */
export function uploadsIn({ files, nested }: Draft): FileInfo[] {
  return [
    ...[...files.values()].flatMap(({ add }) => add),
    ...[...nested.values()].flat().flatMap(({ draft }) => uploadsIn(draft)),
  ]
}

export function differs(draft: Draft, start: Draft): boolean {
  const isNew = ({ name, value }: Change): boolean => named(start.changes, name)?.value !== value
  // Nothing of the user's is lost with a suggestion.
  const typed = draft.changes.filter(({ isSuggested }) => !isSuggested)
  return (
    typed.length !== start.changes.length ||
    typed.some(isNew) ||
    linkChanges(draft).length + fileChanges(draft).length > 0 ||
    [...draft.nested.keys()].some((relation) => changedChildren(draft, relation).length > 0)
  )
}

/** Starts from the record as it is now, giving up the changes named in `dropped`. */
export function rebased(draft: Draft, resource: Resource, current: Row, dropped: string[]): Draft {
  return draft.changes.reduce<Draft>(
    (next, { name, value, carriedBy }) => {
      const field = named(resource.fields, name)
      return field && !dropped.includes(name) ? withValue(next, field, value, carriedBy) : next
    },
    { ...draft, base: current, changes: [] },
  )
}

/** What has been done since `sent`, as changes to the record that it became. Nested rows are locked meanwhile. */
export function changedSince(draft: Draft, sent: Draft, resource: Resource, saved: Row): Draft {
  let later = startDraft(resource, saved, [])
  for (const field of resource.fields)
    if (valueOf(draft, field) !== valueOf(sent, field))
      later = withValue(later, field, valueOf(draft, field))
  for (const relation of draft.links.keys()) {
    const [now, then] = [linksOf(draft, relation), linksOf(sent, relation)]
    // Taking back a change that the save has made is the opposite change.
    for (const record of [...except(now.add, then.add), ...except(then.remove, now.remove)])
      later = withLink(later, relation, 'add', record)
    for (const record of [...except(now.remove, then.remove), ...except(then.add, now.add)])
      later = withLink(later, relation, 'remove', record)
  }
  for (const [field, { add }] of draft.files) {
    const stored = filesDraftOf(sent, field).add.map(({ id }) => id)
    later = withFiles(
      later,
      field,
      add.filter(({ id }) => !stored.includes(id)),
    )
  }
  return later
}

function except(records: RecordName[], others: RecordName[]): RecordName[] {
  return records.filter(({ key }) => !others.some((other) => sameKey(other.key, key)))
}

export function childOf(resource: Resource, row: Row): Child {
  return { id: JSON.stringify(row.key), draft: startDraft(resource, row, []), isRemoved: false }
}

export function changedChildren({ nested }: Draft, relation: string): Child[] {
  return (nested.get(relation) ?? []).filter(
    ({ draft, isRemoved }) =>
      isRemoved || !draft.base || draft.changes.length + fileChanges(draft).length > 0,
  )
}

/** Writes the records' order into their `position` field, counting from 0 if they already do. */
export function numbered(children: Child[], position: Field | undefined): Child[] {
  if (!position) return children
  const start = children.some(({ draft }) => draft.base && untouchedValue(draft, position) === '0')
    ? 0
    : 1
  const kept = children.filter(({ isRemoved }) => !isRemoved)
  return children.map((child) =>
    child.isRemoved
      ? child
      : { ...child, draft: withValue(child.draft, position, String(start + kept.indexOf(child))) },
  )
}
