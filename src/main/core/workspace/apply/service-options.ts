import { isNumeric, isTextual } from '@shared/field-types'
import { SEARCH } from '../call-model'
import type { FieldOptions } from '../format/field'
import type { FieldModel, ResourceModel } from '../model'
import { callOf } from './call-terms'
import { mistake } from './report'

/** Makes a field a select whose options a service gives. `action` is set for one of its inputs. */
export function offerServiceOptions(
  resource: ResourceModel,
  field: FieldModel,
  { optionsFrom, options }: Pick<FieldOptions, 'optionsFrom' | 'options'>,
  action?: string,
): void {
  if (!optionsFrom) return
  if (options) mistake('A field takes options or optionsFrom, not both.')
  if (!isTextual(field) && !isNumeric(field))
    mistake(`A service’s options are for text or a number, and ${field.name} is neither.`)
  const { service, path, ...keys } = optionsFrom
  const { user } = resource.behaviour
  const call = callOf({ service, path, method: 'GET' }, { user, others: [SEARCH] })
  const isSearched = call.terms.some(({ reference }) => reference === SEARCH)
  field.behaviour.optionsFrom = { ...keys, call }
  field.optionsFrom = { resource: resource.name, action, field: field.name, isSearched }
}
