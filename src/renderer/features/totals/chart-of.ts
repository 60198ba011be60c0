import type { Rule } from '@shared/condition'
import { plainDecimal, sumOf } from '@shared/decimal'
import { amountOf } from '@shared/divided'
import { choiceColor } from '@shared/field'
import { t } from '@shared/language'
import type { Value } from '@shared/record'
import { pivotOf, type SummaryRow } from '@shared/summary'
import {
  COLOR_COUNT,
  COLOR_OF_THE_REST,
  type Mark,
  paletteColor,
  type Point,
  type Series,
  sizeOf,
} from '../dashboard/points'
import { type Axis, categoryAxis, periodOf, timeAxis } from './chart-axis'
import { pathOfFigure, type PathWith } from './FigureLink'
import { addsUp, rulesOfFigure, type ShownFigure, valueIn } from './figures'
import { type GroupNode, treeOf } from './group-tree'
import type { ShownGrouping } from './groupings'
import { rulesOfOther } from './other-rules'
import type { SummaryPlan } from './summary-plan'
import { fieldOfFigure, figureReading } from './value-text'

/** More could not be told apart. */
const MOST_CATEGORIES = 40
/** More would hold the window up. */
const MOST_MARKS = { bar: 800, line: 2000, donut: COLOR_COUNT }

export interface SummaryChartData {
  type: 'bar' | 'line' | 'donut'
  points: Point[]
  series: Series[]
  isTimeAxis: boolean
  /** The groups that have a figure and are not drawn: those with no date, or with no finite figure. */
  undrawn: GroupNode[]
  /** How else the chart differs from what was asked for. */
  notes: string[]
}

/** Undefined where a time axis would have too many periods. */
export function chartOf(
  plan: SummaryPlan,
  rows: SummaryRow[],
  pathWith: PathWith,
): SummaryChartData | undefined {
  const {
    figure,
    look,
    groupings: [first, second],
  } = plan
  if (!first) return undefined
  const nodes = treeOf(rows)
  const sizeOfNode = ({ row }: GroupNode): number | null => sizeOf({ value: valueIn(row, figure) })
  const isWhole = nodes.every((node) => (sizeOfNode(node) ?? -1) >= 0)
  const type = look === 'line' ? 'line' : look === 'donut' && isWhole ? 'donut' : 'bar'
  const columns = columnsOf(rows)
  const legend = second && categoryAxis(columns, second, figure, COLOR_COUNT)
  const period = type === 'donut' ? undefined : periodOf(first)
  const axis = period
    ? timeAxis(nodes, period, MOST_MARKS[type] / (legend?.places.length || 1))
    : type === 'donut'
      ? categoryAxis(nodes, first, figure, MOST_MARKS.donut, true)
      : categoryAxis(nodes, first, figure, MOST_CATEGORIES)
  if (!axis) return undefined

  const { at } = pivotOf(rows)
  const markOf = (row: SummaryRow | undefined): Mark =>
    row
      ? { ...markFor(figure, valueIn(row, figure)), path: pathOfFigure({ row, figure, pathWith }) }
      : markFor(figure, addsUp(figure) ? '0' : null)
  function markOfAll(some: (SummaryRow | undefined)[], rules: Rule[] | undefined): Mark {
    const values = some.flatMap((row) => (row && valueIn(row, figure)) ?? [])
    const sum = exactSum(values)
    const own = values.length > 0 ? rulesOfFigure(figure, sum) : undefined
    return { ...markFor(figure, sum), path: rules && own && pathWith([...rules, ...own]) }
  }
  const ofOtherSeries = legend && rulesOfOther(columns, legend.rest)
  const hasOtherSeries = addsUp(figure) && Boolean(legend?.rest.length)
  function marksAt(node: GroupNode | undefined): Mark[] {
    if (!legend) return [markOf(node?.row)]
    const cell = (column: GroupNode | undefined): SummaryRow | undefined =>
      node && column && at(node.group, column.group)
    const rules = node && ofOtherSeries && [...node.group.rules, ...ofOtherSeries]
    const others = hasOtherSeries ? [markOfAll(legend.rest.map(cell), rules)] : []
    return [...legend.places.map((place) => markOf(cell(place.node))), ...others]
  }

  const colors = colorsOf(first, axis)
  const points = axis.places.map(({ label, tick, node }, index): Point => ({
    ...{ label, tick, color: colors[index] ?? COLOR_OF_THE_REST },
    path: node && markOf(node.row).path,
    marks: marksAt(node),
  }))
  const other = { label: t('Other'), color: COLOR_OF_THE_REST }
  const hasOtherSlice = type === 'donut' && axis.rest.length > 0
  if (hasOtherSlice) {
    const mark = markOfAll(
      axis.rest.map(({ row }) => row),
      rulesOfOther(nodes, axis.rest),
    )
    points.push({ ...other, path: mark.path, marks: [mark] })
  }

  const endless = nodes.filter(
    (node) => sizeOfNode(node) === null && valueIn(node.row, figure) !== null,
  )
  return {
    type,
    points,
    series: legend
      ? [...seriesOf(second, legend), ...(hasOtherSeries ? [other] : [])]
      : [{ label: figure.label, color: paletteColor(0) }],
    isTimeAxis: period !== undefined,
    undrawn: [...new Set([...(period ? axis.rest : []), ...endless])],
    notes: [
      ...(look === 'donut' && !isWhole
        ? [t('These figures are not parts of a whole, so they are shown as bars.')]
        : []),
      ...(period || hasOtherSlice ? [] : noteOfRest(first, axis)),
      ...(legend && !hasOtherSeries ? noteOfRest(second, legend) : []),
      ...plan.omitted.map(({ label }) => t('This chart is not split by {label}.', { label })),
    ],
  }
}

/** The second grouping's groups, each with its own total. */
function columnsOf(rows: SummaryRow[]): GroupNode[] {
  return rows.flatMap((row) => {
    const [first, group] = row.by
    return group && !first
      ? { id: JSON.stringify(group.rules), depth: 1, group, row, children: [] }
      : []
  })
}

function markFor(figure: ShownFigure, value: Value): Mark {
  return { value: value && amountOf(fieldOfFigure(figure), value), ...figureReading(figure, value) }
}

/** Choices keep the colours that they have in lists, unless two would share one. */
function colorsOf({ attribute }: ShownGrouping, { places }: Axis): string[] {
  const own = places.flatMap(({ node }) => {
    const value = node?.group.value ?? null
    if (value === null) return 'gray'
    return (attribute?.kind === 'field' && choiceColor(attribute.field, value)) || []
  })
  return new Set(own).size === places.length
    ? own.map((color) => `${color}.6`)
    : places.map((_, index) => paletteColor(index))
}

function seriesOf(grouping: ShownGrouping, legend: Axis): Series[] {
  const colors = colorsOf(grouping, legend)
  return legend.places.map(({ label }, index) => ({
    label,
    color: colors[index] ?? COLOR_OF_THE_REST,
  }))
}

function noteOfRest({ label }: ShownGrouping, { places, rest }: Axis): string[] {
  const [shown, count] = [places.length, places.length + rest.length]
  return count > shown
    ? [
        t('Only the {shown} largest of {count} groups by {label} are drawn.', {
          shown,
          count,
          label,
        }),
      ]
    : []
}

/** Null if one of them is NaN or infinite. */
function exactSum(texts: string[]): string | null {
  const numbers = texts.flatMap((text) => plainDecimal(text) ?? [])
  return numbers.length < texts.length ? null : sumOf(numbers)
}
