import { readFile, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml'
import type { z } from 'zod'
import { LIMITS } from '@shared/limits'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { describeProblem, type WorkspaceProblem } from '@shared/status'
import type { Place } from './apply/report'
import { lineInCode } from './code-lines'
import { defineWorkspace, type WorkspaceOptions, workspaceSchema } from './format/workspace'

export type LoadedWorkspace = Loaded<WorkspaceOptions>

export interface Loaded<T> {
  options: T
  problemAt(place: Place, message: string): WorkspaceProblem
}

/** A workspace that cannot be used at all. */
export class BrokenWorkspace extends Refusal {
  constructor(readonly found: WorkspaceProblem[]) {
    super(
      'invalid',
      found.map(describeProblem).join(' '),
      found.map((problem) => ({ field: '', message: describeProblem(problem) })),
    )
  }
}

/** A workspace that is already in memory, and so has no lines. */
export function builtIn(file: string, options: WorkspaceOptions): LoadedWorkspace {
  return {
    options,
    problemAt: (place, message) => ({
      file,
      line: null,
      message: `${place.join('.')}: ${message}`,
    }),
  }
}

export function isCode(file: string): boolean {
  return /\.[cm]?[jt]s$/i.test(file)
}

interface Parsed {
  value: unknown
  lineOf(place: Place): number | null
}

export async function loadWorkspace(file: string): Promise<LoadedWorkspace> {
  const text = await readText(file)
  return isCode(file)
    ? checked(file, await runCode(file, text), workspaceSchema)
    : parseWorkspace(file, text)
}

/** Always as data, whatever it is called. */
export function parseWorkspace(name: string, text: string): LoadedWorkspace {
  if (text.length > LIMITS.workspaceBytes)
    throw broken(name, null, `It is larger than ${LIMITS.workspaceBytes} bytes.`)
  return checked(name, parseData(name, text), workspaceSchema)
}

/** Any other file that people write by hand, with its mistakes placed by line. */
export async function loadDocument<T>(file: string, schema: z.ZodType<T>): Promise<Loaded<T>> {
  return checked(file, parseData(file, await readText(file)), schema)
}

function checked<T>(file: string, { value, lineOf }: Parsed, schema: z.ZodType<T>): Loaded<T> {
  const problemAt = (place: Place, message: string): WorkspaceProblem => ({
    file,
    line: lineOf(place),
    message,
  })
  const parsed = schema.safeParse(value)
  if (parsed.success) return { options: parsed.data, problemAt }
  throw new BrokenWorkspace(
    parsed.error.issues
      .flatMap((issue) => explain(issue, []))
      .map(([place, message]) => problemAt(place, message)),
  )
}

function broken(file: string, line: number | null, message: string): BrokenWorkspace {
  return new BrokenWorkspace([{ file, line, message }])
}

export async function readText(file: string): Promise<string> {
  try {
    if ((await stat(file)).size > LIMITS.workspaceBytes)
      throw new Error(`it is larger than ${LIMITS.workspaceBytes} bytes`)
    const bytes = await readFile(file)
    const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8'
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: 'it does not exist',
      ERR_ENCODING_INVALID_ENCODED_DATA: 'it is not UTF-8; save it in that encoding',
    }
    throw broken(
      file,
      null,
      `The file cannot be read: ${reasons[codeOf(error) ?? ''] ?? messageOf(error)}.`,
    )
  }
}

/** YAML, of which JSON is a part. */
function parseData(file: string, text: string): Parsed {
  const lines = new LineCounter()
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true })
  const [error] = document.errors
  if (error) throw broken(file, lines.linePos(error.pos[0]).line, `${error.message}.`)

  // A number that a double would change, such as 01234 or a 19-digit id, stays as it was written.
  visit(document, {
    Scalar(role, node) {
      // YAML reads the predicate in { null: true } as no key at all.
      if (role === 'key' && node.source === 'null') node.value = 'null'
      if (typeof node.value === 'number' && /^0\d|[\d.]{16}/.test(node.source ?? ''))
        node.value = node.source
    },
  })

  function lineOf(place: Place): number {
    let node: unknown = document.contents
    let offset = 0
    for (const key of place) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined
      const marker = pair?.key ?? (isSeq(node) ? node.items[Number(key)] : undefined)
      if (!isNode(marker)) break
      offset = marker.range?.[0] ?? offset
      node = pair ? pair.value : marker
    }
    return lines.linePos(offset).line
  }

  try {
    return { value: document.toJS() ?? {}, lineOf }
  } catch (failure) {
    throw broken(file, null, `${messageOf(failure)}.`)
  }
}

async function runCode(file: string, text: string): Promise<Parsed> {
  const { createJiti } = await import('jiti')
  const path = resolve(file)
  const jiti = createJiti(path, {
    moduleCache: false,
    fsCache: false,
    virtualModules: { backdesk: { defineWorkspace } },
  })

  try {
    const { default: value } = await jiti.import<{ default?: unknown }>(path)
    if (!/export\s+default|module\.exports|as default/.test(text))
      throw new Error('The file needs `export default defineWorkspace({ … })`.')
    return { value, lineOf: (place) => lineInCode(text, place) }
  } catch (error) {
    const trace = error instanceof Error ? `${error.message}${error.stack}` : ''
    const line = parseInt(trace.split(`${path}:`)[1] ?? '')
    throw broken(file, line || null, messageOf(error).split('\n')[0]?.trim() ?? '')
  }
}

/** Of a union's branches, follows the one whose outer shape fits: its complaints are the useful ones. */
function explain(issue: z.core.$ZodIssue, outer: Place): [Place, string][] {
  const place = [...outer, ...issue.path]
  if (issue.code === 'unrecognized_keys')
    return [[[...place, ...issue.keys.slice(0, 1)], issue.message]]

  const isMisfit = ({ path, code }: z.core.$ZodIssue): boolean =>
    path.length === 0 && (code === 'invalid_type' || code === 'custom')
  const isUnion = issue.code === 'invalid_union' && issue.errors.length > 0
  const fitting = isUnion ? issue.errors.find((branch) => !branch.some(isMisfit)) : undefined
  if (fitting) return fitting.flatMap((inner) => explain(inner, place))

  const message =
    isUnion && issue.message === 'Invalid input'
      ? 'This is none of the forms that the option takes.'
      : issue.message.replace(/\.?$/, '.')
  return [[place, `${place.join('.') || 'The file'}: ${message}`]]
}
