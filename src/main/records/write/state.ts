import type { Change } from '@shared/contract'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Values } from '../../workspace/format/parts'
import type { FieldModel, ResourceModel } from '../../workspace/model'
import type { Writing } from './pipeline'
import { problemOn } from './validate'

/** A state field changes only through events. A new record may name the initial state, which it gets anyway. */
export function expectStateKept(
  { resource, cause }: Writing,
  changes: Change[],
  before: Values | undefined,
): void {
  for (const { name, value } of changes) {
    const field = named(resource.fields, name)
    if (!field?.behaviour.isState || (cause.kind === 'action' && cause.transition?.to === value))
      continue
    const current = before ? before[name] : field.default?.kind === 'value' && field.default.value
    if (value !== current) throw stateRefusal(resource, field)
  }
}

export function stateRefusal(resource: ResourceModel, field: FieldModel): Refusal {
  const events = resource.states?.events.map(({ name }) => name) ?? []
  const problem = t('changes only through its events')
  return Refusal.ofFields(
    [problemOn(resource, field, events.length > 0 ? `${problem}: ${events.join(', ')}` : problem)],
    'forbidden',
  )
}

export function withoutState({ fields }: ResourceModel, changes: Change[]): Change[] {
  return changes.filter(({ name }) => !named(fields, name)?.behaviour.isState)
}
