import type { Condition } from '@shared/condition'
import { named } from '@shared/resource'
import type { ResourceModel } from '../../../core/workspace/model'
import { type Declaration, leave } from '../draft'
import { textOf } from '../ruby/tree'
import { columnOf } from '../tables'
import { type Model, settingOf } from './models'
import { type Application, ownMacros, type Subject } from './subject'

/** Gives each model its resource. A subclass, or a second class on a table, gets one more on that table. */
export function addSubjects(
  application: Application,
  resources: ResourceModel[],
  hasPage: (model: Model) => boolean,
): void {
  const { models, subjects, draft, inflections } = application
  const isNamedAfterTable = (model: Model): boolean =>
    inflections
      .pluralsOf(inflections.underscore(model.name).replaceAll('/', '_'))
      .includes(model.table)
  const concrete = models.all.filter(({ isAbstract }) => !isAbstract)
  const roots = concrete.filter(({ base }) => !base)
  const owners = new Map(
    [...roots, ...roots.filter(isNamedAfterTable)].map((model) => [model.resource, model]),
  )

  for (const model of [...concrete].sort(
    (a, b) => Number(owners.get(b.resource) === b) - Number(owners.get(a.resource) === a),
  )) {
    const { file, line } = model
    const resource = named(resources, model.resource ?? '')
    draft.attempt({ file, line, kind: 'model', text: `class ${model.name}` }, (declaration) => {
      if (!resource)
        leave(
          model.table
            ? `The database has no table ${model.table} that this login can read, so none of the class is translated.`
            : 'Its table is worked out by Ruby code, so none of the class is translated.',
        )
      const subject: Subject = {
        ...{ application, model, resource, name: resource.name },
        ...{
          associations: new Map(),
          enums: new Map(),
          scopes: new Map(),
          predicates: new Map(),
          aliases: new Map(),
        },
      }
      if (owners.get(model.resource) === model) return void subjects.set(model, subject)
      const isEmpty = ownMacros(model).length === 0 && !hasPage(model)
      const own = isEmpty ? subject : another(subject, model.name, resources, declaration)
      subjects.set(model, own)
      if (
        ownMacros(model).some(({ name }) =>
          /^(validat|has_|belongs_to|aasm|state_machine)/.test(name),
        )
      )
        declaration.differs(
          `Its own rules hold in ${own.name}, and not where ${resource.name} shows the same records.`,
        )
    })
  }
}

/** One more resource on a subject's table, named after `className`. */
export function another(
  subject: Subject,
  className: string,
  resources: ResourceModel[],
  declaration: Declaration,
): Subject {
  const { inflections, draft } = subject.application
  const [plural = ''] = inflections.pluralsOf(
    inflections.underscore(className).replace(/\W+/g, '_'),
  )
  let name = plural
  for (let n = 2; named(resources, name) ?? draft.get(['resources', name]); n++)
    name = `${plural}_${n}`
  const options = new Map<string, unknown>([
    ['table', subject.resource.name],
    ['where', new Map(Object.entries(typeCondition(subject) ?? {}))],
  ])
  declaration.set(['resources', name], options)
  return { ...subject, name }
}

function typeCondition({ application, model, resource }: Subject): Condition | undefined {
  const column = textOf(settingOf(model, 'inheritance_column')) ?? 'type'
  if (!model.base || !named(resource.fields, column)) return undefined
  const names = application.models.family(model).map(({ name }) => name)
  return { [columnOf(resource, column).name]: names.length === 1 ? model.name : { in: names } }
}
