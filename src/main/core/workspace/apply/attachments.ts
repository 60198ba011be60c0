import { attributeNamed } from '@shared/attribute'
import { typeOf } from '@shared/field-types'
import type { FileRules, Size } from '@shared/files'
import { LIMITS } from '@shared/limits'
import type { PageKind } from '@shared/presentation'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { ActionText } from '../defaults/action-text'
import { type ActiveStorage, holdsKeysOf, isReadable } from '../defaults/active-storage'
import { listColumnsOf } from '../defaults/resources'
import type { AttachmentOptions } from '../format/attachment'
import { singularOf, snakeCase } from '../labels'
import { find, findField } from '../lookup'
import type { FieldModel, ResourceModel, Store } from '../model'
import { filesField } from './computed'
import { mistake } from './report'

/** Makes fields hold files: those that a workspace declares, Active Storage's, and bytea columns named like one. */

export interface Stores {
  activeStorage: ActiveStorage | undefined
  actionText?: ActionText
  hasOwnTables: boolean
}

const SIZES: FileRules['sizes'] = {
  list: { width: 28, height: 28, fit: 'cover' },
  show: { width: 148, height: 112 },
  form: { width: 96, height: 72 },
}
const NAMED_LIKE_A_FILE =
  /(^|_)(picture|photo|image|avatar|logo|thumbnail|scan|pdf|attachment|document|file)(_data)?$/

export function addUsualAttachments(resource: ResourceModel, stores: Stores): void {
  if (resource.identity.kind !== 'key') return
  for (const field of resource.fields) {
    const isFile =
      typeOf(field).isBytes &&
      !resource.key.includes(field.name) &&
      NAMED_LIKE_A_FILE.test(snakeCase(field.name))
    if (isFile) attach(resource, field.name, {}, stores)
  }
  for (const { table, recordType, name, many, isGuess } of stores.activeStorage?.found ?? []) {
    if (table !== resource.table || resource.key.length !== 1 || attributeNamed(resource, name))
      continue
    const field = attach(resource, name, { store: 'activeStorage', recordType, many }, stores)
    field.behaviour.found = isGuess ? 'guessed' : 'exactly'
    if (isGuess) field.creatable = field.updatable = false
  }
  if (resource.fields.some(({ files }) => files)) resource.listColumns = listColumnsOf(resource)
}

export function attach(
  resource: ResourceModel,
  name: string,
  options: AttachmentOptions,
  stores: Stores,
): FieldModel {
  const existing = named(resource.fields, name)
  if (resource.identity.kind !== 'key')
    mistake(`${resource.name} has no key, so it can have no attachments.`)
  if (named(resource.relations, name) || (existing && !existing.files && !typeOf(existing).isBytes))
    mistake(`${name} is not a bytea column. Give the attachment a name of its own.`)
  const store = storeOf(resource, existing, options, stores)
  const {
    many = existing?.files?.many ?? false,
    accept,
    list = 'first',
    preview = true,
    variants = {},
    sizes = {},
  } = options
  const most = LIMITS.fileBytes[store.kind]
  const { maxBytes = most } = options
  if (maxBytes > most) mistake(`A file in this store can be at most ${most} bytes.`)
  if (many && store.kind === 'column') mistake('A column holds one file.')
  const known = Object.entries(variants).map(([variant, size]) => ({ name: variant, size }))
  const sizeOn = (page: PageKind): Size => {
    const size = sizes[page] ?? SIZES[page]
    return typeof size === 'string' ? find(known, size, 'There is no variant').size : size
  }
  const withoutPreview = (['list', 'show', 'form'] as const).filter(
    (page) => (typeof preview === 'boolean' ? preview : preview[page]) === false,
  )
  if (list === 'preview' && withoutPreview.includes('list'))
    mistake('With "list: preview" and no preview in lists, a list would show nothing.')
  const files = {
    many,
    maxBytes,
    accept,
    list,
    sizes: { list: sizeOn('list'), show: sizeOn('show'), form: sizeOn('form') },
    ...(withoutPreview.length > 0 && { withoutPreview }),
  }

  const field = existing ?? filesField(resource.table, name)
  if (!existing) resource.fields.push(field)
  field.files = files
  field.behaviour.store = store
  field.behaviour.found = undefined
  if (store.kind === 'column') return field
  const mayStore =
    store.kind === 'backdesk' ||
    [store.blobs, store.attachments].every(
      (table) => table.deletable && table.columns.every(({ insertable }) => insertable),
    )
  field.creatable = mayStore && resource.can.create
  field.updatable = mayStore && resource.can.update
  return field
}

function storeOf(
  resource: ResourceModel,
  existing: FieldModel | undefined,
  options: AttachmentOptions,
  { activeStorage, hasOwnTables }: Stores,
): Store {
  const { nameColumn, typeColumn, store = activeStorage ? 'activeStorage' : 'backdesk' } = options
  if (existing && !existing.computed) {
    if (options.store) mistake(`${existing.name} is a column, so that is where its file is.`)
    for (const column of [nameColumn, typeColumn])
      if (column !== undefined) findField(resource, column)
    return { kind: 'column', nameColumn, typeColumn }
  }
  if (nameColumn ?? typeColumn) mistake('nameColumn and typeColumn are for a bytea column.')
  if (store === 'backdesk')
    return hasOwnTables
      ? { kind: store }
      : mistake('This attachment needs Backdesk’s own tables. Run "backdesk migrate".')
  if (!activeStorage) mistake('This database has no Active Storage tables.')
  if (!isReadable(activeStorage))
    throw new Refusal('forbidden', 'This login cannot read Active Storage’s tables.')
  if (!holdsKeysOf(activeStorage.attachments, resource.table))
    mistake('Active Storage needs a key of one column, of a type that its record_id can hold.')
  const { found, ...tables } = activeStorage
  const usual = modelNameOf(resource)
  const { recordType = found.find(({ table }) => table === resource.table)?.recordType ?? usual } =
    options
  return { kind: store, recordType, ...tables }
}

/** What Rails would call the model of a resource's table. */
export function modelNameOf({ table }: ResourceModel): string {
  return singularOf(table.name).replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())
}
