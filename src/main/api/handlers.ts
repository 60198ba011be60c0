import type { Inputs, Outputs, ProcedureName } from '@shared/contract'
import type { Desk } from '../desk/desk'
import { testLogin } from '../profiles/test-login'
import { countRecords } from '../records/read/count'
import { previewDelete } from '../records/read/delete-preview'
import { listRecords } from '../records/read/list'
import { levelsOf, listOptions } from '../records/read/options'
import { showRecord } from '../records/read/show'
import { formState } from '../records/form-state'
import { deleteRecord } from '../records/write/delete'
import { createRecord, updateRecord } from '../records/write/save'
import { describeResource } from '../workspace/model'

export type Handlers = {
  [Name in ProcedureName]: (input: Inputs[Name], signal?: AbortSignal) => Promise<Outputs[Name]>
}

const done = (): null => null

/** Which feature answers each procedure of the contract. */
export function handlersFor(desk: Desk): Handlers {
  const { profiles, preferences } = desk
  return {
    'app.status': () => desk.status(),
    'app.setTheme': ({ theme }) => preferences.change({ theme }).then(done),
    'app.language': () => desk.useLanguage(),
    'app.setLanguage': ({ language }) => desk.useLanguage(language).then(done),

    'profiles.list': () => profiles.list(),
    'profiles.save': (input) => profiles.save(input),
    'profiles.remove': ({ name }) => profiles.remove(name).then(done),
    'profiles.test': ({ address, password }) => testLogin(profiles.login(address, password)),

    'connection.openProfile': (input) => desk.open({ kind: 'profile', ...input }).then(done),
    'connection.openDemo': () => desk.open({ kind: 'demo' }).then(done),
    'connection.resetDemo': () => desk.open({ kind: 'demo', reset: true }).then(done),
    'connection.close': () => desk.close().then(done),

    'resources.list': async ({ reload }) => {
      if (reload) await desk.connection.reload()
      return desk.connection.resources.map(describeResource)
    },
    'workspace.status': ({ after }, signal) => desk.connection.workspaceStatus(after, signal),
    'preferences.list': () => preferences.lists(desk.connection.id),
    'preferences.save': (input) => preferences.saveList(desk.connection.id, input).then(done),

    'records.list': (input, signal) => listRecords(desk.connection, input, signal),
    'records.count': (input, signal) => countRecords(desk.connection, input, signal),
    'records.show': (input, signal) => showRecord(desk.connection, input, signal),
    'records.options': (input, signal) => listOptions(desk.connection, input, signal),
    'records.levels': (input, signal) => levelsOf(desk.connection, input, signal),
    'records.formState': (input) => formState(desk.connection, input),
    'records.previewDelete': (input, signal) => previewDelete(desk.connection, input, signal),
    'records.create': (input) => createRecord(desk.connection, input),
    'records.update': (input) => updateRecord(desk.connection, input),
    'records.delete': (input) => deleteRecord(desk.connection, input),
  }
}
