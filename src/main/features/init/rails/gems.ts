import { named } from '@shared/resource'
import { singularOf } from '../../../core/workspace/labels'
import { type Declaration, leave } from '../draft'
import { dottedName, itemsOf, namesOf, optionsOf, type Ruby, textOf, textsOf } from '../ruby/tree'
import { settingOf } from './models'
import { fieldOf, firstName, placeOf, type Subject, type Translate } from './subject'
import { devise, securePassword } from './passwords'

/** The macros of Rails and of common gems that are one option, or a few. */

function softDelete(subject: Subject, column: string, declaration: Declaration): void {
  declaration.set(placeOf(subject, 'softDelete'), fieldOf(subject, column).name)
}

const paranoid: Translate = (subject, macro, declaration) => {
  const options = optionsOf(macro)
  if (options.has('sentinel_value') || textOf(options.get('column_type')) === 'string')
    leave('It marks deleted records by a value of its own.')
  const column = textOf(options.get('column')) ?? 'deleted_at'
  softDelete(subject, column, declaration)
}

const include: Translate = (subject, { args }, declaration) => {
  if (dottedName(args[0]) !== 'Discard::Model')
    leave('This module is not in the application’s source.')
  const column = textOf(settingOf(subject.model, 'discard_column')) ?? 'discarded_at'
  softDelete(subject, column, declaration)
  for (const name of ['kept', 'undiscarded', 'discarded'])
    subject.scopes.set(name, { [column]: { null: name !== 'discarded' } })
}

const monetize: Translate = (subject, macro, declaration) => {
  const { resource, application } = subject
  const options = optionsOf(macro)
  for (const column of namesOf(macro).length > 0 ? namesOf(macro) : [firstName(macro)]) {
    const name = textOf(options.get('as')) ?? column.replace(/_(cents|pennies|subunits?)$/, '')
    subject.aliases.set(name, column)
    const fixed = options.get('with_currency')
    const varies =
      !options.has('with_currency') &&
      (options.has('with_model_currency') ||
        [`${name}_currency`, 'currency'].some((one) => named(resource.fields, one)))
    const registered = subject.model.macros.find((one) => one.name === 'register_currency')?.args[0]
    const given = fixed ?? registered ?? application.settings.value('default_currency', /money/)
    const currency = currencyOf(given)
    const format = new Intl.NumberFormat('en', { style: 'currency', currency: currency ?? 'USD' })
    const decimals = format.resolvedOptions().maximumFractionDigits ?? 2
    const place = placeOf(subject, 'fields', fieldOf(subject, column).name)
    declaration.set([...place, 'type'], 'money')
    if (decimals > 0) declaration.set([...place, 'divideBy'], 10 ** decimals)
    if (currency && !varies) declaration.set([...place, 'currency'], currency)
    if (varies || (given && !currency))
      declaration.differs(`Its currency can vary, and is taken to have ${decimals} decimals.`)
    if (options.has('numericality')) declaration.differs('Its numericality is not translated.')
  }
}

function currencyOf(node: Ruby | undefined): string | undefined {
  const code = textOf(
    node?.kind === 'call' && dottedName(node.receiver) === 'Money::Currency' ? node.args[0] : node,
  )
  return code && /^[a-z]{3}$/i.test(code) ? code.toUpperCase() : undefined
}

/** The name that Rails stores for the model, unless it is the one that its table gives. */
function recordTypeOf({ model, resource }: Subject): string | undefined {
  const { name } = model.base ?? model
  const usual = singularOf(resource.table.name).replace(/(?:^|_)(.)/g, (_, letter: string) =>
    letter.toUpperCase(),
  )
  return name === usual ? undefined : name
}

const attached: Translate = (subject, macro, declaration) => {
  const name = firstName(macro)
  if (named(subject.resource.fields, name)?.behaviour.found === 'exactly') return
  declaration.set(placeOf(subject, 'fields', name, 'attachment'), {
    store: 'activeStorage',
    many: macro.name === 'has_many_attached' || undefined,
    recordType: recordTypeOf(subject),
  })
}

/** Text that is typed into these columns would not be what the application can read. */
function readOnly(reason: string, columnsOf: (name: string) => string[]): Translate {
  return (subject, macro, declaration) => {
    for (const name of namesOf(macro).slice(0, macro.name.startsWith('mount') ? 1 : undefined))
      for (const column of columnsOf(name).filter((one) => named(subject.resource.fields, one)))
        declaration.set(placeOf(subject, 'fields', column, 'readonly'), true)
    declaration.differs(reason)
  }
}

const encrypted = readOnly(
  'The application encrypts it, so it is read-only and not decrypted.',
  (name) => [name, `encrypted_${name}`, `encrypted_${name}_iv`, `${name}_ciphertext`],
)
const uploaded = readOnly(
  'Only Active Storage’s files can be opened, so its columns are read-only.',
  (name) => [name, `${name}_file_name`, `${name}_content_type`, `${name}_file_size`],
)

const serialized: Translate = (subject, macro, declaration) => {
  const field = fieldOf(subject, firstName(macro))
  if (field.column.type.kind !== 'text') return
  declaration.set(placeOf(subject, 'fields', field.name, 'readonly'), true)
  declaration.differs('The application serialises it, so its text is read-only.')
}

const friendlyId: Translate = (subject, macro, declaration) => {
  const options = optionsOf(macro)
  const isSlugged = named(subject.resource.fields, 'slug') ?? options.has('slug_column')
  const column = textOf(options.get('slug_column')) ?? (isSlugged ? 'slug' : firstName(macro))
  declaration.set(placeOf(subject, 'slug'), fieldOf(subject, column).name)
  if (isSlugged) declaration.differs('A new record’s slug is not filled in.')
}

const list: Translate = (subject, macro, declaration) => {
  const column = fieldOf(subject, textOf(optionsOf(macro).get('column')) ?? 'position').name
  if (subject.resource.position !== column)
    declaration.set(placeOf(subject, 'list', 'position'), column)
  declaration.differs('Creating or deleting a record does not renumber the others.')
}

const ignoredColumns: Translate = (subject, { args }, declaration) => {
  for (const name of textsOf(args[0]) ?? leave('Its columns are worked out by Ruby code.'))
    if (named(subject.resource.fields, name)?.required === false)
      declaration.set(placeOf(subject, 'fields', name, 'hidden'), true)
}

const primaryKey: Translate = (subject, { args }, declaration) => {
  const key = itemsOf(args[0]).map(
    (node) => fieldOf(subject, textOf(node) ?? leave('Its key is worked out by Ruby code.')).name,
  )
  if (key.join() !== subject.resource.key.join()) declaration.set(placeOf(subject, 'key'), key)
}

const attribute: Translate = () => leave('It gives a column a type or a default in Ruby.')

const richText: Translate = (subject, macro, declaration) => {
  const name = firstName(macro)

  if (named(subject.resource.fields, name)) return
  const recordType = recordTypeOf(subject)
  declaration.set(
    placeOf(subject, 'fields', name, 'actionText'),
    recordType ? { recordType } : true,
  )
}

export const GEMS = new Map<string, Translate>(
  Object.entries({
    acts_as_paranoid: paranoid,
    include,

    prepend: include,
    monetize,
    has_one_attached: attached,
    has_many_attached: attached,
    has_rich_text: richText,
    has_secure_password: securePassword,
    devise,
    encrypts: encrypted,
    attr_encrypted: encrypted,
    has_encrypted: encrypted,
    mount_uploader: uploaded,
    mount_uploaders: uploaded,
    has_attached_file: uploaded,
    serialize: serialized,
    store: serialized,
    friendly_id: friendlyId,
    acts_as_list: list,
    'ignored_columns=': ignoredColumns,
    'primary_key=': primaryKey,
    attribute,
  }),
)
