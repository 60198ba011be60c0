import { isMoment, isTextual, isWholeNumber } from '@shared/field-types'
import { isUniqueOn } from '../../../platform/database/catalog/catalog'
import type { FieldModel, ResourceModel } from '../model'
import { isRequired } from './fields'
import { setHash } from './passwords'
import { isUsualStamp } from './stamps'

const CHOICE =
  /(^|_)(status|kind|type|role|level|mode|currency|language|locale|tz|timezone|slug)$|^state$/

/** Makes a resource's fields do what its framework's models would. */
export function applyConventions(resource: ResourceModel): void {
  const { table, behaviour } = resource
  const { framework, timestamps } = behaviour.conventions ?? {}
  for (const field of resource.fields) {
    const { name, column } = field
    const isStamp =
      isMoment(field) &&
      timestamps !== false &&
      (framework?.keepsUp(column) || (timestamps && isUsualStamp(name)))
    const isVersion =
      name === 'lock_version' && isWholeNumber(field) && !column.identity && !column.generated
    if (isVersion) field.behaviour.isVersion = true
    if ((isStamp && field.creatable) || isVersion)
      Object.assign(field, { automatic: true, required: false })
    else if (isRequired(column) && field.creatable) fillIn(resource, field)

    const scheme = column.type.kind === 'text' ? framework?.hashes?.(table, column) : undefined
    if (scheme) setHash(field, { scheme, isGuess: true })
  }
  resource.titleFields = resource.titleFields.filter((field) => !field.behaviour.generated)
}

/** For a column that the database requires, and that the application may fill in by itself. */
function fillIn({ table, key, titleFields, behaviour }: ResourceModel, field: FieldModel): void {
  const { framework } = behaviour.conventions ?? {}
  const { name, column } = field
  if (!framework || table.foreignKeys.some(({ columns }) => columns.includes(name))) return

  const format = isUniqueOn(table, [name]) && framework.generates?.(column, key.join() === name)
  if (format) {
    field.behaviour.generated = format
    field.required = false
    // A key of text may just as well be one that people choose.
    const isGuess = column.type.kind === 'text'
    field.default = { kind: 'expression', expression: `${format}()`, isGuess }
    return
  }
  // The database does not say which text may be blank. What names a record is taken not to.
  const isNaming =
    (titleFields.length === 1 && titleFields.includes(field)) ||
    table.indexes.some(({ unique, columns }) => unique && columns.includes(name))
  // Nor is a choice, whose default is in the application's code.
  const isChoice = CHOICE.test(name) || column.nearlyAlways === 'same'
  if (framework.storesBlankText && isTextual(field) && !isNaming && !isChoice) {
    field.required = false
    field.default = { kind: 'value', value: '', isPreset: true }
  }
}
