import type { Draft } from '../draft'
import { parseRuby } from '../ruby/parse'
import { programOf } from '../ruby/program'
import { type Ruby, textOf } from '../ruby/tree'
import { settle, type Target } from '../settle'
import { readSource, type Sources } from '../sources'
import { wrongDatabase } from '../tables'
import { findRegistrations, translateActiveAdmin } from './active-admin'
import { findDashboards, translateAdministrate } from './administrate'
import { translateAssociation } from './associations'
import { Inflections } from './inflections'
import { translateLabels } from './labels'
import { ASSOCIATION } from './links'
import { Locales } from './locales'
import { declareKeys } from './missing-keys'
import { translateBehaviour, translateTitle, translateValues } from './model'
import { Models } from './models'
import { translateScopes } from './scopes'
import { Settings } from './settings'
import { type Application, ownMacros, type Subject } from './subject'
import { addSubjects } from './subjects'

/** Concerns may be in lib too. */
const RUBY =
  /(^|\/)app\/(models|admin|dashboards|concerns|lib|controllers\/\w*admin\w*)\/.*\.rb$|^config\/(application|routes|routes\/.*|initializers\/.*|environments\/production)\.rb$|^lib\/(?!tasks\/|templates\/|generators\/).*\.rb$/

export async function translate(sources: Sources, draft: Draft, target: Target): Promise<void> {
  const files = new Map<string, Ruby[]>()
  for (const file of sources.files.filter((one) => RUBY.test(one)))
    files.set(file, (await readSource(sources, file, draft, parseRuby)) ?? [])
  const program = programOf(files)
  const settings = new Settings(program)
  const inflections = new Inflections(settings)
  const locales = new Locales(textOf(settings.value('default_locale')) ?? 'en')
  await locales.read(sources, draft)

  const bare = await settle(draft, target)
  const models = new Models(program, settings, inflections, bare.resources)
  if (!models.all.some(({ resource }) => resource))
    throw wrongDatabase(models.all.filter(({ isAbstract }) => !isAbstract).length)
  const application: Application = {
    draft,
    program,
    settings,
    inflections,
    locales,
    models,
    subjects: new Map(),
  }
  const keys = declareKeys(application, bare.resources)
  const { resources } = await settle(draft, target)

  const [registrations, dashboards] = [findRegistrations(application), findDashboards(application)]
  const pages = [...registrations, ...dashboards]
  addSubjects(application, resources, (model) => pages.some((page) => page.model === model))
  const subjects = [...application.subjects.values()]
  for (const subject of subjects) {
    inherit(subject)
    for (const macro of ownMacros(subject.model).filter(({ name }) => ASSOCIATION.test(name)))
      translateAssociation(subject, macro, keys.get(subject.model)?.get(macro))
    translateValues(subject)
  }
  for (const subject of subjects) {
    translateBehaviour(subject)
    translateLabels(subject)
  }
  translateActiveAdmin(application, registrations, resources)
  translateAdministrate(application, dashboards)
  for (const subject of subjects) {
    translateTitle(subject)
    const scopes = ownMacros(subject.model).filter(({ name }) => name === 'scope')
    translateScopes(subject, scopes, pages.length === 0)
  }
}

function inherit(subject: Subject): void {
  const { base } = subject.model
  const from = base && subject.application.subjects.get(base)
  if (!from) return
  subject.associations = new Map(from.associations)
  subject.enums = new Map(from.enums)
  subject.scopes = new Map(from.scopes)
  subject.predicates = new Map(from.predicates)
  subject.aliases = new Map(from.aliases)
}
