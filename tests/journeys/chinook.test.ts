import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { createDatabase, setup } from '../support/database'
import { HOSTS, openWindow, see } from '../support/window'

describe.each(HOSTS)('Chinook in the $host host, with no workspace', ({ host, available }) => {
  test.runIf(available && setup.chinook)(
    "tracks are filtered by their artist's name, and one moves to another album",
    async () => {
      const db = await createDatabase(readFileSync(setup.chinook, 'utf8'))
      const app = await openWindow(host, ['--url', db.url])

      await app.goTo('Tracks')
      await app.count('3,503 tracks')
      await app.filter(['Album', 'Artist', 'Name'], 'contains', 'zeppelin')
      await app.count('115 tracks')
      await see(app.button('Album › Artist › Name contains zeppelin')).toBeVisible()

      await app.page.getByRole('searchbox').fill('kashmir')
      await app.count('1 track')
      await app.link('Open Kashmir').click()
      await see(app.value('Album')).toHaveText('Physical Graffiti [Disc 1]')

      const track = `select track_id, name, title, composer, milliseconds, unit_price from track join album using (album_id) where name = 'Kashmir'`
      const [before] = await db.sql.rows(track)
      await app.link('Edit').click()
      await app.search('Album', 'let there be', 'Let There Be Rock')
      await app.button('Save').click()
      await see(app.value('Album')).toHaveText('Let There Be Rock')

      expect(await db.sql.rows(track)).toEqual([before.with(2, 'Let There Be Rock')])
      expect(app.errors).toEqual([])
    },
  )
})
