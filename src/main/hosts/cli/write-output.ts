import type { DeletePreview } from '@shared/action'
import type { Recorded } from '@shared/history'
import { describeEffect } from '@shared/wording'
import { describeOutcome, type WriteReport } from '@shared/write-report'
import { printJson, printTable, tell } from './output'

/** What the commands that write say about it. */

export interface WriteOptions {
  reason?: string
  dryRun?: boolean
}

export function undoHint({ entry, isUndoable }: Recorded): string {
  return isUndoable && entry ? ` To take it back: backdesk undo ${entry}` : ''
}

/** For the message that asks for --yes. */
export function foretold({ effects, caveats, refusal, instead = [] }: DeletePreview): string {
  return [
    ...effects.map((effect) => `${describeEffect(effect)}.`),
    ...instead,
    ...caveats.notes,
    refusal ?? [],
  ]
    .flat()
    .map((line) => ` ${line}`)
    .join('')
}

function consequencesOf(report: WriteReport | undefined): string {
  return (report?.consequences ?? []).map((effect) => ` ${describeEffect(effect)}.`).join('')
}

/** Scripts depend on this shape, so it is spelt out rather than borrowed from the window's. */
export function effectJson(report: WriteReport | undefined, notes: string[] = []): object {
  const all = [...new Set([...notes, ...(report?.undo.notes ?? [])])]
  return {
    effect: (report?.effect ?? []).map(({ resource, created, updated, deleted }) => ({
      resource,
      created,
      updated,
      deleted,
    })),
    undo: { whole: all.length === 0, notes: all },
  }
}

/** `notes` are about the undo, besides those of the write itself. */
export function printDryRun({ report }: Recorded, json: boolean, notes: string[] = []): void {
  const { effect = [], consequences = [], instead = [], undo } = report ?? {}
  if (json) printJson(effectJson(report, notes))
  else if (effect.length > 0)
    printTable([
      ['resource', 'created', 'updated', 'deleted'],
      ...effect.map(({ resource, created, updated, deleted }) =>
        [resource, created, updated, deleted].map(String),
      ),
    ])
  // These are in no count.
  const unseen = consequences.filter((one) => one.effect === 'orphans' || one.effect === 'unknown')
  for (const line of [...unseen.map((one) => `${describeEffect(one)}.`), ...instead]) tell(line)
  if (json) return
  for (const note of new Set([...notes, ...(undo?.notes ?? [])])) tell(note)
  tell('Dry run, nothing was changed.')
}

/** A warning is printed with --json too. `told` are those that have been already. */
export function tellOutcome(
  done: string,
  recorded: Recorded,
  json: boolean,
  told: string[] = [],
): void {
  const { report, entry } = recorded
  // Where there is no history, every write would say so.
  const notes = entry === undefined ? [] : (report?.undo.notes ?? [])
  for (const note of notes.filter((one) => !told.includes(one))) tell(note)
  if (!json) tell(describeOutcome(done, report) + consequencesOf(report) + undoHint(recorded))
  else for (const line of report?.instead ?? []) tell(line)
}
