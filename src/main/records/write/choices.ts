import type { Change, LinkChange } from '@shared/contract'
import { t } from '@shared/language'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { type Sql, sql } from '../../database/sql'
import type { Values } from '../../workspace/format/parts'
import type { RelationModel } from '../../workspace/model'
import { hasKey } from '../identity'
import { hasValues, offeredSql } from '../read/options'
import { from, type Source, sourceOf } from '../source'
import type { Writing } from './pipeline'

/** Checks that a chosen record is one that its select would have offered. */
export async function checkChoices(
  { run, resource }: Writing,
  changes: Change[],
  links: LinkChange[],
  record: Values,
): Promise<void> {
  const checks = resource.relations.filter(isChecked).flatMap((relation) => {
    const target = sourceOf(relation.resource)
    const field = relation.link ? relation.name : (relation.columns[0] ?? '')
    const message = t('{field} must be one of the records that its list offers.', {
      field: relation.variant?.label ?? relation.label,
    })

    return choicesOf(relation, target, changes, links, record).map(
      async (isChosen): Promise<FieldProblem[]> => {
        const { count } = await run(
          sql`select from ${from(target)} where ${isChosen} and ${offeredSql(target, relation, record)} limit 1`,
        )
        return count === 0 ? [{ field, message }] : []
      },
    )
  })
  const problems = (await Promise.all(checks)).flat()
  if (problems.length > 0) throw Refusal.ofFields(problems)
}

/** Otherwise the foreign key is check enough. */
export function isChecked({ behaviour, resource }: RelationModel): boolean {
  return Boolean(behaviour.declared || behaviour.selects || resource.behaviour.where)
}

/** A choice is checked when it changes, and when a value that its scope depends on does. */
function choicesOf(
  relation: RelationModel,
  target: Source,
  changes: Change[],
  links: LinkChange[],
  record: Values,
): Sql[] {
  const { kind, name, columns, targetColumns, variant, select } = relation
  if (kind !== 'belongsTo')
    return links.flatMap((link) =>
      link.relation === name ? link.add.map((key) => hasKey(target, key)) : [],
    )

  const values = columns.map((column) => record[column] ?? null)
  const isAffected = [
    ...columns,
    ...(variant ? [variant.column] : []),
    ...(select?.uses ?? []),
  ].some((column) => named(changes, column))
  const isSet = !values.includes(null) && (!variant || record[variant.column] === variant.value)
  return isAffected && isSet ? [hasValues(target, targetColumns, values)] : []
}
