import type { Command } from 'commander'
import { Refusal } from '@shared/refusal'
import type { Deliveries } from '@shared/service'
import type { Connected, Context } from './context'
import { printJson, printTable, tell } from './output'

/** `backdesk outbox …`. */
export function addOutboxCommands(program: Command, connected: Connected): void {
  const outbox = program
    .command('outbox')
    .description('list, deliver, retry and discard the calls that follow a commit')
  outbox
    .command('list')
    .description('list the calls that have not been delivered, oldest first')
    .action(() => connected(list))
  outbox
    .command('deliver')
    .description('deliver the calls that are due')
    .action(() =>
      connected(async (context) => report(context, await context.call('outbox.deliver', {}))),
    )
  outbox
    .command('retry')
    .description('try these calls now, or all that have failed')
    .argument('[id...]')
    .action((ids: string[]) =>
      connected(async (context) =>
        report(
          context,
          await context.call('outbox.retry', { ids: ids.length > 0 ? ids : undefined }),
        ),
      ),
    )
  outbox
    .command('discard')
    .description('give these calls up for good')
    .argument('<id...>')
    .action((ids: string[]) =>
      connected(async ({ call, json }) => {
        const discarded = await call('outbox.discard', { ids })
        if (json) printJson({ discarded })
        else tell(`Discarded ${discarded} of ${ids.length}.`)
        if (discarded === 0)
          throw new Refusal('not-found', 'The outbox has no such call that you can see.')
      }),
    )
}

async function list({ call, json }: Context): Promise<void> {
  const { calls, count } = await call('outbox.list', { isAll: true })
  // Scripts depend on this shape, so it is spelt out rather than borrowed from the window's.
  const rows = calls.map(({ id, at, by, name, event, record, attempts, dueAt, problem }) => ({
    ...{ id, at, by, name, event, attempts, dueAt, problem },
    resource: record?.resource ?? null,
    key: record?.key ?? null,
  }))
  if (json) printJson(rows)
  else if (count === 0) tell('The outbox is empty.')
  else
    printTable([
      ['id', 'by', 'call', 'change', 'tries', 'next try', 'problem'],
      ...rows.map(({ id, by, name, event, resource, key, attempts, dueAt, problem }) => [
        ...[id, by, name, [event, resource ?? [], key ?? []].flat().join(' '), String(attempts)],
        ...[dueAt?.replace(/\.\d+/, '') ?? 'on retry', problem ?? ''],
      ]),
    ])
  if (count > calls.length) tell(`These are the oldest ${calls.length} of ${count}.`)
}

async function report({ call, json }: Context, { delivered, failures }: Deliveries): Promise<void> {
  const { count: waiting } = await call('outbox.list', { isAll: true })
  if (json) printJson({ delivered, failed: failures.length, waiting })
  else tell(`Delivered ${delivered}. Still in the outbox: ${waiting}.`)
  if (failures.length > 0) throw Refusal.ofLines('failed', failures)
}
