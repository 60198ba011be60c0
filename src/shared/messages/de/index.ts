import { CONNECTING } from './connecting'
import { FORMS } from './forms'
import { RECORDS } from './records'
import { SCREENS } from './screens'
import { TRANSFER } from './transfer'

/** The German catalogue, keyed by the English text. A test keeps it complete. */
export const GERMAN: Record<string, string> = {
  ...CONNECTING,
  ...FORMS,
  ...RECORDS,
  ...SCREENS,
  ...TRANSFER,
}
