import { attributeNamed } from '@shared/attribute'
import { t } from '@shared/language'
import { named } from '@shared/resource'
import { listed } from '@shared/wording'
import { whyNotWritable } from '../../core/records/write'
import { targetOf } from '../../core/workspace/apply/rules'
import { wholeResourceOf } from '../../core/workspace/guard'
import { causeOf, type Plan } from './plan'
import { columnsSetBy, type Target } from './targets'

/** What an import cannot take, said at the mapping step instead of row by row. */

export function warningOn(
  { permittedResource, options, key }: Plan,
  target: Target | undefined,
): string | undefined {
  const writing = {
    permittedResource,
    resource: wholeResourceOf(permittedResource),
    cause: causeOf(options),
  }
  const operation = permittedResource.can.create ? 'create' : 'update'
  const [why] = columnsSetBy(target)
    .flatMap((name) => (key.includes(name) ? [] : (named(permittedResource.fields, name) ?? [])))
    .flatMap((field) => whyNotWritable(writing, field, operation) ?? [])
  if (why) return t('{reason} A row that gives it another value is refused.', { reason: why })
  // A file that another tool wrote from the column has the stored values.
  const [divided] = columnsSetBy(target).flatMap(
    (name) => named(permittedResource.fields, name) ?? [],
  )
  return divided?.divideBy
    ? t('{field} is read as an amount, so 1 in the file is stored as {stored}.', {
        field: divided.label,
        stored: divided.divideBy,
      })
    : undefined
}

/** A file has no place for a record's children or its attachments. */
export function warningsOn({ permittedResource, options, settings }: Plan): string[] {
  const wholeResource = wholeResourceOf(permittedResource)
  if (options.restore || settings.validate === false) return []
  const required = (wholeResource.behaviour.rules ?? [])
    .flatMap((rule) => [...(rule.then?.require ?? []), ...(rule.else?.require ?? [])])
    .map((name) => targetOf(wholeResource, name))
    .flatMap(({ rows, names }) => (rows ? [] : names))
  const labels = [...new Set(required)].flatMap((name) => {
    const attribute = attributeNamed(permittedResource, name)
    const isBeyond =
      attribute?.kind === 'relation'
        ? attribute.relation.kind !== 'belongsTo'
        : attribute?.field.computed === 'files'
    return attribute && isBeyond ? attribute.label : []
  })
  return labels.length > 0
    ? [
        t('A file cannot bring {fields}, so a new record that needs them is refused.', {
          fields: listed(labels),
        }),
      ]
    : []
}
