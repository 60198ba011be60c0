import { attributeNamed } from '@shared/attribute'
import { isFlag, isSecret } from '@shared/field-types'
import { named } from '@shared/resource'
import type { ActionOptions, InputOptions } from '../format/action'
import type { FieldOptions } from '../format/field'
import type { WorkspaceOptions } from '../format/workspace'
import { wholeResourceOf } from '../guard'
import { labelOf } from '../labels'
import { findField, findResource } from '../lookup'
import type { FieldModel, RelationModel, ResourceModel } from '../model'
import { isUserReference, userValues } from '../user'
import { defineField } from './fields'
import { giveDefault, standaloneField } from './standalone-field'
import { presentRelation } from './relations'
import { mistake, type Report } from './report'
import { applyRules } from './rules'
import { offerServiceOptions } from './service-options'
import { formField } from './terms'

/** An action's form is a resource of its own, so the ordinary fields, selects and rules serve it. */

export interface InputSetting {
  workspace: WorkspaceOptions
  resource: ResourceModel
  /** What the user may see, and so choose from. */
  resources: ResourceModel[]
}

export interface InputForm {
  form: ResourceModel
  /** The inputs that are fields of the record. */
  saved: string[]
}

export function inputFormOf(
  setting: InputSetting,
  action: string,
  input: NonNullable<ActionOptions['input']>,
  report: Report,
): InputForm {
  const { workspace, resource } = setting
  const { table, schema, label, singular, behaviour } = resource
  const form: ResourceModel = {
    ...{
      name: `${resource.name}#${action}`,
      table,
      schema,
      label,
      singular,
      hint: null,
      kind: 'table',
    },
    ...{
      isLinkTable: false,
      key: [],
      fields: [],
      relations: [],
      listColumns: [],
      defaultSort: null,
      searched: [],
    },
    ...{
      can: { create: true, update: false, delete: false },
      readOnlyReason: null,
      estimatedCount: null,
    },
    ...{ identity: { kind: 'position' }, titleFields: [], spareTitleFields: [], actions: [] },
    behaviour: { user: behaviour.user, search: [], actions: [] },
  }
  const entries: [string, InputOptions][] = Array.isArray(input)
    ? input.map((name) => [name, {}])
    : Object.entries(input)
  const saved: string[] = []
  const ruled = new Map<string, FieldOptions>()

  for (const [name, options] of entries) {
    const here = report.at(name)
    const isOwn =
      !options.type &&
      !options.belongsTo &&
      (Array.isArray(input) || attributeNamed(wholeResourceOf(resource), name) !== undefined)
    const { field, relation } = isOwn
      ? ownInput(setting, name, options, here)
      : options.belongsTo === undefined
        ? { field: standaloneField(workspace, form, name, options, here), relation: undefined }
        : recordInput(setting, name, options.belongsTo)
    offerServiceOptions(resource, field, options, action)
    if (isOwn) saved.push(field.name)
    form.fields.push(field)
    if (relation) form.relations.push(relation)

    const fallback = options.default ?? (isFlag(field) && !isOwn ? false : undefined)
    if (fallback !== undefined) giveInputDefault(resource, field, fallback)
    if (options.required === true)
      Object.assign(field, { nullable: false, required: !field.default })
    if (options.required === false) field.required = false
    ruled.set(name, {
      ...options,
      required: typeof options.required === 'boolean' ? undefined : options.required,
    })
  }
  for (const [name, options] of ruled) {
    const relation = named(form.relations, name)
    if (relation) presentRelation(workspace, form, relation, options, report.at(name))
  }
  applyRules(form, {}, ruled, report)
  return { form, saved }
}

interface Input {
  field: FieldModel
  relation: RelationModel | undefined
}

function ownInput(
  { workspace, resource }: InputSetting,
  name: string,
  options: InputOptions,
  report: Report,
): Input {
  const original = settableField(wholeResourceOf(resource), name)
  const field = {
    ...original,
    ...{
      creatable: true,
      hidden: false,
      automatic: false,
      default: null,
      required: !original.nullable,
      editsText: false,
    },
    behaviour: { validate: original.behaviour.validate },
  }
  const { label, hint, options: choices, validate = original.behaviour.validate } = options
  defineField(workspace, resource, field, { label, hint, options: choices, validate }, report)

  const isIt = ({ kind, columns }: RelationModel): boolean =>
    kind === 'belongsTo' && columns.join() === field.name
  const relation = resource.relations.find(isIt)
  if (!relation && wholeResourceOf(resource).relations.some(isIt))
    mistake(`${name} leads to records that cannot be read.`)
  if (relation?.variant || relation?.select?.uses.length)
    mistake(`${name} depends on the record's other fields, so it cannot be an input.`)
  return {
    field,
    relation: relation && {
      ...relation,
      hidden: false,
      behaviour: { ...relation.behaviour, declared: true },
    },
  }
}

function recordInput({ resources }: InputSetting, name: string, belongsTo: string): Input {
  const target = findResource(resources, belongsTo)
  const [key, more] = target.key
  if (key === undefined || more !== undefined)
    mistake(`${target.name} needs a key of one column to be chosen here.`)
  const label = labelOf(name)
  return {
    field: {
      ...findField(target, key),
      ...{
        name,
        label,
        hint: null,
        creatable: true,
        hidden: false,
        default: null,
        nullable: true,
        required: false,
      },
      behaviour: {},
    },
    relation: {
      ...{
        name,
        label,
        kind: 'belongsTo',
        target: target.name,
        resource: target,
        columns: [name],
        targetColumns: [key],
      },
      can: { link: false, unlink: false },
      behaviour: { declared: true },
    },
  }
}

/** A column that an action can give a value. */
export function settableField(resource: ResourceModel, name: string): FieldModel {
  const field = formField(resource, name)
  if (
    field.computed ||
    field.column.generated ||
    field.column.identity ||
    resource.key.includes(field.name)
  )
    mistake(`${name} is a key or is computed, so an action cannot set it.`)
  if (field.behaviour.isState) mistake(`${name} is the state, which only an event's "to" changes.`)
  return field
}

function giveInputDefault(
  resource: ResourceModel,
  field: FieldModel,
  fallback: string | number | boolean,
): void {
  const text = String(fallback)
  if (text.startsWith('$record.')) {
    const origin = findField(wholeResourceOf(resource), text.slice('$record.'.length))
    if (isSecret(origin)) mistake(`${origin.name} is masked, so it cannot be a default.`)
    field.startsFrom = origin.name
  } else if (isUserReference(text)) {
    const [value] = userValues(resource.behaviour.user, text)
    if (value !== undefined) giveDefault(field, value)
  } else giveDefault(field, fallback)
}
