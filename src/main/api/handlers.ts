import type { Inputs, Outputs, ProcedureName } from '@shared/contract'
import type { Desk } from '../desk/desk'
import { testLogin } from '../profiles/test-login'
import { countRecords } from '../records/read/count'
import { previewDelete } from '../records/read/delete-preview'
import { listRecords } from '../records/read/list'
import { listOptions } from '../records/read/options'
import { showRecord } from '../records/read/show'
import { createRecord } from '../records/write/create'
import { deleteRecord } from '../records/write/delete'
import { updateRecord } from '../records/write/update'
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
    'app.setTheme': ({ theme }) => preferences.setTheme(theme).then(done),

    'profiles.list': () => profiles.list(),
    'profiles.save': (input) => profiles.save(input),
    'profiles.remove': ({ name }) => profiles.remove(name).then(done),
    'profiles.test': ({ address, password }) => testLogin(profiles.login(address, password)),

    'connection.openProfile': (input) => desk.open({ kind: 'profile', ...input }).then(done),
    'connection.openDemo': () => desk.open({ kind: 'demo' }).then(done),
    'connection.resetDemo': () => desk.open({ kind: 'demo', reset: true }).then(done),
    'connection.close': () => desk.close().then(done),

    'resources.list': async ({ reload }) => {
      if (reload) await desk.reloadResources()
      return desk.connection.resources.map(describeResource)
    },
    'preferences.list': () => preferences.lists(desk.connection.id),
    'preferences.save': (input) => preferences.saveList(desk.connection.id, input).then(done),

    'records.list': (input, signal) => listRecords(desk.connection, input, signal),
    'records.count': (input, signal) => countRecords(desk.connection, input, signal),
    'records.show': (input, signal) => showRecord(desk.connection, input, signal),
    'records.options': (input, signal) => listOptions(desk.connection, input, signal),
    'records.previewDelete': (input, signal) => previewDelete(desk.connection, input, signal),
    'records.create': (input) => createRecord(desk.connection, input),
    'records.update': (input) => updateRecord(desk.connection, input),
    'records.delete': (input) => deleteRecord(desk.connection, input),
  }
}
