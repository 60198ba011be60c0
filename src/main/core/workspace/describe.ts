import { isToOne, type Relation, type Resource } from '@shared/resource'
import { mayImport, mayRestore } from './apply/transfer'
import type { PermittedResource, ResourceModel } from './model'

/** A resource as windows and commands get it, without what only main needs. */
export function describeResource(resource: PermittedResource): Resource {
  return describe(resource)
}

/**
 * The named resources and the nearest `ahead` others. Each brings what its columns and its form can lead to,
 * so that a window which has a resource can follow any path to one value without asking again.
 */
export function describeAround(
  resources: PermittedResource[],
  names: string[],
  ahead: number,
): Resource[] {
  const byName = new Map(resources.map((resource) => [resource.name, resource]))
  const found = new Set(names.flatMap((name) => byName.get(name) ?? []))
  function follow(isWanted: (relation: Relation) => boolean): void {
    // The loop goes on into what it adds.
    for (const { relations, actions } of found)
      for (const relation of [
        ...relations,
        ...actions.flatMap(({ input }) => input?.relations ?? []),
      ]) {
        const target = byName.get(relation.target)
        if (target && isWanted(relation)) found.add(target)
      }
  }
  const most = found.size + ahead
  follow(() => found.size < most)
  follow((relation) => isToOne(relation) || relation.nested !== undefined)
  return [...found].map(describeResource)
}

function describe(model: ResourceModel): Resource {
  const {
    table,
    identity,
    titleFields,
    spareTitleFields,
    behaviour,
    fields,
    relations,
    ...resource
  } = model
  return {
    ...resource,
    titleColumns: titleColumnsOf(model),
    importing: mayImport(model)
      ? { hint: behaviour.import?.hint, mayRestore: mayRestore(model) || undefined }
      : undefined,
    actions: model.actions.map(({ behaviour, input, ...action }) => ({
      ...action,
      input: input && describe(input),
    })),
    fields: fields.map(({ column, large, behaviour, ...field }) => field),
    relations: relations.map(({ resource, link, period, behaviour: { carry }, ...relation }) =>
      carry?.length ? { ...relation, carries: carry.map(({ name }) => name) } : relation,
    ),
  }
}

function titleColumnsOf({ behaviour: { title }, titleFields }: ResourceModel): string[] {
  if (!Array.isArray(title)) return titleFields.map(({ name }) => name)
  return title.flatMap((part) => {
    if (typeof part === 'string') return []
    return part.through[0]?.name ?? (part.end.kind === 'field' ? part.end.field.name : [])
  })
}
