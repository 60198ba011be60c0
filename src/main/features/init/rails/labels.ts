import { attributeNamed } from '@shared/attribute'
import { languageSchema } from '@shared/language'
import { labelOf } from '../../../core/workspace/labels'
import { dottedName, numberOf, optionsOf, type Ruby, soleOf, textOf } from '../ruby/tree'
import type { Model } from './models'
import { type Application, attempt, placeOf, type Subject } from './subject'

/** Labels from the locale files. The default locale gives the labels, and the others their translations. */

export function wordFor({ locales, draft }: Application, keys: string[], usual: string): string {
  const label = locales.text(keys) ?? usual
  for (const language of languageSchema.options) {
    const word = language === locales.usual ? undefined : locales.text(keys, language)
    const place = ['translations', language, label]
    if (word !== undefined && word !== label && draft.get(place) === undefined)
      draft.put(place, word)
  }
  return label
}

/** The keys of a model and of those it inherits from, as Rails tries them. */
export function keysOf(application: Application, model: Model | undefined): string[] {
  if (!model || model.isAbstract) return []
  return [application.inflections.underscore(model.name), ...keysOf(application, model.parent)]
}

function modelKeys(application: Application, model: Model, isPlural: boolean): string[] {
  const key = `activerecord.models.${keysOf(application, model)[0]}`
  return isPlural ? [`${key}.other`] : [`${key}.one`, key]
}

function attributeKeys(application: Application, model: Model, name: string): string[] {
  const own = keysOf(application, model).map((key) => `activerecord.attributes.${key}.${name}`)
  return [...own, `attributes.${name}`].flatMap((key) => [key, `${key}.other`])
}

export function choiceLabelFor(
  { application, model }: Subject,
  column: string,
  name: string,
  scope?: string,
): string {
  const [plural] = application.inflections.pluralsOf(column)
  // Rails has no rule for these. They are the places that its guide and the usual gems use.
  const starts = keysOf(application, model).flatMap((key) => [
    `activerecord.attributes.${key}/${column}.`,
    `activerecord.attributes.${key}/${plural}.`,
    `activerecord.attributes.${key}.${plural}.`,
    `activerecord.attributes.${key}.${column}/`,
    `activerecord.attributes.${key}.${column}.`,
    `activerecord.enums.${key}.${column}.`,
    `activerecord.enums.${key}.${plural}.`,
    `enums.${key}.${column}.`,
    `enumerize.${key}.${column}.`,
  ])
  const all = [...(scope ? [`${scope}.`] : []), ...starts, `enumerize.defaults.${column}.`]
  return wordFor(
    application,
    all.map((start) => start + name),
    labelOf(name),
  )
}

export function translateLabels(subject: Subject): void {
  const { application, model, resource, name } = subject
  const isOwn = name === resource.name
  const label = (place: string[], keys: string[], usual: string): void => {
    const word = wordFor(application, keys, usual)
    if (word !== usual) setLabel(subject, place, word)
  }
  label(['label'], modelKeys(application, model, true), isOwn ? resource.label : labelOf(name))
  label(
    ['singular'],
    modelKeys(application, model, false),
    isOwn ? resource.singular : labelOf(model.name.replaceAll('::', '')),
  )
  if (!isOwn) return

  const keys = new Set(
    resource.relations.flatMap((one) => (one.kind === 'belongsTo' ? one.columns : [])),
  )
  const names = new Map([
    ...resource.fields.flatMap((field) =>
      keys.has(field.name) ? [] : [[field.name, field.name] as const],
    ),
    ...subject.aliases,
    ...[...subject.associations].map(([given, found]) => [given, found.name] as const),
  ])
  for (const [given, own] of names) {
    const usual = attributeNamed(resource, own)?.label ?? labelOf(own)
    const isRenamed = subject.associations.has(given) && given !== own
    const word = wordFor(
      application,
      attributeKeys(application, model, given),
      isRenamed ? labelOf(given) : usual,
    )
    if (word !== usual) setLabel(subject, ['fields', own, 'label'], word)
  }
}

/** The first label that a field is given holds on every page. */
export function setLabel(subject: Subject, place: string[], label: string): void {
  const { file, line } = subject.model
  attempt(subject, undefined, { file, line, text: label }, (declaration) =>
    declaration.set(placeOf(subject, ...place), label),
  )
}

/** The text of a heading or a label: a string, `I18n.t(…)`, or a model's or an attribute's own name. */
export function wordingOf(application: Application, node: Ruby | undefined): string | undefined {
  if (node?.kind === 'block') return wordingOf(application, soleOf(node))
  if (node?.kind === 'text') return node.isSymbol ? labelOf(node.value) : node.value
  if (node?.kind !== 'call') return undefined
  const options = optionsOf(node)
  const [first, isPlural] = [textOf(node.args[0]), (numberOf(options.get('count')) ?? 1) !== 1]
  if (/^(t|translate)$/.test(node.name) && first !== undefined) {
    const key = [textOf(options.get('scope')) ?? [], first].flat().join('.')
    const keys = [key, `${key}.${isPlural ? 'other' : 'one'}`]
    return wordFor(application, keys, labelOf(key.replace(/.*\./, '')))
  }
  if (/^(humanize|titleize|capitalize|to_s)$/.test(node.name))
    return wordingOf(application, node.receiver)

  const [className = ''] = dottedName(node.receiver)?.split('.') ?? []
  const model = application.models.find(className)
  if (model && node.name === 'human_attribute_name' && first !== undefined)
    return wordFor(
      application,
      attributeKeys(application, model, first),
      labelOf(first.replace(/.*[./]/, '')),
    )
  const resource = model && application.subjects.get(model)?.resource
  if (!resource || node.name !== 'human') return undefined
  const usual = isPlural ? resource.label : resource.singular
  return wordFor(application, modelKeys(application, model, isPlural), usual)
}
