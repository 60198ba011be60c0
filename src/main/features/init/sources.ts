import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { type Draft, leave } from './draft'

/** The files of an application that may say something about its data. */
export interface Sources {
  folder: string
  /** From `folder`, with forward slashes, in order. */
  files: string[]
}

const MOST_ENTRIES = 100_000
const MOST_BYTES = 2_000_000

/** What is installed, built or only for tests. Under app/ and config/ these are ordinary names. */
const SKIPPED =
  /^(vendor|tmp|log|spec|test|tests|fixtures|public|storage|coverage|dist|build|generated)$/

/** Links are not followed, so nothing outside the folder is read. */
export async function findSources(path: string): Promise<Sources> {
  const found = await stat(path).catch((error: unknown) => {
    const reason = codeOf(error) === 'ENOENT' ? 'it does not exist' : messageOf(error)
    throw new Refusal('invalid', `${path} cannot be read: ${reason}.`)
  })
  if (!found.isDirectory()) return { folder: dirname(path), files: [basename(path)] }

  const files: string[] = []
  let entries = 0
  async function walk(inner: string): Promise<void> {
    const children = await readdir(join(path, inner), { withFileTypes: true }).catch(
      (error: unknown) => {
        // A database's data folder, say, is often closed to its developer.
        if (inner && !isSource(inner)) return []
        throw new Refusal('invalid', `${join(path, inner)} cannot be read: ${messageOf(error)}.`)
      },
    )
    entries += children.length
    if (entries > MOST_ENTRIES)
      throw new Refusal(
        'invalid',
        `${path} holds more than ${MOST_ENTRIES} files. Name the application's own folder.`,
      )
    for (const child of children) {
      const { name } = child
      if (child.isFile() && /\.(rb|ya?ml|prisma)$/.test(name)) files.push(inner + name)
      const isSkipped = /^\.|^node_modules$/.test(name) || (SKIPPED.test(name) && !isSource(inner))
      if (child.isDirectory() && !isSkipped) await walk(`${inner}${name}/`)
    }
  }
  await walk('')
  return { folder: path, files: files.sort() }
}

function isSource(folder: string): boolean {
  return /(^|\/)(app|config)\//.test(folder)
}

/** A file that cannot be read or parsed is listed, and the others are still translated. */
export async function readSource<T>(
  { folder }: Sources,
  file: string,
  draft: Draft,
  parse: (bytes: Buffer) => T | Promise<T>,
): Promise<T | undefined> {
  try {
    if ((await stat(join(folder, file))).size > MOST_BYTES)
      throw new Error(`It is larger than ${MOST_BYTES} bytes`)
    return await parse(await readFile(join(folder, file)))
  } catch (error) {
    const line = error instanceof Unparsable ? error.line : 1
    const [reason = ''] = messageOf(error).split('\n')
    draft.attempt({ file, line, kind: 'file', text: 'The whole file' }, () =>
      leave(`It cannot be read: ${reason.slice(0, 120).replace(/[.:]$/, '')}.`),
    )
    return undefined
  }
}

export class Unparsable extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message)
  }
}
