import type { Clause } from '@shared/condition'
import type { ExportFormat } from '@shared/export'
import type { ValueShape } from '@shared/field'
import type { OptionsFromOptions } from './format/call'

/** A workspace's calls and links, checked against its resources. */

/** A value that is filled in when the call is made. */
export interface Term {
  /** As the workspace spells it: `$input.to`, `$keys`, or `$record.` and a path. */
  reference: string
  /** The path of one of the record's fields. */
  path?: string
  /** Its place in the record's key, which is known without reading the record. */
  keyPart?: number
  /** The input's field. */
  input?: string
  /** Of the user or a setting, which are known already. */
  fixed?: string | string[] | null
  shape?: ValueShape
}

/** Fixed text and the terms between it. */
export type AddressTemplate = (string | Term)[]

export type BodyTemplate =
  | { json: string }
  | { term: Term }
  | { items: BodyTemplate[] }
  | { members: [string, BodyTemplate][] }

export interface CallModel {
  service: string
  method: string
  path: AddressTemplate
  body: BodyTemplate | undefined
  /** All that its path and its body use. */
  terms: Term[]
  /** The method and the path with no value filled in, for the history. */
  request: string
}

export interface CommitCall {
  name: string
  on: ('create' | 'update' | 'delete')[]
  when: Clause | undefined
  /** Undefined where it has a mistake, or needs a column that this login cannot read. Its calls then wait for a desk that has it. */
  call: CallModel | undefined
}

export type OpenModel = { terms: Term[] } & (
  | { kind: 'url'; url: AddressTemplate }
  | {
      kind: 'record' | 'list' | 'download'
      resource: string
      scope?: string
      format?: ExportFormat
      /** Fields, each with the value that it must have. */
      where: [string, Term][]
    }
)

export interface OptionsSource extends Pick<OptionsFromOptions, 'items' | 'value' | 'label'> {
  call: CallModel
}

export const KEYS = '$keys'
export const SEARCH = '$search'

export function isAboutOneRecord(terms: Term[]): boolean {
  return terms.some(({ path }) => path !== undefined)
}

export function usesKeys(terms: Term[]): boolean {
  return terms.some(({ reference }) => reference === KEYS)
}
