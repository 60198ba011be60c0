import { textOf } from '@shared/condition'
import {
  type FieldType,
  fieldTypeSchema,
  isLegible,
  isNumeric,
  isSecret,
  isWholeNumber,
  typeOf,
} from '@shared/field-types'
import { FIELD_LOOKS, type PageKind } from '@shared/presentation'
import { declareHash } from '../defaults/passwords'
import type { FieldOptions } from '../format/field'
import type { WorkspaceOptions } from '../format/workspace'
import type { FieldModel, ResourceModel } from '../model'
import { suggestion } from '../suggestion'
import { lookFor, type PageLook } from './looks'
import { mistake, type Report } from './report'
import { templateOn } from './terms'
import { checkLook, checkValidation } from './fit'

export function fieldTypeNamed(workspace: WorkspaceOptions, name: string): FieldType {
  const known = [...fieldTypeSchema.options, ...Object.keys(workspace.types ?? {})]
  return (
    fieldTypeSchema.safeParse(name).data ??
    mistake(`There is no field type "${name}".${suggestion(name, known)}`)
  )
}

/** What a field is. This comes first, because conditions and templates depend on it. */
export function defineField(
  workspace: WorkspaceOptions,
  resource: ResourceModel,
  field: FieldModel,
  options: FieldOptions,
  report: Report,
): void {
  const { type = options.hash && 'password', options: choices, validate } = options
  if (type !== undefined)
    report.at('type').attempt(() => retype(resource, field, fieldTypeNamed(workspace, type)))
  if (choices) {
    field.choices = Array.isArray(choices) ? choices.map(textOf) : Object.keys(choices)
    field.choiceLabels = Array.isArray(choices) ? undefined : Object.values(choices)
    if (!typeOf(field).isList) field.type = 'enum'
  }

  field.label = options.label ?? field.label
  field.hint = options.hint ?? field.hint
  field.hidden = options.hidden
  field.inline = options.inline
  if (options.hash && (isSecret(field) || options.hash === 'none'))
    declareHash(resource, field, options.hash)
  field.editsText ||= options.parse !== undefined
  field.required ||= Boolean(validate?.presence) && !field.default
  if (options.required === false && field.required && !validate?.presence) {
    field.required = false
    field.behaviour.isOptional = true
  }
  if (options.readonly) Object.assign(field, { creatable: false, updatable: false })

  field.behaviour.parse = options.parse
  field.behaviour.compute = options.compute
  field.behaviour.validate = report.at('validate').attempt(() => {
    if (validate) checkValidation(field, validate)
    return validate
  })
}

function retype(resource: ResourceModel, field: FieldModel, type: FieldType): void {
  if (type === field.type) return
  const { kind, name, ordered } = field.column.type
  const stored =
    kind === 'text' ? 'text' : name === 'bytea' ? 'bytes' : isNumeric(field) && 'number'
  const fits = stored && typeOf({ type }).declarableOn?.includes(stored)
  if (!fits)
    mistake(`${field.name} is a ${field.databaseType}, so it cannot be a field of type ${type}.`)
  if (isSecret({ type }) && resource.key.includes(field.name)) mistake('A key cannot be masked.')

  // Money is a way to show a whole number; it must still be typed and compared as one.
  if (isWholeNumber(field) && !field.computed) return
  field.type = type
  field.sortable = ordered && isLegible(field)
  if (!isSecret(field)) return
  field.files = undefined
  field.default = null
  for (const list of ['titleFields', 'spareTitleFields'] as const)
    resource[list] = resource[list].filter((other) => other !== field)
}

/** How a field is shown on each page. */
export function presentField(
  workspace: WorkspaceOptions,
  resource: ResourceModel,
  field: FieldModel,
  given: FieldOptions,
  report: Report,
): void {
  const type = fieldTypeSchema.safeParse(given.type).data
  const look = field.behaviour.richText ? 'richText' : type && typeOf({ type }).look
  const options = look ? { look, ...given } : given
  function on(page: PageKind): PageLook {
    const found = lookFor(workspace, options, page, FIELD_LOOKS)
    // A decorator's text can be anything.
    if (!found.template && !found.format) checkLook(field, found.look)
    return found
  }
  const pages = report
    .at('look')
    .attempt(() => ({ list: on('list'), show: on('show'), form: on('form') }))
  if (!pages) return

  field.looks = { list: pages.list.look, show: pages.show.look, form: pages.form.look }
  const decorator = ({
    template,
    format,
  }: PageLook): NonNullable<FieldModel['behaviour']['decorators']>['list'] =>
    format ?? (template === undefined ? undefined : templateOn(resource, template))
  field.behaviour.decorators = report
    .at('template')
    .attempt(() => ({ list: decorator(pages.list), show: decorator(pages.show) }))
}
