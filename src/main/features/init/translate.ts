import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import {
  type Counts,
  DECLARATION_KINDS,
  type Translation,
  type Untranslated,
} from '@shared/translation'
import { readCatalog } from '../../platform/database/catalog/catalog'
import type { Database } from '../../platform/database/database'
import type { User } from '../../core/workspace/format/parts'
import { BrokenWorkspace, builtIn, parseWorkspace } from '../../core/workspace/load'
import { type Declaration, Draft } from './draft'
import { build, settle, type Target } from './settle'
import { findSources, type Sources } from './sources'
import { workspaceText } from './workspace-text'

interface Framework {
  name: Translation['framework']
  /** A file that only this framework has. */
  sign: RegExp
  load(): Promise<{ translate(sources: Sources, draft: Draft, target: Target): Promise<void> }>
}

const FRAMEWORKS: Framework[] = [
  { name: 'rails', sign: /^app\/models\/.*\.rb$/, load: () => import('./rails/translate') },
  { name: 'prisma', sign: /\.prisma$/, load: () => import('./prisma/translate') },
]

/** Makes a workspace of the application in `folder`, whose source is parsed and never run. */
export async function translateApplication(
  folder: string,
  database: Database,
  user: User,
): Promise<Translation> {
  const sources = await findSources(folder)
  const framework = FRAMEWORKS.find(({ sign }) => sources.files.some((file) => sign.test(file)))
  if (!framework) throw noApplication(folder, sources)

  const target = { database, user, catalog: await database.read(readCatalog) }
  const draft = new Draft()
  await (await framework.load()).translate(sources, draft, target)
  const { workspace, resources } = await settle(draft, target)

  const counted = draft.declarations.filter(({ declared }) => declared.kind)
  const untranslated = counted
    .flatMap(untranslatedOf)
    // A subclass's resource may itself have been left out.
    .map((one) => (named(resources, one.resource ?? '') ? one : { ...one, resource: null }))
    .sort(byImportance)
  const counts = countsOf(counted)
  const kinds = DECLARATION_KINDS.map(
    (kind) => [kind, countsOf(counted.filter(({ declared }) => declared.kind === kind))] as const,
  )
  const text = workspaceText(workspace, untranslated, counts)

  // What counts is the text, as `check` will read it.
  const { problems } = await build(parseWorkspace('The workspace', text).options, target)
  const { problemAt } = builtIn('The workspace', workspace)
  if (problems.length > 0)
    throw new BrokenWorkspace(problems.map(({ place, message }) => problemAt(place, message)))
  return {
    framework: framework.name,
    text,
    counts,
    kinds: Object.fromEntries(kinds.filter(([, { total }]) => total > 0)),
    untranslated,
  }
}

function noApplication(folder: string, { files }: Sources): Refusal {
  const [inner] = files.flatMap((file) => /^(.+)\/app\/models\/.*\.rb$/.exec(file)?.[1] ?? [])
  return new Refusal(
    'invalid',
    `${folder} has neither a Rails application's app/models nor a .prisma file.${inner ? ` Did you mean its folder ${inner}?` : ''}`,
  )
}

function untranslatedOf({ declared, outcome, reasons }: Declaration): Untranslated[] {
  const { file, line, kind, text, resource = null } = declared
  return kind && (outcome === 'left' || outcome === 'partly')
    ? [{ file, line, kind, resource, text, outcome, reason: [...reasons].join(' ') }]
    : []
}

function byImportance(a: Untranslated, b: Untranslated): number {
  const rank = ({ kind }: Untranslated): number => DECLARATION_KINDS.indexOf(kind)
  return rank(a) - rank(b) || a.file.localeCompare(b.file, 'en') || a.line - b.line
}

function countsOf(declarations: Declaration[]): Counts {
  const counts = { total: declarations.length, written: 0, implied: 0, partly: 0, left: 0 }
  for (const { outcome } of declarations) counts[outcome]++
  return counts
}
