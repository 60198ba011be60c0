import { attributesOf, columnsOf } from '@shared/attribute'
import { amountOf } from '@shared/divided'
import { hasDay, isMoment, isNumeric, isSecret } from '@shared/field-types'
import {
  ERROR_HEADER,
  type ImportColumn,
  type ImportPlan,
  type Mapping,
  type Spelling,
} from '@shared/import'
import { t } from '@shared/language'
import { MASK } from '@shared/record'
import { isFilledIn, named } from '@shared/resource'
import { shortened } from '@shared/wording'
import type { Session } from '../../core/records/session'
import { csvCellWriter } from '../../platform/storage/csv-text'
import { formField } from '../../core/workspace/apply/terms'
import { wholeResourceOf } from '../../core/workspace/guard'
import type { FieldModel } from '../../core/workspace/model'
import { Ambiguity, firstRows, textIn } from './formats/grid'
import type { ImportFile } from './formats/open'
import { importable, planImport, type ImportRequest, type Plan } from './plan'
import { isOffered } from './targets'
import { DATES, type Conventions } from './values/conventions'
import { YEARS_AHEAD } from './values/dates'
import { Misfit } from './values/misfit'
import { warningOn, warningsOn } from './warnings'

/** Shows how a file would be read, without touching the database. */

const SAMPLED_ROWS = 50
const SAMPLES = 3

export async function inspectImport(
  session: Session,
  file: ImportFile,
  request: ImportRequest,
  remembered: Mapping,
): Promise<ImportPlan> {
  let plan: Plan
  try {
    plan = await planImport(session, file, request, remembered)
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error
    return {
      found: {},
      offered: {},
      notes: [],
      problems: [],
      warnings: [],
      columns: [],
      targets: [],
      keys: [],
      key: [],
      onDuplicate: 'error',
      question: error.question,
    }
  }
  const { grid, question, problems, keys, options } = plan
  const rows = await firstRows(plan.rows(), SAMPLED_ROWS)
  const used = plan.columns.map(({ target }) => target)
  const columns = plan.columns.map(
    ({ header, target, unmapped, read, conventions }, index): ImportColumn => {
      const cells = rows.flatMap(({ cells: all }) => all[index] ?? [])
      const field = target?.kind === 'field' ? target.field : undefined
      const samples = [...new Map(cells.map((cell) => [textIn(cell), cell]))]
        .slice(0, SAMPLES)
        .map(([text, cell]) => {
          if (field && isSecret(field)) return { cell: MASK }
          const value = question ? undefined : read?.(cell)
          const shown = shortened(text, 80)
          return value instanceof Misfit
            ? { cell: shown, problem: value.problem(target?.label ?? '') }
            : { cell: shown, value: value && shortened(amountOf(field, value), 80) }
        })
      return {
        header,
        target: target?.name ?? null,
        unmapped,
        warning: warningOn(plan, target),
        samples,
        reading:
          field &&
          conventions &&
          conventionNote(
            field,
            conventions,
            cells.filter((cell) => typeof cell === 'string'),
            options,
          ),
      }
    },
  )
  return {
    ...{
      found: grid.found,
      offered: grid.offered,
      notes: grid.notes,
      question,
      problems,
      keys,
      key: plan.key,
    },
    warnings: warningsOn(plan),
    updateOnly: options.updateOnly,
    onDuplicate: options.onDuplicate ?? 'error',
    columns: columns.filter(({ header }) => header !== '' && header !== ERROR_HEADER),
    targets: plan.targets
      .filter((target) => isOffered(target) || used.includes(target))
      .map(({ name, label, kind }) => ({ name, label, isField: kind === 'field' })),
  }
}

/** Says how a column's numbers or dates are read, where there is more than one way. */
function conventionNote(
  field: FieldModel,
  { decimal, date }: Conventions,
  texts: string[],
  { timeZone }: Spelling,
): string | undefined {
  const any = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text))
  if (isNumeric(field))
    return any(/,/) || decimal.choice === ','
      ? decimal.choice === ','
        ? t('decimal comma')
        : t('decimal point')
      : undefined
  if (!hasDay(field)) return undefined
  const hasZone = any(/:\d\d(\.\d+)?\s?(z|gmt|utc|[+-]\d[\d:]*)$/i)
  const orders = { dmy: t('day first'), mdy: t('month first'), ymd: t('year first') }
  const notes = [
    any(DATES.mayDiffer) && date.choice && orders[date.choice],
    any(/^\d\d?\W\w+\W\d\d(\s|$)/) &&
      t('years up to {year}', { year: String(new Date().getFullYear() + YEARS_AHEAD) }),
    field.zoned &&
      !hasZone &&
      texts.length > 0 &&
      (timeZone ? t('times in {zone}', { zone: timeZone }) : t('times in the server’s zone')),
    isMoment(field) && !field.zoned && hasZone && t('stored as UTC'),
  ]
  return notes.filter(Boolean).join(', ') || undefined
}

/** A file with the headers that an import wants, and no rows. */
export function templateOf(session: Session, resource: string): string {
  const { permittedResource, settings } = importable(session, resource)
  const fixed = Object.keys(settings.values ?? {}).map(
    (name) => formField(wholeResourceOf(permittedResource), name).name,
  )
  const isWanted = (name: string): boolean => {
    const field = named(permittedResource.fields, name)
    return (
      field !== undefined &&
      field.creatable &&
      !field.computed &&
      !isFilledIn(permittedResource, field) &&
      !fixed.includes(name)
    )
  }
  const names = attributesOf(permittedResource).flatMap((attribute) => {
    if (attribute.kind === 'field') return isWanted(attribute.name) ? attribute.name : []
    return !columnsOf(attribute).some(isWanted)
      ? []
      : attribute.relation.variant
        ? columnsOf(attribute)
        : attribute.name
  })
  const separator = settings.csv?.separator ?? ','
  const cell = csvCellWriter(separator)
  return `\ufeff${(settings.headers ?? names).map((name) => cell(name)).join(separator)}\r\n`
}
