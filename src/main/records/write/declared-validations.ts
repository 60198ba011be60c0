import { textOf } from '@shared/condition'
import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import type { FieldProblem } from '@shared/refusal'
import { named } from '@shared/resource'
import { formatProblem } from '@shared/value-format'
import { compareValues } from '../../workspace/evaluate'
import type { Validation } from '../../workspace/format/field'
import type { Values } from '../../workspace/format/parts'
import { awaitWorkspace } from '../../workspace/functions'
import type { FieldModel } from '../../workspace/model'
import { contextFor } from '../context'
import type { Writing } from './pipeline'
import { problemOn } from './validate'
import { itemsOf } from '@shared/array-text'

/** The workspace's validations: of every field of a new record, and of an existing one's changed fields. */
export async function checkDeclared(
  { resource, run }: Writing,
  operation: 'create' | 'update',
  changes: Change[],
  record: Values,
): Promise<FieldProblem[]> {
  const problems: FieldProblem[] = []
  for (const field of resource.fields) {
    const { validate } = field.behaviour
    const value = record[field.name]
    if (!validate || value === undefined || (operation === 'update' && !named(changes, field.name)))
      continue
    // A value of the wrong shape is reported as that, and nothing more.
    if (value !== null && formatProblem(field, value)) continue

    const standard = problemWith(field, validate, value)
    const own = standard
      ? undefined
      : await awaitWorkspace(`${field.name}.validate`, () =>
          validate.with?.(value, record, contextFor(resource, run)),
        )
    if (typeof own === 'string') problems.push({ field: field.name, message: own })
    else if (standard || own === false) {
      const problem = problemOn(resource, field, standard ?? t('is not valid'))
      problems.push({ ...problem, message: validate.message ?? problem.message })
    }
  }
  return problems
}

function problemWith(
  field: FieldModel,
  { presence, length = {}, range = {}, pattern }: Validation,
  value: Value,
): string | undefined {
  const items = field.type === 'array' && value !== null ? itemsOf(value) : undefined
  if (presence && (!value?.trim() || items?.length === 0)) return t('is required')
  if (value === null) return undefined

  if (items && items.length < (length.min ?? 0))
    return t('must have at least {limit} items', { limit: length.min })
  if (items)
    return items.length > (length.max ?? Infinity)
      ? t('can have at most {limit} items', { limit: length.max })
      : undefined

  const size = Array.from(value).length
  if (size < (length.min ?? 0))
    return t('must be at least {limit} characters long', { limit: length.min })
  if (size > (length.max ?? Infinity))
    return t('must be at most {limit} characters long', { limit: length.max })

  const [min, max] = [range.min, range.max].map((limit) =>
    limit === undefined ? undefined : textOf(limit),
  )
  if (min !== undefined && !(compareValues(field, value, min) >= 0))
    return t('must be at least {limit}', { limit: min })
  if (max !== undefined && !(compareValues(field, value, max) <= 0))
    return t('must be at most {limit}', { limit: max })
  return pattern && !new RegExp(pattern, 'u').test(value)
    ? t('must match the pattern {limit}', { limit: pattern })
    : undefined
}
