import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import { SEARCH } from '../../core/workspace/call-model'
import { findField, findResource } from '../../core/workspace/lookup'
import { claimAt } from '../../core/workspace/user'
import { explain } from './answer'
import { requestOf } from './encoding'
import type { ServiceSession } from './services'

/** A longer number has lost digits by the time it is parsed, and would be stored as another. */
const scalar = z
  .union([z.string(), z.number().min(Number.MIN_SAFE_INTEGER).max(Number.MAX_SAFE_INTEGER)])
  .transform(String)

/** A select's options, as its service gives them now. */
export async function serviceOptions(
  { resources, services }: ServiceSession,
  { resource, action, field, search = '' }: Inputs['services.options'],
  signal?: AbortSignal,
): Promise<Outputs['services.options']> {
  const owner = findResource(resources, resource)
  const form = action === undefined ? owner : named(owner.actions, action)?.input
  const source = form && findField(form, field).behaviour.optionsFrom
  if (!source) throw new Refusal('not-found', `${field} has no options from a service.`)
  const { call, items, value = 'value', label = 'label' } = source
  const { service } = call
  const request = requestOf(call, { values: new Map([[SEARCH, search]]) })
  const answer = await services.call(request, { signal })
  if (answer.outcome !== 'done') throw new Refusal('failed', explain(service, answer))
  if (answer.silence)
    throw new Refusal('failed', explain(service, { ...answer, status: undefined }))

  const list = items === undefined ? answer.json : claimAt(answer.json, items)
  const unfit = (): never => {
    throw new Refusal(
      'failed',
      t('The reply of “{service}” is not a list of options, each with its “{value}”.', {
        service,
        value,
      }),
    )
  }
  const options = (Array.isArray(list) ? list : unfit()).map((item: unknown) => {
    const own =
      scalar.safeParse(typeof item === 'object' ? claimAt(item, value) : item).data ?? unfit()
    return { value: own, label: scalar.safeParse(claimAt(item, label)).data ?? own }
  })
  const distinct = [...new Map(options.map((option) => [option.value, option])).values()]
  return {
    options: distinct.slice(0, LIMITS.serviceOptions),
    hasMore: distinct.length > LIMITS.serviceOptions,
  }
}
