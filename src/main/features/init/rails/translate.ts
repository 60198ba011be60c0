import type { Draft } from '../draft'
import { textOf } from '../ruby/tree'
import { settle, type Target } from '../settle'
import type { Sources } from '../sources'
import { wrongDatabase } from '../tables'
import { findRegistrations, translateActiveAdmin } from './active-admin'
import { findDashboards, translateAdministrate } from './administrate'
import { translateAssociation } from './associations'
import { Inflections } from './inflections'
import { translateLabels } from './labels'
import { ASSOCIATION } from './links'
import { Locales } from './locales'
import { declareKeys } from './missing-keys'
import { translateBehaviour, translateOverrides, translateTitle, translateValues } from './model'
import { Models } from './models'
import { inheritDefaultScope, translateScopes } from './scopes'
import { Settings } from './settings'
import { readProgram } from './source-files'
import { type Application, ownMacros, type Subject } from './subject'
import { addSubjects } from './subjects'

export async function translate(sources: Sources, draft: Draft, target: Target): Promise<void> {
  const program = await readProgram(sources, draft)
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
  // A subclass that adds nothing has no resource of its own, and must not name its base's.
  const owners = subjects.filter((one) => subjects.find(({ name }) => name === one.name) === one)
  for (const subject of owners) {
    inheritDefaultScope(subject)
    translateBehaviour(subject)
    translateLabels(subject)
  }
  translateActiveAdmin(application, registrations, resources)
  translateAdministrate(application, dashboards)
  for (const subject of owners) {
    translateOverrides(subject)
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
