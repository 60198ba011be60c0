import { CONNECTING } from './connecting'
import { FORMS } from './forms'
import { EXTRAS } from './extras'
import { SERVICES } from './services'
import { MODELS } from './models'
import { FRAMEWORKS } from './frameworks'
import { GRID } from './grid'
import { LISTS } from './lists'
import { PRUNING } from './pruning'
import { LARGE } from './large'
import { COLUMNS } from './columns'
import { TOTALS } from './totals'
import { READS } from './reads'
import { RECORDS } from './records'
import { SCREENS } from './screens'
import { TRANSFER } from './transfer'

/** The German catalogue, keyed by the English text. A test keeps it complete. */
export const GERMAN: Record<string, string> = {
  ...CONNECTING,
  ...FORMS,
  ...EXTRAS,
  ...SERVICES,
  ...MODELS,
  ...FRAMEWORKS,
  ...GRID,
  ...LISTS,
  ...PRUNING,
  ...LARGE,
  ...READS,
  ...RECORDS,
  ...TOTALS,
  ...COLUMNS,
  ...SCREENS,
  ...TRANSFER,
}
