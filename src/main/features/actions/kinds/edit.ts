import type { Change } from '@shared/contract/parts'
import { complaint, t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { isBatchEditable, named } from '@shared/resource'
import { problemOn } from '../../../core/records/field-problems'
import { checkForm, type Writing } from '../../../core/records/write'
import { findField } from '../../../core/workspace/lookup'
import { applying, type Perform } from '../perform'
import { type ActionRunner, inDatabase } from './runner'

export const editRunner: ActionRunner = inDatabase(async (writing, _, given) => ({
  perform: await editing(writing, given),
}))

async function editing(writing: Writing, given: Change[]): Promise<Perform> {
  const { permittedResource } = writing
  if (given.length === 0) throw new Refusal('invalid', t('Choose a field to change.'))
  // The values are checked once, up front, so that an error is not blamed on the first record. Checks that need a record come later.
  const form = {
    ...permittedResource,
    hasRules: false,
    fields: permittedResource.fields.map(({ behaviour, ...field }) => ({
      ...field,
      behaviour: {
        ...behaviour,
        validate: behaviour.validate && { ...behaviour.validate, with: undefined },
      },
    })),
    relations: permittedResource.relations.filter(
      ({ columns, variant, select }) =>
        !variant && !select?.uses.length && columns.every((name) => named(given, name)),
    ),
  }
  const changes = (await checkForm(writing, form, 'update', given)).map(({ name, value }) => ({
    name,
    value,
  }))
  const unfit = changes
    .map(({ name }) => findField(permittedResource, name))
    .filter((field) => !isBatchEditable(permittedResource, field))
  if (unfit.length > 0)
    throw Refusal.ofFields(
      unfit.map((field) =>
        problemOn(permittedResource, field, complaint('{subject} cannot be changed in a batch.')),
      ),
    )
  return applying(writing, (key) => ({ operation: 'update', key, changes }))
}
