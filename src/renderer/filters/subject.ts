import { type Predicate, predicatesFor, RECORD_PREDICATES } from '@shared/condition'
import { resolvePath } from '@shared/path'
import { type Field, named, type Relation, type Resource } from '@shared/resource'
import { targetOf } from '../app/resources'
import type { OptionSource } from '../select/use-options'

/** What a rule's path points at: a field, or a related record itself. */
export type Subject = { through: Relation[]; label: string; predicates: Predicate[] } & (
  { kind: 'field'; field: Field } | { kind: 'record'; relation: Relation; source: OptionSource }
)

export function subjectOf(
  resources: Resource[],
  start: Resource,
  path: string,
): Subject | undefined {
  const found = resolvePath(start, path, (relation: Relation) => targetOf(resources, relation))
  if ('unknown' in found || found.end.kind === 'title') return undefined

  // A foreign key with no `_id` shares its relation's name, and is picked as a record too.
  const field = found.end.kind === 'field' ? found.end.field : undefined
  const namesake = field && named(found.owner.relations, field.name)
  const through = namesake ? [...found.through, namesake] : found.through
  const labels = through.map(({ label }) => label)
  if (field && !namesake) {
    return {
      kind: 'field',
      field,
      through,
      label: [...labels, field.label].join(' › '),
      predicates: predicatesFor(field),
    }
  }

  const [relation, before] = through.toReversed()
  if (!relation) return undefined
  const canPick =
    relation.targetColumns.length === 1 &&
    (relation.kind === 'belongsTo' || relation.kind === 'manyToMany')
  return {
    kind: 'record',
    relation,
    through,
    source: { resource: before?.target ?? start.name, relation: relation.name },
    label: labels.join(' › '),
    predicates: canPick ? RECORD_PREDICATES : ['present', 'blank'],
  }
}

const WORDS: Record<Predicate, string> = {
  eq: 'is',
  not_eq: 'is not',
  cont: 'contains',
  not_cont: 'does not contain',
  start: 'starts with',
  end: 'ends with',
  gt: 'is more than',
  gteq: 'is at least',
  lt: 'is less than',
  lteq: 'is at most',
  in: 'is any of',
  not_in: 'is none of',
  null: 'is not set',
  present: 'is filled in',
  blank: 'is blank',
}
const MOMENT_WORDS = { gt: 'is after', gteq: 'is from', lt: 'is before', lteq: 'is up to' }
const MANY_WORDS = {
  eq: 'include',
  not_eq: 'do not include',
  in: 'include any of',
  not_in: 'include none of',
  present: 'exist',
  blank: 'do not exist',
}

export function predicateWords(subject: Subject | undefined, predicate: Predicate): string {
  const isMoment =
    subject?.kind === 'field' && ['date', 'time', 'timestamp'].includes(subject.field.type)
  const isMany =
    subject?.kind === 'record' && ['hasMany', 'manyToMany'].includes(subject.relation.kind)
  return { ...WORDS, ...(isMoment && MOMENT_WORDS), ...(isMany && MANY_WORDS) }[predicate]
}

/** Rules are kept with `true` for a test; `is set` is the one that needs `false`. */
export const IS_SET = 'is set'
