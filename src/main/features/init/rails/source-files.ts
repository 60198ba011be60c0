import { basename } from 'node:path/posix'
import type { Draft } from '../draft'
import { parseRuby } from '../ruby/parse'
import { type Program, programOf } from '../ruby/program'
import { callsIn, dottedName, type Ruby } from '../ruby/tree'
import { readSource, type Sources } from '../sources'
import { spelling } from './inflections'

const USUAL = [
  /(^|\/)app\/(models|admin|dashboards|controllers\/\w*admin\w*)\/.*\.rb$/,
  /^config\/(application|routes|routes\/.*|initializers\/.*|environments\/production)\.rb$/,
  /^lib\/(?!tasks\/|templates\/|generators\/).*\.rb$/,
]

/** Parses the usual places, and any other file of app/ that is named after a module which those include. */
export async function readProgram(sources: Sources, draft: Draft): Promise<Program> {
  const files = new Map<string, Ruby[]>()
  let next = sources.files.filter((file) => USUAL.some((pattern) => pattern.test(file)))
  while (next.length > 0) {
    const wanted = new Set<string>()
    for (const file of next) {
      const nodes = (await readSource(sources, file, draft, parseRuby)) ?? []
      files.set(file, nodes)
      for (const { args } of callsIn(nodes).filter(({ name }) =>
        /^(include|prepend|extend)$/.test(name),
      ))
        for (const name of args.flatMap((node) => dottedName(node) ?? []))
          wanted.add(`${spelling(name.replace(/.*::/, ''))}.rb`)
    }
    next = sources.files.filter(
      (file) =>
        /(^|\/)app\//.test(file) && !files.has(file) && wanted.has(spelling(basename(file))),
    )
  }
  return programOf(files)
}
