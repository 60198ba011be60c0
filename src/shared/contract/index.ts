import type { z } from 'zod'
import type { RefusalData } from '../refusal'
import { ACTIONS_PROCEDURES } from './actions'
import { ADMINISTRATION_PROCEDURES } from './administration'
import { APP_PROCEDURES } from './app'
import { CONNECTION_PROCEDURES } from './connection'
import { DASHBOARDS_PROCEDURES } from './dashboards'
import { FILES_PROCEDURES } from './files'
import { GRID_PROCEDURES } from './grid'
import { HISTORY_PROCEDURES } from './history'
import { INSPECTOR_PROCEDURES } from './inspector'
import type { InputOf, OutputOf, Procedure } from './procedure'
import { PROFILES_PROCEDURES } from './profiles'
import { RECORDS_PROCEDURES } from './records'
import { SERVICES_PROCEDURES } from './services'
import { SETTINGS_PROCEDURES } from './settings'
import { SIGN_IN_PROCEDURES } from './sign-in'
import { SUMMARY_PROCEDURES } from './summary'
import { TENANTS_PROCEDURES } from './tenants'
import { TRANSFER_PROCEDURES } from './transfer'
import { VIEWS_PROCEDURES } from './views'
import { WORKSPACE_PROCEDURES } from './workspace'

export type { ActionOn } from './actions'
export type { Change, Selection, Target, Terms } from './parts'
export type { Edits, FileChange, LinkChange } from './records'

const PROCEDURES = {
  ...APP_PROCEDURES,
  ...PROFILES_PROCEDURES,
  ...CONNECTION_PROCEDURES,
  ...SIGN_IN_PROCEDURES,
  ...ADMINISTRATION_PROCEDURES,
  ...WORKSPACE_PROCEDURES,
  ...TENANTS_PROCEDURES,
  ...RECORDS_PROCEDURES,
  ...GRID_PROCEDURES,
  ...SUMMARY_PROCEDURES,
  ...ACTIONS_PROCEDURES,
  ...SERVICES_PROCEDURES,
  ...HISTORY_PROCEDURES,
  ...TRANSFER_PROCEDURES,
  ...SETTINGS_PROCEDURES,
  ...FILES_PROCEDURES,
  ...DASHBOARDS_PROCEDURES,
  ...VIEWS_PROCEDURES,
  ...INSPECTOR_PROCEDURES,
}

export type ProcedureName = keyof typeof PROCEDURES
export type Inputs = { [Name in ProcedureName]: InputOf<(typeof PROCEDURES)[Name]> }
export type Outputs = { [Name in ProcedureName]: OutputOf<(typeof PROCEDURES)[Name]> }

/** Everything that a window or the command line can ask of main. */
export const CONTRACT: { [Name in ProcedureName]: Procedure & { input: z.ZodType<Inputs[Name]> } } =
  PROCEDURES

/** The procedures whose answers a window may keep. */
export type QueryName = {
  [Name in ProcedureName]: (typeof PROCEDURES)[Name]['caching'] extends 'never' ? never : Name
}[ProcedureName]

export function isProcedureName(name: unknown): name is ProcedureName {
  return typeof name === 'string' && Object.hasOwn(CONTRACT, name)
}

export type Reply<Output = unknown> = { output: Output } | { refusal: RefusalData }

export type Call = <Name extends ProcedureName>(
  name: Name,
  input: Inputs[Name],
  signal?: AbortSignal,
) => Promise<Outputs[Name]>
