import { textOf } from '@shared/condition'
import {
  isAboutOneRecord,
  KEYS,
  usesKeys,
  type CallModel,
  type OpenModel,
  type Term,
} from '../call-model'
import type { ActionOptions } from '../format/action'
import type { HttpOptions, OpenOptions } from '../format/call'
import { wholeResourceOf } from '../guard'
import { find, findResource } from '../lookup'
import type { ResourceModel } from '../model'
import type { InputSetting } from './action-input'
import { addressTemplateOf, callOf, isTerm, termOf, termsIn, type Vocabulary } from './call-terms'
import { mistake } from './report'
import { formField } from './terms'

/** An action's `http`, `url` and `open`. */

function vocabularyOf(
  resource: ResourceModel,
  form: ResourceModel | undefined,
  isCollection: boolean,
): Vocabulary {
  const { user } = resource.behaviour
  return isCollection ? { user, form, others: [] } : { user, form, resource, others: [KEYS] }
}

/** Like an action's SQL, it may use fields that the role hides: they go to the application, and not to the user. */
export function actionCallOf(
  { resource }: InputSetting,
  form: ResourceModel | undefined,
  http: HttpOptions,
  isCollection: boolean,
): CallModel {
  const inputs = (form?.fields ?? []).map(({ name }) => [name, `$input.${name}`])
  const vocabulary = vocabularyOf(wholeResourceOf(resource), form, isCollection)
  const call = callOf(http, vocabulary, Object.fromEntries(inputs))
  if (usesKeys(call.terms) && isAboutOneRecord(call.terms))
    mistake(
      '$keys makes one call for all the records, so that call cannot use one record’s fields.',
    )
  return call
}

/** The user gets to see where it leads, so this can use only what their role shows them. */
export function openingOf(
  setting: InputSetting,
  form: ResourceModel | undefined,
  { url, open }: Pick<ActionOptions, 'url' | 'open'>,
  isCollection: boolean,
): OpenModel | undefined {
  const vocabulary = vocabularyOf(setting.resource, form, isCollection)
  if (url === undefined) return open && pageOf(setting, spelledOut(setting, open), vocabulary)
  if (open) mistake('An action takes url or open, not both.')
  if (!/^(https?:\/\/|mailto:|\{)/i.test(url))
    mistake('A url starts with https://, http:// or mailto:, or with a {field} that does.')
  const template = addressTemplateOf(url, vocabulary)
  return { kind: 'url', url: template, terms: termsIn(template) }
}

type Page = Exclude<OpenOptions, string>

function spelledOut({ resource: { name, key } }: InputSetting, open: OpenOptions): Page {
  if (typeof open === 'object') return open
  const where = Object.fromEntries(key.map((part) => [part, `$record.${part}`]))
  return open === 'list' ? { list: name } : { record: name, where }
}

function pageOf({ resources }: InputSetting, page: Page, vocabulary: Vocabulary): OpenModel {
  const { scope, format } = page
  const [kind, other] = (['record', 'list', 'download'] as const).filter((one) => page[one])
  if (!kind || other) mistake('Say what to open with one of record, list and download.')
  const target = findResource(resources, page[kind] ?? '')
  if (format && kind !== 'download') mistake('Only a download has a format.')
  if (scope !== undefined) find(target.scopes ?? [], scope, `${target.name} has no scope`)
  const where = Object.entries(page.where ?? {}).map(([name, value]): [string, Term] => [
    formField(target, name).name,
    isTerm(value) ? termOf(value, vocabulary) : { reference: name, fixed: textOf(value) },
  ])
  if (kind === 'record' && where.length === 0) mistake('Say which record to open, with where.')
  const terms = where.map(([, term]) => term)
  return { kind, resource: target.name, scope, format, where, terms }
}
