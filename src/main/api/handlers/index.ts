import type { Inputs, Outputs, ProcedureName } from '@shared/contract'
import type { CallContext } from '../context'
import { ACTIONS_HANDLERS } from './actions'
import { ADMINISTRATION_HANDLERS } from './administration'
import { APP_HANDLERS } from './app'
import { CONNECTION_HANDLERS } from './connection'
import { DASHBOARDS_HANDLERS } from './dashboards'
import { FILES_HANDLERS } from './files'
import { GRID_HANDLERS } from './grid'
import { HISTORY_HANDLERS } from './history'
import { INSPECTOR_HANDLERS } from './inspector'
import { PROFILES_HANDLERS } from './profiles'
import { RECORDS_HANDLERS } from './records'
import { SERVICES_HANDLERS } from './services'
import { SETTINGS_HANDLERS } from './settings'
import { SIGN_IN_HANDLERS } from './sign-in'
import { SUMMARY_HANDLERS } from './summary'
import { TENANTS_HANDLERS } from './tenants'
import { TRANSFER_HANDLERS } from './transfer'
import { VIEWS_HANDLERS } from './views'
import { WORKSPACE_HANDLERS } from './workspace'

/** Which code answers each procedure of the contract. */
export const HANDLERS: {
  [Name in ProcedureName]: (input: Inputs[Name], context: CallContext) => Promise<Outputs[Name]>
} = {
  ...APP_HANDLERS,
  ...PROFILES_HANDLERS,
  ...CONNECTION_HANDLERS,
  ...SIGN_IN_HANDLERS,
  ...ADMINISTRATION_HANDLERS,
  ...WORKSPACE_HANDLERS,
  ...TENANTS_HANDLERS,
  ...RECORDS_HANDLERS,
  ...GRID_HANDLERS,
  ...SUMMARY_HANDLERS,
  ...ACTIONS_HANDLERS,
  ...SERVICES_HANDLERS,
  ...HISTORY_HANDLERS,
  ...TRANSFER_HANDLERS,
  ...SETTINGS_HANDLERS,
  ...FILES_HANDLERS,
  ...DASHBOARDS_HANDLERS,
  ...VIEWS_HANDLERS,
  ...INSPECTOR_HANDLERS,
}
