import type { Attribute } from '@shared/attribute'
import { amountOf } from '@shared/divided'
import { exportableColumns } from '@shared/export-columns'
import { isSecret } from '@shared/field-types'
import { t } from '@shared/language'
import { pathLabel } from '@shared/path'
import type { Value } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { isToOne, named } from '@shared/resource'
import { isPath, pathsAmong } from '../../core/records/read/path-outputs'
import { find } from '../../core/workspace/lookup'
import type { FieldModel, Path, ResourceModel } from '../../core/workspace/model'

export interface ExportColumn {
  name: string
  label: string
  /** Undefined for a related record's title. */
  field?: Pick<FieldModel, 'type' | 'zoned' | 'decimalMark' | 'divideBy'>
}

/** One of the resource's own fields and relations, or else a path. */
export interface ChosenColumn extends ExportColumn {
  attribute?: Attribute
  path?: Path
}

const COUNT = { type: 'integer', zoned: false } as const

export function chosenColumn(resource: ResourceModel, name: string): ChosenColumn {
  if (isPath(resource, name)) return pathColumn(resource, name)
  expectUnmasked(named(resource.fields, name))
  const attribute = find(exportableColumns(resource), name, `${resource.name} cannot export`)
  const field =
    attribute.kind === 'field' ? attribute.field : isToOne(attribute.relation) ? undefined : COUNT
  return { name, label: attribute.label, field, attribute }
}

/** Another resource's values leave only if that resource may be exported itself. A title always may. */
function pathColumn(resource: ResourceModel, name: string): ChosenColumn {
  const [{ path } = {}] = pathsAmong(resource, [name], 'list')
  const field = path?.end.kind === 'field' ? path.end.field : undefined
  expectUnmasked(field)
  if (!path || (field && !path.owner.exporting))
    throw new Refusal(
      'forbidden',
      t('{label} cannot be exported.', { label: path?.owner.label ?? name }),
    )
  return {
    name,
    label: pathLabel([...path.through, ...(field ? [field] : [])].map(({ label }) => label)),
    field,
    path,
  }
}

/** A file has the amounts that the window shows, and an import reads them so. */
export function withAmounts(columns: ExportColumn[], rows: Value[][]): Value[][] {
  return columns.some(({ field }) => field?.divideBy)
    ? rows.map((row) => row.map((value, index) => value && amountOf(columns[index]?.field, value)))
    : rows
}

function expectUnmasked(field: FieldModel | undefined): void {
  if (field && isSecret(field))
    throw new Refusal(
      'forbidden',
      t('{label} is masked, so it cannot be exported.', { label: field.label }),
    )
}
