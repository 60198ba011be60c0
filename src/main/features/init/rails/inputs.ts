import { attributeNamed } from '@shared/attribute'
import { isTextual } from '@shared/field-types'
import { named } from '@shared/resource'
import { type Declaration, leave, type Option } from '../draft'
import {
  type Call,
  callsIn,
  dottedName,
  itemsOf,
  namesOf,
  optionsOf,
  textOf,
  textsOf,
} from '../ruby/tree'
import { setLabel, wordingOf } from './labels'
import { inputOf, nestedOf } from './layouts'
import { firstName, placeOf, type Subject } from './subject'

/** The inputs of an ActiveAdmin form. */

export function relabel(subject: Subject, name: string, label: string): void {
  const usual = attributeNamed(subject.resource, name)?.label
  if (usual !== undefined && usual.toLowerCase() !== label.toLowerCase())
    setLabel(subject, ['fields', name, 'label'], label)
}

export function input(subject: Subject, call: Call, declaration: Declaration): Option {
  const given = firstName(call)
  const options = optionsOf(call)
  if (textOf(options.get('as')) === 'hidden') leave('Its value is set by Ruby code.')
  const option = inputOf(subject, given, declaration)
  const name = String(option.value)
  const place = placeOf(subject, 'fields', name)
  const { draft } = subject.application
  const [label, hint] = ['label', 'hint'].map((key) =>
    wordingOf(subject.application, options.get(key)),
  )
  if (label) relabel(subject, name, label)
  if (hint && draft.get([...place, 'hint']) === undefined) declaration.set([...place, 'hint'], hint)

  const html = options.get('input_html')
  const flags = [
    ...options,
    ...(html?.kind === 'hash'
      ? html.entries.map(([key, value]) => [textOf(key), value] as const)
      : []),
  ]
  const lock = flags.find(
    ([key, value]) =>
      /^(disabled|readonly)$/.test(key ?? '') && !(value.kind === 'boolean' && !value.value),
  )
  if (lock?.[1].kind === 'boolean') declaration.set([...place, 'readonly'], true)
  else if (lock) leave('Ruby code decides whether it can be changed.')

  const collection = options.get('collection')
  const field = named(subject.resource.fields, name)
  const hasChoices =
    (field?.choices ?? subject.enums.has(name)) ? true : draft.get([...place, 'options'])
  const isEvery = /^[A-Z][\w:]*(\.all)?$/.test(dottedName(collection) ?? '') && !field
  if (!collection || hasChoices || isEvery) return option
  const choices =
    collection.kind === 'list' && collection.items.every(({ kind }) => kind === 'text')
      ? textsOf(collection)
      : undefined
  if (choices?.length && field && isTextual(field)) declaration.set([...place, 'options'], choices)
  else declaration.differs('Its choices are worked out by Ruby code, so it is not held to them.')
  return option
}

export function nested(subject: Subject, call: Call, declaration: Declaration): Option {
  const options = optionsOf(call)
  const given = textOf(itemsOf(options.get('for'))[0]) ?? firstName(call)
  const inputs = callsIn(call.block?.body ?? [])
    .filter(({ name }) => name === 'input')
    .flatMap(namesOf)
    .filter((name) => name !== '_destroy')
  return nestedOf(subject, given, declaration, inputs, textOf(options.get('sortable')))
}
