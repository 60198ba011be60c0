import { attributeNamed } from '@shared/attribute'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { type ActionText, mayReadTexts } from '../defaults/action-text'
import { holdsKeysOf } from '../defaults/active-storage'
import type { FieldOptions } from '../format/field'
import type { FieldModel, ResourceModel } from '../model'
import { modelNameOf } from './attachments'
import { virtualField } from './computed'
import { mistake } from './report'

/** Makes each `has_rich_text` a read-only field of its record, so that it is under that record's policy. */

/** Rails' own name for the association. It serves where an older column still has the plain name. */
const PREFIX = 'rich_text_'

export function addUsualRichTexts(resource: ResourceModel, actionText?: ActionText): void {
  if (!actionText || resource.key.length !== 1) return
  for (const { tableId, recordType, name } of actionText.found) {
    const free = [name, PREFIX + name].find((one) => !attributeNamed(resource, one))
    if (tableId === resource.table.id && free !== undefined)
      resource.fields.push(fieldFor(resource, free, { table: actionText.texts, recordType, name }))
  }
}

/** Returns whether there is a field left for the other options to be about. */
export function declareRichText(
  resource: ResourceModel,
  name: string,
  { actionText: given, sql, compute, attachment }: FieldOptions,
  actionText?: ActionText,
): boolean {
  const isTaken = sql !== undefined || compute || attachment
  // What a workspace declares comes before what is found in the data.
  if (given !== undefined || isTaken)
    resource.fields = resource.fields.filter((one) => one.name !== name || !one.behaviour.richText)
  if (!given) return given === undefined || attributeNamed(resource, name) !== undefined
  if (!actionText) mistake('This database has no action_text_rich_texts.')
  const { texts: table, found } = actionText
  if (!mayReadTexts(table))
    throw new Refusal('forbidden', 'This login cannot read Action Text’s table.')
  if (attributeNamed(resource, name))
    mistake(`${resource.name} already has a ${name}. Call the rich text ${PREFIX}${name}.`)
  if (resource.key.length !== 1 || !holdsKeysOf(table, resource.table))
    mistake('Action Text needs a key of one column, of a type that its record_id can hold.')
  const own = found.filter(({ tableId }) => tableId === resource.table.id)
  const { recordType = own[0]?.recordType ?? modelNameOf(resource) } = given === true ? {} : given
  const stored = name.startsWith(PREFIX) && !named(own, name) ? name.slice(PREFIX.length) : name
  resource.fields.push(fieldFor(resource, name, { table, recordType, name: stored }))
  return true
}

function fieldFor(
  { table }: ResourceModel,
  name: string,
  richText: FieldModel['behaviour']['richText'],
): FieldModel {
  const look = { name: 'richText' as const }
  return {
    ...virtualField(table, name, 'text'),
    type: 'text',
    computed: 'sql',
    large: true,
    sortable: false,
    looks: { list: look, show: look, form: look },
    behaviour: { richText },
  }
}
