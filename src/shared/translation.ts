/** What `init --from` made of an application's source. */

export const DECLARATION_KINDS = [
  'callback',
  'validation',
  'state',
  'association',
  'enum',
  'scope',
  'model',
  'menu',
  'column',
  'filter',
  'form',
  'action',
  'page',
  'file',
] as const
export type DeclarationKind = (typeof DECLARATION_KINDS)[number]

/** `implied`: the catalog says it already. `partly`: it was written, and differs as its reason says. */
export type Outcome = 'written' | 'implied' | 'partly' | 'left'

export type Counts = Record<Outcome | 'total', number>

export interface Untranslated {
  /** From the application's folder, with forward slashes. */
  file: string
  line: number
  kind: DeclarationKind
  resource: string | null
  text: string
  outcome: 'partly' | 'left'
  reason: string
}

export interface Translation {
  framework: 'rails' | 'prisma'
  /** The workspace, as YAML. */
  text: string
  counts: Counts
  kinds: Partial<Record<DeclarationKind, Counts>>
  untranslated: Untranslated[]
}

export function describeUntranslated({ file, line, text, outcome, reason }: Untranslated): string {
  return `${file}:${line}: ${text}${outcome === 'partly' ? ' (in part)' : ''}. ${reason}`
}

export function describeCounts({ total, written, implied, partly, left }: Counts): string {
  const share = Math.floor((100 * (written + implied)) / Math.max(total, 1))
  return `Of ${total} declarations, ${written + implied} (${share}%) are translated, ${implied} of them by the database alone. Translated in part: ${partly}. Left out: ${left}.`
}
