import type { Inputs } from '@shared/contract'
import { LIMITS } from '@shared/limits'
import type { Page } from '@shared/record'
import type { Session } from '../session'
import { readPage } from './page'
import { projectionOf } from './projection'
import { select } from './selection'

export const DEFAULT_PAGE_SIZE = 25
export const LIST_CLIP = { text: LIMITS.listText, bytes: LIMITS.listBytes }

export function listRecords(
  session: Session,
  input: Inputs['records.list'],
  signal?: AbortSignal,
): Promise<Page> {
  const selected = select(session, input)
  const { resource } = selected.source
  const columns = input.columns ?? resource.fields.map(({ name }) => name)
  const request = {
    projection: projectionOf(resource, columns, LIST_CLIP),
    sort: input.sort ?? resource.defaultSort,
    limit: input.limit ?? DEFAULT_PAGE_SIZE,
    page: input.page,
  }
  return session.database.read((run) => readPage(run, selected, request), signal)
}
