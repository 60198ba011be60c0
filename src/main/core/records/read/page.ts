import type { Inputs } from '@shared/contract'
import type { Page, Value } from '@shared/record'
import type { Sort } from '@shared/resource'
import type { Run } from '../../../platform/database/transaction'
import { keyParts } from '../identity'
import { decodeCursor, encodeCursor, type Place } from './cursor'
import { decorate } from './decorate'
import { addFiles } from './files'
import { orderOf } from './order'
import type { Projection, RowBeingRead } from './output'
import { hasTwins, pageStatement } from './page-statement'
import { outputsOf, readingOf } from './projection'
import type { Selected } from './selection'
import { readWithShortcuts } from './shortcuts'

export interface PageRequest {
  projection: Projection
  sort: Sort | null
  limit: number
  page?: Inputs['records.list']['page']
}

/** The read pipeline's second half: sort, page, decorate. One statement, and never an OFFSET. */
export async function readPage(run: Run, selected: Selected, request: PageRequest): Promise<Page> {
  const { projection, limit, page } = request
  const { source } = selected
  const order = orderOf(source, request.sort)
  const backwards = page === 'last' || (page !== undefined && 'before' in page)
  const cursor = typeof page === 'object' ? ('after' in page ? page.after : page.before) : undefined
  const start = cursor === undefined ? undefined : decodeCursor(order, cursor)

  const passed =
    start && hasTwins(source) ? 1 + (backwards ? start.twinsAfter : start.twinsBefore) : 0
  const scan = { order, backwards, start, limit: passed + limit + 1 }
  const outputs = outputsOf(source, projection)
  const { rows } = await readWithShortcuts(run, selected, scan, (shortcut) =>
    run(pageStatement(selected, outputs, scan, shortcut)),
  )

  const keyStart = order.terms.length
  const keyEnd = keyStart + keyParts(source).length
  const found: (RowBeingRead & { place: Place })[] = []
  let behind = 0
  for (const [index, values] of rows.entries()) {
    const terms = values.slice(0, keyStart)
    behind = same(terms, rows[index - 1]) ? behind + 1 : 0
    if (behind < passed && same(terms, start?.values)) continue

    const ahead = Math.max(0, Number(values[keyEnd]) - 1 - behind)
    const key = values.slice(keyStart, keyEnd).map((part) => part ?? '')
    found.push({
      place: {
        values: terms,
        twinsBefore: backwards ? ahead : behind,
        twinsAfter: backwards ? behind : ahead,
      },
      ...readingOf(outputs, key, values.slice(keyEnd + 1)),
    })
  }

  const shown = found.slice(0, limit)
  await decorate(run, source.resource, projection, shown)
  await addFiles(shown)
  const cursorAt = (index: number, wanted: boolean): string | null => {
    const place = shown.at(index)?.place
    return wanted && place ? encodeCursor(order, place) : null
  }
  const onwards = cursorAt(-1, found.length > limit)
  const back = cursorAt(0, start !== undefined)
  return backwards
    ? { rows: shown.map(({ row }) => row).reverse(), previous: onwards, next: back }
    : { rows: shown.map(({ row }) => row), previous: back, next: onwards }
}

function same(terms: Value[], other: Value[] | undefined): boolean {
  return other !== undefined && terms.every((value, index) => value === other[index])
}
