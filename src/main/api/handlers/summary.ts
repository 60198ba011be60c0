import type { SUMMARY_PROCEDURES } from '@shared/contract/summary'
import { commonValues, jsonKeys } from '../../core/records/read/common-values'
import { summarise } from '../../core/records/read/summary'
import { deliver } from '../../features/attachments/deliver'
import type { Handlers } from '../context'

export const SUMMARY_HANDLERS: Handlers<typeof SUMMARY_PROCEDURES> = {
  'records.summary': (input, { reading, signal }) =>
    summarise(reading('', input.budget), input, signal),
  async 'exports.summary'(input, { window: { application, session }, reading, signal }) {
    const [{ exportName }, { exportSummary }] = await Promise.all([
      import('../../features/export/export'),
      import('../../features/export/summary'),
    ])
    const name = exportName(session.snapshot(), input).replace(/\.\w+$/, '-summary$&')
    return deliver(session.files, application.outside, name, (path) =>
      exportSummary(reading(), input, path, signal),
    )
  },
  'records.commonValues': (input, { reading, signal }) => commonValues(reading(), input, signal),
  'records.jsonKeys': async (input, { reading, signal }) => jsonKeys(reading(), input, signal),
}
