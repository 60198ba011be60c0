import { rulesOf, textsOf } from '@shared/condition'
import type { Effects } from '../format/resource'
import type { FieldModel, FormRule, RelationModel, ResourceModel, RuleLink } from '../model'
import { fieldReferredTo } from '../references'
import { isUserReference } from '../user'
import { leadsBack } from './rule-paths'
import { namesActedOn, targetOf, valueTargetOf } from './rules'
import { subjectOf } from './terms'

/** Finds what each resource's rules have to do with other records, once all of them have their rules. */

const effectsOf = ({ then = {}, else: otherwise = {} }: FormRule): Effects[] => [then, otherwise]

/** All that a rule reads, in its condition and in the values that it gives. */
export function subjectsOf(
  resource: ResourceModel,
  rule: FormRule,
): ReturnType<typeof subjectOf>[] {
  const tests = typeof rule.when === 'function' ? [] : rulesOf(rule.when)
  const texts = [
    ...tests.flatMap(({ operand }) => textsOf(operand)),
    ...effectsOf(rule).flatMap(({ set = {}, suggest = {} }) =>
      [...Object.values(set), ...Object.values(suggest)].map(String),
    ),
  ]
  return [
    ...tests.flatMap(({ path }) => (isUserReference(path) ? [] : path)),
    ...texts.flatMap((text) => fieldReferredTo(text) ?? []),
  ].map((path) => subjectOf(resource, path))
}

export function linkRules(resources: ResourceModel[]): void {
  for (const resource of resources)
    if (resource.behaviour.rules) resource.behaviour.reads = readsOf(resource)
  for (const owner of resources)
    for (const relation of owner.relations.filter(({ nested }) => nested)) {
      const link = linkOf(owner, relation)
      if (!link) continue
      owner.behaviour.owned = [...(owner.behaviour.owned ?? []), link]
      // One more resource on the rows' table must be no way round it.
      for (const row of resources.filter(({ table }) => table === relation.resource.table)) {
        row.behaviour.owners = [...(row.behaviour.owners ?? []), link]
        row.hasRules = true
      }
    }
}

function readsOf(resource: ResourceModel): Map<RelationModel, FieldModel[]> {
  const reads = new Map<RelationModel, FieldModel[]>()
  for (const rule of resource.behaviour.rules ?? [])
    for (const { relation, field } of subjectsOf(resource, rule))
      if (relation)
        reads.set(relation, [
          ...new Set([...(reads.get(relation) ?? []), ...(field ? [field] : [])]),
        ])
  return reads
}

function linkOf(owner: ResourceModel, relation: RelationModel): RuleLink | undefined {
  const row = relation.resource
  const effects = (owner.behaviour.rules ?? []).flatMap(effectsOf)
  const isAmong = (names: string[]): boolean =>
    names
      .map((name) => targetOf(owner, name))
      .some((one) => !one.rows && one.names.includes(relation.name))
  // What a function returns cannot be known before it runs.
  const some = (test: (one: Effects) => boolean): boolean =>
    effects.some((one) => one.call ?? test(one))
  const does = {
    lock: some(({ show = [], hide = [], disable = [] }) => isAmong([...show, ...hide, ...disable])),
    require: some(({ require = [] }) => isAmong(require)),
    act: some((one) =>
      [
        ...namesActedOn(one).map((name) => targetOf(owner, name)),
        ...Object.keys({ ...one.set, ...one.suggest }).map((path) => valueTargetOf(owner, path)),
      ].some(({ rows }) => rows === relation),
    ),
  }
  const back = row.relations.find((parent) => leadsBack(parent, owner, relation))
  const ownerFields = back && row.behaviour.reads?.get(back)
  const rowFields = owner.behaviour.reads?.get(relation)
  if (!ownerFields && !rowFields && !Object.values(does).includes(true)) return undefined

  relation.ruled = {
    ownerFields: (ownerFields ?? []).map(({ name }) => name),
    rowFields: rowFields?.map(({ name }) => name),
  }
  return {
    owner,
    relation,
    does,
    sets: { owner: setFrom(owner, relation), row: back ? setFrom(row, back) : [] },
  }
}

/** The fields that are set by a rule that reads the relation, or that reads what such a rule has set. */
function setFrom(resource: ResourceModel, relation: RelationModel): string[] {
  const names: string[] = []
  for (const rule of resource.behaviour.rules ?? []) {
    const depends = subjectsOf(resource, rule).some((one) =>
      one.relation ? one.relation === relation : names.includes(one.field?.name ?? ''),
    )
    const targets = effectsOf(rule).flatMap(({ set = {} }) => Object.keys(set))
    for (const { rows, field } of targets.map((path) => valueTargetOf(resource, path)))
      if (depends && !rows) names.push(field.name)
  }
  return names
}
