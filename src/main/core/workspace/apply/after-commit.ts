import { named } from '@shared/resource'
import type { CommitCall } from '../call-model'
import type { AfterCommitOptions } from '../format/call'
import type { ResourceOptions } from '../format/resource'
import type { ResourceModel } from '../model'
import { callOf } from './call-terms'
import { EVERY_OPERATION, withhold } from './needed'
import { mistake, type Report } from './report'
import { conditionOn } from './terms'

/** What a row of the outbox knows of its change. */
export const CHANGE_TERMS = { event: '$event', key: '$key', by: '$by' }

/** A resource's calls after a commit. Only the whole resource has them, as with its other hooks. */
export function applyAfterCommit(
  resource: ResourceModel,
  { hooks }: ResourceOptions,
  report: Report,
): void {
  const given = hooks?.afterCommit
  if (!given || resource.behaviour.guard) return
  const calls: CommitCall[] = []
  for (const [index, options] of [given].flat().entries()) {
    const here = report.at('hooks', 'afterCommit', ...(Array.isArray(given) ? [index] : []))
    here.attempt(() => {
      const { name = options.http.service } = options
      if (named(calls, name)) mistake(`Two calls are named "${name}". Give each its own name.`)
      calls.push(commitCallOf(resource, name, options, here))
    })
  }
  resource.behaviour.afterCommit = calls
  // A change that went ahead would never be called about.
  if (calls.length < [given].flat().length) withhold(resource, EVERY_OPERATION, 'afterCommit')
}

function commitCallOf(
  resource: ResourceModel,
  name: string,
  { http, on, when }: AfterCommitOptions,
  report: Report,
): CommitCall {
  if (resource.identity.kind !== 'key')
    mistake(`${resource.name} has no key, so a call cannot say which record changed.`)
  const vocabulary = {
    resource,
    user: resource.behaviour.user,
    others: Object.values(CHANGE_TERMS),
    whyNoUser:
      'Another desk may deliver this call, so it has no $user. $by is who made the change.',
  }
  const call = report
    .at('http')
    .attempt(() => callOf(http, vocabulary, { resource: resource.name, ...CHANGE_TERMS }))
  const read = call?.terms.find(({ path, keyPart }) => path !== undefined && keyPart === undefined)
  const events = on && [on].flat()
  if (read && events?.includes('delete'))
    mistake(
      `Values are read when the call is delivered, and a deleted record has only its key. Leave ${read.path} out, or give delete a call of its own.`,
    )
  return {
    name,
    on: events ?? (call && !read ? ['create', 'update', 'delete'] : ['create', 'update']),
    when: when && conditionOn(resource, when),
    call,
  }
}
