import { afterEach, beforeAll, describe, expect } from 'vitest'
import { demoSql } from './command'
import { oneHost, openWindow } from './window'
import { workspaceFile } from './database'

/** Runs `define`'s tests in one window on a new demo with no workspace. `app.sql` reads that demo. */
export function onTheDemo(preferred, define) {
  for (const { host } of oneHost(preferred)) {
    describe(`on the demo in the ${host} host`, () => {
      const app = {}
      beforeAll(async () => {
        Object.assign(app, await openWindow(host, ['--workspace', workspaceFile('{}')]))
        await app.page.getByRole('button', { name: 'Try the demo' }).click()
        await app.heading('Home')
        app.sql = await demoSql(app.home)
        return app.close
      })
      afterEach(() => expect(app.errors.splice(0)).toEqual([]))
      define(app)
    })
  }
}
