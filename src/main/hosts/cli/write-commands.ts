import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { describeEffect } from '@shared/wording'
import { findResource } from '../../workspace/lookup'
import { undoHint } from './action-commands'
import { parseChanges, UsageError } from './arguments'
import type { Context } from './context'
import { printJson, printRecord, tell } from './output'
import { recordNamed } from './read-commands'

export interface ChangeOptions {
  set?: string[]
  null?: string[]
  reason?: string
}

export async function create(
  { call, resources, json }: Context,
  name: string,
  options: ChangeOptions,
): Promise<void> {
  const resource = findResource(resources, name)
  const changes = parseChanges(resource, options.set ?? [], options.null ?? [])
  const row = await call('records.create', { resource: name, changes, reason: options.reason })
  printRecord(resource, row, json)
  if (!json) tell(`Created ${row.title}.`)
}

export async function update(
  context: Context,
  name: string,
  key: Key,
  options: ChangeOptions,
): Promise<void> {
  const { call, resources, json } = context
  const resource = findResource(resources, name)
  const changes = parseChanges(resource, options.set ?? [], options.null ?? [])
  if (changes.length === 0) throw new UsageError('Say what to change, with --set or --null.')
  const found = await recordNamed(context, name, key)
  const row = await call('records.update', {
    resource: name,
    key: found.key,
    changes,
    reason: options.reason,
  })
  printRecord(resource, row, json)
  if (!json) tell(`Saved ${row.title}.`)
}

export async function remove(
  { call, json }: Context,
  resource: string,
  given: Key,
  { yes, reason }: { yes?: boolean; reason?: string },
): Promise<void> {
  const { key, title } = await call('records.show', { resource, key: given })
  const effects = await call('records.previewDelete', { resource, key })
  const consequences = effects.map((effect) => ` ${describeEffect(effect)}.`).join('')
  const { notes } = await call('records.caveats', { resource })
  if (!yes)
    throw new UsageError(
      [`Nothing was deleted. Add --yes to delete ${title}.${consequences}`, ...notes].join(' '),
    )

  const recorded = await call('records.delete', { resource, key, reason }).catch(
    (error: unknown) => {
      const blockers = effects.filter(({ effect }) => effect === 'blocks').map(describeEffect)
      const isBlocked = Refusal.from(error).kind === 'invalid' && blockers.length > 0
      throw isBlocked
        ? new Refusal('invalid', `${title} cannot be deleted. ${blockers.join('. ')}.`)
        : error
    },
  )
  if (json) printJson({ key, title })
  else tell(`Deleted ${title}.${consequences}${undoHint(recorded)}`)
}
