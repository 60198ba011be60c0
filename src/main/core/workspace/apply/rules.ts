import { isSecret } from '@shared/field-types'
import { type Block, namesIn } from '@shared/presentation'
import type { FieldOptions } from '../format/field'
import type { Effects, ResourceOptions } from '../format/resource'
import { findAttribute } from '../lookup'
import type { FieldModel, FormRule, RelationModel, ResourceModel } from '../model'
import { mistake, type Report } from './report'
import { stepOfTarget } from './rule-paths'
import { formConditionOn, formField } from './terms'

/** What an effect acts on: names of the form's own, or with `rows`, of each record of that nested relation. */
export interface Target {
  rows?: RelationModel
  names: string[]
}

/** A section's heading and all that is inside it, or else one field or relation. */
export function targetOf(resource: ResourceModel, name: string): Target {
  const inside = (blocks: Block[]): string[] =>
    blocks.flatMap((block) =>
      typeof block === 'string'
        ? []
        : block.label === name
          ? [name, ...namesIn(block.blocks)]
          : inside(block.blocks),
    )
  const section = inside([...(resource.layouts?.new ?? []), ...(resource.layouts?.edit ?? [])])
  if (section.length > 0) return { names: section }
  const step = stepOfTarget(resource, name)
  return {
    rows: step?.relation,
    names: [findAttribute(step?.relation.resource ?? resource, step?.rest ?? name).name],
  }
}

/** The field that a `set` or a `suggest` gives a value. */
export function valueTargetOf(
  resource: ResourceModel,
  path: string,
): { rows?: RelationModel; field: FieldModel } {
  const step = stepOfTarget(resource, path)
  return {
    rows: step?.relation,
    field: formField(step?.relation.resource ?? resource, step?.rest ?? path),
  }
}

/** Every name that effects act on, other than by giving it a value. */
export function namesActedOn({
  show = [],
  hide = [],
  disable = [],
  require = [],
  text,
  style,
}: Effects): string[] {
  return [...show, ...hide, ...disable, ...require, ...Object.keys({ ...text, ...style })]
}

function checkEffects(resource: ResourceModel, effects: Effects = {}): void {
  const { set = {}, suggest = {} } = effects
  for (const name of namesActedOn(effects)) targetOf(resource, name)
  for (const [path, value] of [...Object.entries(set), ...Object.entries(suggest)]) {
    const { rows, field } = valueTargetOf(resource, path)
    const name = rows ? `${rows.name}.${field.name}` : field.name
    if (rows?.targetColumns.includes(field.name))
      mistake(`${path} ties the nested records to their owner, so a rule cannot give it a value.`)
    if (
      Object.hasOwn(suggest, path) &&
      (field.computed || field.files || field.editsText || isSecret(field))
    )
      mistake(`${path} is not typed in as a plain value, so none can be suggested for it.`)
    if (value !== null)
      formConditionOn(resource, resource.behaviour.user, { [name]: { eq: value } })
  }
}

const SHORTHANDS = [
  ['visible', 'show'],
  ['required', 'require'],
  ['disabled', 'disable'],
] as const

export function applyRules(
  resource: ResourceModel,
  options: ResourceOptions,
  fields: Map<string, FieldOptions>,
  report: Report,
): void {
  function ruleOf(
    when: NonNullable<FieldOptions['visible']>,
    then?: Effects,
    otherwise?: Effects,
  ): FormRule {
    checkEffects(resource, then)
    checkEffects(resource, otherwise)
    const test = typeof when === 'boolean' ? () => when : when
    return {
      when:
        typeof test === 'function'
          ? test
          : formConditionOn(resource, resource.behaviour.user, test),
      then,
      else: otherwise,
    }
  }

  const declared = report
    .at('rules')
    .each(options.rules, (rule) => ruleOf(rule.when, rule.then, rule.else))
  const short = [...fields].flatMap(([name, field]) =>
    SHORTHANDS.flatMap(([option, effect]) => {
      const when = field[option]
      return when === undefined || (when === false && option !== 'visible')
        ? []
        : (report.at('fields', name, option).attempt(() => ruleOf(when, { [effect]: [name] })) ??
            [])
    }),
  )
  resource.behaviour.rules = [...declared, ...short]
  resource.hasRules = resource.behaviour.rules.length > 0
}
