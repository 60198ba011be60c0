import { wordsOfSql } from '../expression'
import type { ActionStatement, FieldModel, ResourceModel } from '../model'
import { isUserReference, userValues } from '../user'
import { mistake } from './report'
import { formField } from './terms'

/** An action's or a hook's SQL, with its named references turned into numbered parameters. */

const TOKEN =
  /--.*|\/\*[^]*?\*\/|(?<!\w)[eE]'(?:\\[^]|[^'\\])*'|'[^']*'|"[^"]*"|\$\$[^]*?\$\$|(\$\d+|\$keys\b|\$(?:record|previous|input|user|settings)(?:\.[\p{L}\d_]+)+)/gu
const ENDS_TRANSACTION =
  /^(begin|start|commit|end|rollback|abort|savepoint|release|prepare|set|reset|discard)$/

/** `check` refuses the references that `owner` does not have. */
export function numberedStatement(
  given: string,
  owner: 'An action' | 'A hook',
  check: (reference: string) => void,
): ActionStatement {
  const [verb = ''] = wordsOfSql(given)
  if (ENDS_TRANSACTION.test(verb))
    mistake(`${owner} runs inside Backdesk's transaction, so it cannot ${verb.toUpperCase()}.`)
  const references: string[] = []
  const text = given.replace(TOKEN, (token, reference?: string) => {
    if (reference === undefined) return token
    check(reference)
    return `$${references.push(reference)}`
  })
  return { text, references }
}

export function actionStatementOf(
  resource: ResourceModel,
  form: ResourceModel | undefined,
  given: string,
  isCollection: boolean,
): ActionStatement {
  const { text, references } = numberedStatement(given, 'An action', (reference) => {
    const [group = '', name = ''] = reference.slice(1).split(/\.(.*)/)
    if (/^(\d|previous)/.test(group))
      mistake(
        `Name what ${reference} stands for: $keys, $record.NAME, $input.NAME, $user.NAME or $settings.NAME.`,
      )
    if (isCollection && (group === 'keys' || group === 'record'))
      mistake(`An action on the collection has no ${reference}.`)
    if (group === 'keys' && resource.key.length !== 1)
      mistake('$keys needs a key of one column. Use $record.NAME for each of its columns.')
    if (group === 'record' && formField(resource, name).computed) mistake(`${name} is no column.`)
    if (group === 'input') inputField(form, name)
    if (isUserReference(reference)) userValues(resource.behaviour.user, reference)
  })
  const isAimed = references.some((reference) => /^\$(keys|record)/.test(reference))
  if (!isCollection && !isAimed)
    mistake(
      'This SQL uses neither $keys nor $record, so it is not about the chosen records. Add one, or "on: collection".',
    )
  return { text, references }
}

export function inputField(form: ResourceModel | undefined, name: string): FieldModel {
  return form ? formField(form, name) : mistake(`There is no input "${name}".`)
}
