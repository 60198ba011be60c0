import { attributeNamed } from '@shared/attribute'
import { named } from '@shared/resource'
import type { DeclarationKind } from '@shared/translation'
import { labelOf, pluralOf } from '../../../core/workspace/labels'
import type { ResourceModel } from '../../../core/workspace/model'
import { type Declaration, type Draft, leave } from '../draft'
import { settle, type Target } from '../settle'
import type { Sources } from '../sources'
import { columnOf, resourceOn, wrongDatabase } from '../tables'
import { declareKey, dependentOf, type End, oppositeOf, relationOf } from './relations'
import { type PrismaField, type PrismaModel, readSchema, type Schema } from './schema'

/** The defaults that Prisma's client works out, and that the database so never hears of. */
const GENERATED = /^(uuid|cuid|ulid|nanoid)\(\)$/

export async function translate(sources: Sources, draft: Draft, target: Target): Promise<void> {
  const schema = await readSchema(sources, draft)
  const resourceOf = (
    resources: ResourceModel[],
    { stored, attributes }: PrismaModel,
  ): ResourceModel | undefined =>
    resourceOn(resources, stored, attributes.get('schema')?.get('')?.[0])
  const endsIn = (resources: ResourceModel[]): End[] =>
    schema.models.flatMap((model) => {
      const resource = resourceOf(resources, model)
      return resource ? model.fields.map((field) => ({ model, resource, field })) : []
    })
  function farEnd(resources: ResourceModel[], near: End, model: PrismaModel): End {
    const resource =
      resourceOf(resources, model) ?? leave(`The database has no table for ${model.name}.`)
    return { model, resource, field: oppositeOf(near, model) }
  }

  const bare = await settle(draft, target)
  if (endsIn(bare.resources).length === 0) throw unusable(schema, draft)
  const keys = new Map<PrismaField, Declaration>()
  for (const near of endsIn(bare.resources)) {
    const other = named(schema.models, near.field.type)
    if (other)
      attempt(draft, near, undefined, '', (declaration) => {
        keys.set(near.field, declaration)
        declareKey(near, farEnd(bare.resources, near, other), declaration)
      })
  }

  const { resources } = await settle(draft, target)
  for (const model of schema.models) translateModel(draft, model, resourceOf(resources, model))
  for (const near of endsIn(resources)) {
    const other = named(schema.models, near.field.type)
    if (!other) translateField(draft, schema, near)
    else
      attempt(draft, near, 'association', '', (declaration) => {
        const far = farEnd(resources, near, other)
        const { name } = relationOf(near, far)
        const dependent = dependentOf(near, far)
        declaration.options.push(...(keys.get(near.field)?.options ?? []))
        if (dependent) declaration.set(placeOf(near, name, 'dependent'), dependent)
        describe(near, name, declaration)
      })
  }
}

function unusable({ models }: Schema, { declarations }: Draft): Error {
  const [broken] = models.length === 0 ? declarations : []
  if (!broken) return wrongDatabase(models.length)
  const { file, line } = broken.declared
  return leave(`${file}:${line}: ${[...broken.reasons].join(' ')}`)
}

function attempt(
  draft: Draft,
  { model, resource, field: { file, line, name } }: End,
  kind: DeclarationKind | undefined,
  detail: string,
  work: (declaration: Declaration) => void,
): void {
  const text = `${model.name}.${name} ${detail}`.trim()
  draft.attempt({ file, line, kind, text, resource: resource.name }, work)
}

function placeOf({ resource }: End, ...keys: string[]): string[] {
  return ['resources', resource.name, 'fields', ...keys]
}

function translateModel(
  draft: Draft,
  model: PrismaModel,
  resource: ResourceModel | undefined,
): void {
  const { file, line, name, stored, documentation, attributes } = model
  draft.attempt({ file, line, kind: 'model', text: `model ${name}` }, (declaration) => {
    if (!resource)
      leave(
        `The database has no table ${stored} that this login can read, so none of the model is translated.`,
      )
    const set = (option: string, value: unknown): void =>
      declaration.set(['resources', resource.name, option], value)
    if (labelOf(pluralOf(name)) !== resource.label) {
      set('label', labelOf(pluralOf(name)))
      set('singular', labelOf(name))
    }
    if (documentation && !resource.hint) set('hint', documentation)
    if (attributes.has('ignore') && !resource.hidden) set('hidden', true)
  })
}

/** A field's name in the schema is the one that the team uses. */
function describe(end: End, name: string, declaration: Declaration): void {
  const { field, resource } = end
  const attribute = attributeNamed(resource, name)
  const hint = attribute?.kind === 'field' ? attribute.field.hint : undefined
  const spellings = [field.name, ...(field.isList ? [pluralOf(field.name)] : [])].map((one) =>
    labelOf(one).toLowerCase(),
  )
  if (attribute && !spellings.includes(attribute.label.toLowerCase()))
    declaration.set(placeOf(end, name, 'label'), labelOf(field.name))
  if (field.documentation && !hint) declaration.set(placeOf(end, name, 'hint'), field.documentation)
}

function translateField(draft: Draft, { enums }: Schema, end: End): void {
  const {
    resource,
    field: { stored, type, attributes },
  } = end
  const field = named(resource.fields, stored)
  if (!field) return attempt(draft, end, 'model', '', () => columnOf(resource, stored))
  // A foreign key's column is shown as its relation.
  if (
    !resource.relations.some(
      ({ kind, columns }) => kind === 'belongsTo' && columns.includes(stored),
    )
  )
    attempt(draft, end, undefined, '', (declaration) => describe(end, stored, declaration))

  const values = enums.get(type)
  if (values)
    attempt(draft, end, 'enum', type, (declaration) => {
      const isPlain = values.every(([value, name]) => labelOf(value) === labelOf(name))
      if (isPlain && field.choices) return
      const labels = values.map(([value, name]) => [value, labelOf(name)])
      declaration.set(placeOf(end, stored, 'options'), Object.fromEntries(labels))
    })

  if (attributes.has('ignore') && !field.required)
    attempt(draft, end, 'model', '@ignore', (one) => one.set(placeOf(end, stored, 'hidden'), true))

  if (attributes.has('updatedAt'))
    attempt(draft, end, 'model', '@updatedAt', (declaration) => {
      if (field.automatic) return
      if (stored === 'updated_at')
        return declaration.set(['resources', resource.name, 'timestamps'], true)
      declaration.set(placeOf(end, stored, 'readonly'), true)
      for (const hook of ['beforeCreate', 'beforeUpdate'])
        declaration.set(['resources', resource.name, 'hooks', hook, 'set', stored], '$now')
      if (!field.zoned && !resource.fields.some(({ automatic }) => automatic))
        declaration.differs('Prisma stores UTC, and this stores the time in the database’s zone.')
    })

  const [fallback = ''] = attributes.get('default')?.get('') ?? []
  if (GENERATED.test(fallback))
    attempt(draft, end, 'model', `@default(${fallback})`, (declaration) => {
      if (field.default?.kind !== 'expression')
        leave('Prisma’s client generates it. Here it has to be typed.')
      if (
        field.column.default === null &&
        !field.default.expression.startsWith(fallback.slice(0, -2))
      )
        declaration.differs(
          'A new record gets a value in the form of the stored ones, which in an empty table is a guess.',
        )
    })
}
