import { copyFile, rm } from 'node:fs/promises'
import { pipeline } from 'node:stream/promises'
import type { Delivery } from '@shared/export'
import { t } from '@shared/language'
import { messageOf } from '@shared/refusal'
import { urlOf } from '@shared/service'
import { fileWriter } from '../../../platform/storage/file-writer'
import { deliver } from '../../attachments/deliver'
import { describeSkips, type Skip } from '../choose'
import type { Ran, Running } from '../running'
import type { MadeCall, MadeCalls } from './make'
import type { CallPlan } from './plan'
import { refusalOf, replyOf } from './reply'

/** From what each call came to, to what the user is told. It throws only if no call is known to be done. */
export async function resultOf(running: Running, plan: CallPlan, calls: MadeCalls): Promise<Ran> {
  try {
    return await summarise(running, plan, calls)
  } finally {
    const paths = calls.made.flatMap(({ filePath }) => filePath ?? [])
    await Promise.allSettled(paths.map((path) => rm(path, { force: true })))
  }
}

async function summarise(
  running: Running,
  plan: CallPlan,
  { made, isUnrecorded }: MadeCalls,
): Promise<Ran> {
  const { session, resource, action } = running
  const done = made.filter(({ answer }) => answer.outcome === 'done')
  const failed = made.filter(({ answer }) => answer.outcome !== 'done')
  const unknown = failed.filter(({ answer }) => answer.outcome === 'unknown')
  const [worst] = [...unknown, ...failed]
  if (worst && done.length === 0) throw refusalOf(worst, action.input)

  const left = failed.flatMap((call): Skip[] => {
    const { kind, message: why } = refusalOf(call, action.input)
    return call.keys.map((key) => ({ key, kind, why }))
  })
  const skips = [...left, ...plan.skips]
  const skipped = await session.database
    .read((run) => describeSkips(run, resource, skips))
    .catch(() => ({ count: skips.length, records: [] }))

  const warnings: string[] = []
  if (isUnrecorded)
    warnings.push(t('The outcome could not be recorded, so the history says that it is unknown.'))
  if (done.some(({ answer }) => answer.silence))
    warnings.push(t('It was done, but the reply was too large, cut off or not valid JSON.'))
  const file = await deliverFiles(running, done).catch(
    (error: unknown) => void warnings.push(messageOf(error)),
  )

  // What one of many calls says is not about the batch.
  const [only] = made.length === 1 ? done : []
  const { message = failed.length === 0 ? action.behaviour.message : undefined, open } = only
    ? replyOf(only)
    : {}
  const url = urlOf(open)
  const isPage = url && /^https?:$/.test(url.protocol)
  if (open && !isPage)
    warnings.push(t('The reply names a page that is no full web address, so it is not opened.'))
  const keys = done.flatMap((call) => call.keys)
  return {
    ...{ count: keys.length, keys, input: plan.input, skipped, message, file },
    isUndoable: false,
    open: isPage ? { kind: 'url', url: url.href } : undefined,
    warnings: warnings.length > 0 ? warnings : undefined,
    isCutShort: unknown.length > 0 || (failed.length > 0 && !action.isPartial) || undefined,
  }
}

/** A batch's files come as one ZIP file. */
async function deliverFiles(
  { session, action, host }: Running,
  done: MadeCall[],
): Promise<Delivery | undefined> {
  const files = done.flatMap(({ filePath: path, answer: { fileName: name } }) =>
    path && name ? { path, name } : [],
  )
  const [first, second] = files
  if (!first) return undefined
  if (!second)
    return deliver(session.files, host, first.name, (target) => copyFile(first.path, target))

  const { ZipFile } = await import('yazl')
  const isRepeated = new Set(files.map(({ name }) => name.toLowerCase())).size < files.length
  return deliver(session.files, host, `${action.name}.zip`, (target) => {
    const zip = new ZipFile()
    for (const [index, { path, name }] of files.entries())
      zip.addFile(path, isRepeated ? `${index + 1}-${name}` : name)
    zip.end()
    return pipeline(zip.outputStream, fileWriter(target, { mode: 0o600 }))
  })
}
