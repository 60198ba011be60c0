import type { Resource } from '@shared/resource'
import { mayImport, mayRestore } from './apply/transfer'
import type { PermittedResource, ResourceModel } from './model'

/** A resource as windows and commands get it, without what only main needs. */
export function describeResource(resource: PermittedResource): Resource {
  return describe(resource)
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
