import type { Change } from '@shared/contract'
import { type FormState, type RecordState, stateOfRows } from '@shared/presentation'
import { type Key, sameKey } from '@shared/record'
import { allOf } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { leadsBack } from '../workspace/apply/rule-paths'
import type { Values } from '../workspace/format/parts'
import type { FieldModel, RelationModel, ResourceModel, RuleLink } from '../workspace/model'
import { valuesOf } from './context'
import { startingValues } from './field-problems'
import { baseSql } from './policy-sql'
import { readRows, readWhere, referenceIn, ruledFieldsOf, type Stored } from './rule-records'
import { ownerColumnsOf, stateOf, type Surroundings } from './rule-state'

/** The form or save that a nested record is part of. It stands in for the owner as that is stored. */
export interface Owner {
  resource: ResourceModel
  relation: RelationModel
  state: RecordState
  /** On a form. A save has stored them by the time that it writes its nested records. */
  values?: Values
}

/** A record whose rules are to be evaluated. */
export interface Subject {
  key?: Key
  values: Values
  changed?: string[]
  /** What is about to be done to its nested records. */
  nested?: { relation: string; records: { key?: Key; changes: Change[]; remove?: boolean }[] }[]
  owner?: Owner
}

export function isWithin({ owner, relation }: RuleLink, given: Owner | undefined): boolean {
  return (
    given?.resource.table === owner.table &&
    ownerColumnsOf(given.relation).join() === ownerColumnsOf(relation).join()
  )
}

/** Evaluates rules among the records around them. It remembers what it reads, so it must not outlive a write. */
export class RuleReader {
  private readonly records = new Map<string, Promise<Stored[]>>()
  private readonly owners = new Map<string, Promise<(Stored & { state: FormState }) | undefined>>()

  constructor(private readonly run: Run) {}

  async stateOf(resource: ResourceModel, subject: Subject): Promise<FormState> {
    const { values, changed = [], owner } = subject
    const others = (resource.behaviour.owners ?? []).filter(
      (link) => link.does.act && !isWithin(link, owner),
    )
    const [related, ...stored] = await Promise.all([
      this.relatedTo(resource, subject),
      ...others.map(async (link) => {
        const found = await this.ownerOf(link, values)
        return found ? [stateOfRows(found.state, link.relation.name)] : []
      }),
    ])
    const inherited = [...stored.flat(), ...(owner ? [owner.state] : [])]
    return stateOf(this.run, resource, values, changed, { related, inherited })
  }

  /** The stored owner of a record with these values. What its own owners set is stored already, so they are not asked. */
  async ownerOf(
    { owner, relation }: RuleLink,
    values: Values,
  ): Promise<(Stored & { state: FormState }) | undefined> {
    const reference = referenceIn(values, owner, relation)
    if (!reference) return undefined
    return once(this.owners, reference.id, async () => {
      const [found] = await readWhere(this.run, owner, ruledFieldsOf(owner), (source) =>
        allOf([reference.where(source), baseSql(source)]),
      )
      if (!found) return undefined
      const surroundings = { related: await this.relatedTo(owner, found), inherited: [] }
      return { ...found, state: await stateOf(this.run, owner, found.values, [], surroundings) }
    })
  }

  private async relatedTo(
    resource: ResourceModel,
    subject: Subject,
  ): Promise<Surroundings['related']> {
    const found = [...(resource.behaviour.reads ?? [])].map(async ([relation, fields]) => {
      const records =
        relation.kind === 'belongsTo'
          ? this.parentOf(resource, subject, relation, fields)
          : this.rowsOf(resource, subject, relation, fields)
      return [relation, await records] as const
    })
    return new Map(await Promise.all(found))
  }

  private async parentOf(
    resource: ResourceModel,
    { values, owner }: Subject,
    relation: RelationModel,
    fields: FieldModel[],
  ): Promise<Values[]> {
    if (owner?.values && leadsBack(relation, owner.resource, owner.relation)) return [owner.values]
    const reference = referenceIn(values, relation.resource, relation)
    if (!reference) return []
    const found = await once(
      this.records,
      JSON.stringify([resource.name, relation.name, reference.id]),
      () => readWhere(this.run, relation.resource, fields, reference.where),
    )
    return found.map((parent) => parent.values)
  }

  private async rowsOf(
    resource: ResourceModel,
    { key, nested = [] }: Subject,
    relation: RelationModel,
    fields: FieldModel[],
  ): Promise<Values[]> {
    const stored = key?.length
      ? await once(this.records, JSON.stringify([resource.name, relation.name, key]), () =>
          readRows(this.run, resource, key, relation, fields),
        )
      : []
    const edits = nested.flatMap((one) => (one.relation === relation.name ? one.records : []))
    const kept = stored.flatMap((row): Values[] => {
      const edit = edits.find((one) => one.key && sameKey(one.key, row.key))
      return edit?.remove ? [] : [{ ...row.values, ...valuesOf(edit?.changes ?? []) }]
    })
    const added = edits.flatMap((edit) =>
      edit.key ? [] : [{ ...startingValues(relation.resource), ...valuesOf(edit.changes) }],
    )
    return [...kept, ...added]
  }
}

function once<T>(known: Map<string, T>, id: string, make: () => T): T {
  const value = known.get(id) ?? make()
  known.set(id, value)
  return value
}
