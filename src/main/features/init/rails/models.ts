import type { ResourceModel } from '../../../core/workspace/model'
import type { Source } from '../draft'
import { valueOf } from '../ruby/constants'
import { lookUp, nestingOf, type Program } from '../ruby/program'
import { dottedName, isFalse, isTrue, type Ruby, soleOf, textOf } from '../ruby/tree'
import { resourceOn } from '../tables'
import { type Inflections, spelling } from './inflections'
import { type Body, bodyOf } from './macros'
import type { Settings } from './settings'

/** An Active Record class. Its macros and methods include what it inherits. */
export interface Model extends Body, Source {
  name: string
  isAbstract: boolean
  /** The class that it shares its table with, under single-table inheritance. */
  base?: Model
  parent?: Model
  /** The table that Rails would look for. */
  table: string
  /** Undefined if the database has no such table. */
  resource?: string
}

/** Where the application does not have these in its own source. */
const ROOTS = /^(ActiveRecord::Base|ApplicationRecord)$/

export class Models {
  private readonly byName = new Map<string, Model | undefined>()
  private readonly bySpelling = new Map<string, Model>()
  /** Parents before their subclasses. */
  readonly all: Model[] = []

  constructor(
    private readonly program: Program,
    private readonly settings: Settings,
    private readonly inflections: Inflections,
    private readonly resources: ResourceModel[],
  ) {
    for (const [name, openings] of program.classes)
      if (openings.some(({ file }) => /(^|\/)app\/models\//.test(file))) this.read(name)
  }

  /** As Rails looks for an association's class: inside the model that names it, and then outwards. */
  find(name: string, from?: Model): Model | undefined {
    const nesting = from ? nestingOf(from.name).map(spelling) : []
    return this.bySpelling.get(lookUp(this.bySpelling, spelling(name), nesting) ?? '')
  }

  /** The model and the classes that inherit from it. */
  family(model: Model): Model[] {
    const isIn = (one?: Model): boolean => one !== undefined && (one === model || isIn(one.parent))
    return this.all.filter((one) => !one.isAbstract && isIn(one))
  }

  private read(name: string): Model | undefined {
    if (this.byName.has(name)) return this.byName.get(name)
    this.byName.set(name, undefined)
    const openings = this.program.classes.get(name) ?? []
    const first = openings.find(({ parent }) => parent?.kind === 'constant')
    if (first?.parent?.kind !== 'constant') return undefined
    const above = lookUp(this.program.classes, first.parent.name, first.nesting.slice(1))
    const parent = above === undefined ? undefined : this.read(above)
    if (!parent && !ROOTS.test(dottedName(first.parent) ?? '')) return undefined

    const own = bodyOf(this.program, openings)
    const isAbstract =
      name === 'ApplicationRecord' ||
      isTrue(settingOf(own, 'abstract_class')) ||
      own.macros.some((macro) => macro.name === 'primary_abstract_class')
    const model: Model = {
      ...{ name, isAbstract, parent, file: first.file, line: first.line, table: '' },
      macros: [...(parent?.macros ?? []), ...own.macros],
      methods: new Map([...(parent?.methods ?? []), ...own.methods]),
    }
    if (!isAbstract) this.place(model, own)
    this.byName.set(name, model)
    this.bySpelling.set(spelling(name), model)
    this.all.push(model)
    return model
  }

  private place(model: Model, own: Body): void {
    let { parent } = model
    // An abstract class may stand between two that share a table.
    while (parent?.isAbstract) parent = parent.parent
    const shared = parent?.base ?? parent
    const given = settingOf(shared ? own : model, 'table_name')
    if (shared && (!given || textOf(given) === shared.table))
      return void Object.assign(model, {
        base: shared,
        table: shared.table,
        resource: shared.resource,
      })

    const names = given ? [textOf(given) ?? ''] : this.tableNames(model)
    const found = names.flatMap((name) => {
      const [table = '', schema] = name.replaceAll('"', '').split('.').reverse()
      const resource = resourceOn(this.resources, table, schema)
      return resource ? { table: name, resource: resource.name } : []
    })
    Object.assign(model, found[0] ?? { table: names[0] })
  }

  private tableNames(model: Model): string[] {
    const [, ...outer] = nestingOf(model.name)
    const affix = (setting: string): string =>
      [model, ...outer.map((name) => bodyOf(this.program, this.program.classes.get(name) ?? []))]
        .map((body) => settingOf(body, setting))
        .concat(this.settings.value(setting))
        .flatMap((value) => textOf(value) ?? [])[0] ?? ''
    const [prefix, suffix] = [affix('table_name_prefix'), affix('table_name_suffix')]
    const word = (name: string): string => this.inflections.underscore(name.replace(/.*::/, ''))
    // A class inside a model has that model's name before its own.
    const container = outer[0] === undefined ? undefined : this.read(outer[0])
    const single = `${container && !container.isAbstract ? `${word(container.name)}_` : ''}${word(model.name)}`
    const isPlural = !isFalse(
      settingOf(model, 'pluralize_table_names') ?? this.settings.value('pluralize_table_names'),
    )
    const names = isPlural ? this.inflections.pluralsOf(single) : [single]
    // An engine gives its models a prefix that no source file states.
    const isolated = outer.map(
      (name) => `${this.inflections.underscore(name).replaceAll('/', '_')}_`,
    )
    return [prefix, ...isolated].flatMap((start) => names.map((name) => start + name + suffix))
  }
}

/** What `self.name = …` or `def self.name` says. */
export function settingOf({ macros, methods }: Body, name: string): Ruby | undefined {
  const method = methods.get(`self.${name}`)
  if (!method) return macros.findLast((macro) => macro.name === `${name}=`)?.args[0]
  return valueOf(soleOf(method.block) ?? method.block, method.scope)
}
