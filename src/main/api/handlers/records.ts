import type { RECORDS_PROCEDURES } from '@shared/contract/records'
import { readCaveats } from '../../core/records/caveats'
import { formState } from '../../core/records/form-state'
import { countRecords } from '../../core/records/read/count'
import { listRecords } from '../../core/records/read/list'
import { levelsOf, listOptions } from '../../core/records/read/options'
import { showRecord } from '../../core/records/read/show'
import { singletonKey } from '../../features/settings/singleton'
import type { Handlers } from '../context'
import { createRecord, deleteRecord, previewDelete, updateRecord } from '../../core/records/write'

export const RECORDS_HANDLERS: Handlers<typeof RECORDS_PROCEDURES> = {
  'records.list': (input, { reading, signal }) =>
    listRecords(reading(input.quickly, input.budget), input, signal),
  'records.count': (input, { reading, signal }) =>
    countRecords(reading(input.scope, input.budget), input, signal),
  'records.show': (input, { reading, signal }) =>
    showRecord(reading('', input.budget), input, signal),
  'records.options': (input, { reading, signal }) =>
    listOptions(reading(input.quickly, input.budget), input, signal),
  'records.levels': (input, { reading, signal }) => levelsOf(reading(), input, signal),
  'records.formState': (input, { window }) => formState(window.session.snapshot(), input),
  'records.caveats': (input, { window }) => readCaveats(window.session.snapshot(), input),
  'records.previewDelete': (input, { window, reading, signal }) =>
    window.session.writing(() => previewDelete(reading(), input, signal)),
  'records.singleton': (input, { window }) =>
    window.session.writing((session) => singletonKey(session, input)),
  'records.create': (input, { window }) =>
    window.session.writing((session) => createRecord(session, input)),
  'records.update': (input, { window }) =>
    window.session.writing((session) => updateRecord(session, input)),
  'records.delete': (input, { window }) =>
    window.session.writing((session) => deleteRecord(session, input)),
  async 'records.cancel'({ statement }, { window }) {
    window.activity.trace.cancel(statement)
    return null
  },
}
