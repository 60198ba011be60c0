import { closeSync, openSync, readFileSync, statSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, beforeAll, describe, expect, test } from 'vitest'
import { createDatabase, scratchFolder, workspaceFile } from '../support/database'
import { ACTIVE_STORAGE, filesUnder, GREEN, PDF, RED, wav } from '../support/files'
import { HOSTS, openWindow, see, violationsOn } from '../support/window'

const VIDEO = readFileSync(join(import.meta.dirname, '../fixtures/red-then-blue.mp4'))
const WORKSPACE = `
resources:
  items:
    list: { columns: [name, photos, files] }
    fields:
      photos: { attachment: { many: true, store: backdesk, accept: [image/*], variants: { big: { width: 60, height: 40 } }, sizes: { list: big } } }
      files: { attachment: { many: true, list: count } }`
const SCRIPT = 'top.document.title = "ran"; fetch("/api")'

/** The same video, with 500 MB of nothing between its pictures and its index. */
function largeVideo() {
  const [path, gap, index] = [
    join(scratchFolder(), 'large.mp4'),
    500_000_000,
    VIDEO.lastIndexOf('moov') - 4,
  ]
  const file = openSync(path, 'w')
  writeSync(
    file,
    Buffer.concat([VIDEO.subarray(0, index), Buffer.from(`${gap.toString(16)}66726565`, 'hex')]),
  )
  writeSync(file, VIDEO, index, VIDEO.length - index, index + gap)
  closeSync(file)
  return path
}

/** The colour that a picture, canvas or video really shows near its top. */
const colorOf = (locator) =>
  locator
    .evaluate((element) => {
      const context = new OffscreenCanvas(20, 20).getContext('2d')
      context.drawImage(element, 0, 0, 20, 20)
      const [red, green, blue, alpha] = context.getImageData(18, 1, 1, 1).data
      const most = Math.max(red, green, blue)
      return alpha === 0 || most - Math.min(red, green, blue) < 100
        ? 'none'
        : ['red', 'green', 'blue'][[red, green, blue].indexOf(most)]
    })
    .catch(() => 'none')
const shows = (locator, color) => expect.poll(() => colorOf(locator)).toBe(color)

describe.each(HOSTS.filter(({ available }) => available))(
  'attachments in the $host host',
  ({ host }) => {
    let db, app, page, storage
    const gallery = (label) => page.getByRole('group', { name: label, exact: true })
    const preview = (name) => app.button(`Preview ${name}`)
    async function pick(button, ...files) {
      const choosing = page.waitForEvent('filechooser')
      await button.click()
      await (
        await choosing
      ).setFiles(
        files.map((file) =>
          typeof file === 'string'
            ? file
            : { name: file[0], mimeType: 'text/plain', buffer: Buffer.from(file[1]) },
        ),
      )
    }
    const add = (label, ...files) =>
      pick(gallery(label).getByRole('button', { name: /^Add/ }), ...files)
    const hand = (locator, type, name, bytes) =>
      locator.evaluate(
        (element, [type, name, bytes]) => {
          const data = new DataTransfer()
          data.items.add(new File([new Uint8Array(bytes)], name))
          element.dispatchEvent(
            type === 'drop'
              ? new DragEvent(type, { dataTransfer: data, bubbles: true })
              : new ClipboardEvent(type, { clipboardData: data, bubbles: true }),
          )
        },
        [type, name, [...bytes]],
      )
    const close = () => app.button('Close', app.dialog).click()
    async function seek(player, seconds) {
      await expect.poll(() => player.evaluate((media) => media.readyState)).toBeGreaterThan(0)
      return player.evaluate(
        (media, to) =>
          new Promise((resolve) =>
            Object.assign(media, { onseeked: () => resolve(media.currentTime), currentTime: to }),
          ),
        seconds,
      )
    }
    async function record(id) {
      await app.visit(`/record?resource=items&key=${id}`)
      await app.heading(`Item ${id}`)
    }

    beforeAll(async () => {
      db = await createDatabase(
        `${ACTIVE_STORAGE}; create table items (id serial primary key, name text); insert into items (name) select 'Item ' || n from generate_series(1, 4) n`,
      )
      await (await db.open()).call('schema.migrate', {})
      storage = scratchFolder()
      app = await openWindow(host, [
        '--url',
        db.url,
        '--workspace',
        workspaceFile(WORKSPACE),
        '--storage',
        storage,
      ])
      page = app.page
      await app.heading('Home')
      return app.close
    })
    afterEach(() =>
      expect(
        app.errors.splice(0).filter((error) => !/Failed to load resource/.test(error)),
      ).toEqual([]),
    )

    test('pictures are picked, dropped and pasted, drawn, replaced and removed', async () => {
      await record(1)
      await add('Photos', ['a.png', RED])
      await shows(preview('a.png').locator('img'), 'red')
      await hand(gallery('Photos'), 'drop', 'b.png', GREEN)
      await see(preview('b.png')).toBeVisible()
      await gallery('Photos').hover()
      await hand(gallery('Photos'), 'paste', 'c.png', RED)
      await see(gallery('Photos').locator('img')).toHaveCount(3)
      await add('Photos', ['fake.png', PDF])
      await see(gallery('Photos').getByRole('alert')).toContainText('takes only image/*')
      await pick(app.button('Replace c.png'), ['d.png', GREEN])
      await app.button('Replace', app.dialog).click()
      await see(preview('d.png')).toBeVisible()
      await app.button('Remove b.png').click()
      await app.button('Remove', app.dialog).click()
      await see(app.dialog).toHaveCount(0)
      expect(await db.sql.rows('select filename from backdesk.files order by position')).toEqual([
        ['a.png'],
        ['d.png'],
      ])
      expect(await violationsOn(page)).toEqual([])

      await app.goTo('Items')
      await see(preview('a.png')).toHaveText('a.png+1')
      await shows(preview('a.png').locator('img'), 'red')
      expect((await preview('a.png').locator('img').boundingBox()).width).toBe(58)
      await preview('a.png').click()
      await app.button('Next file').click()
      await shows(app.dialog.getByRole('img', { name: 'd.png' }), 'green')
      await close()
    })

    test('a PDF draws a JPEG 2000 picture, and Japanese text in a font that it lacks', async () => {
      await db.sql.run(`insert into items (id, name) values (90, 'Item 90')`)
      await record(90)
      const names = ['jpx.pdf', 'cjk.pdf']
      await add('Files', ...names.map((name) => join(import.meta.dirname, '../fixtures', name)))
      const hasInk = (picture) =>
        picture.evaluate((element) => {
          const context = new OffscreenCanvas(40, 40).getContext('2d')
          context.drawImage(element, 0, 0, 40, 40)
          const { data } = context.getImageData(2, 2, 36, 36)
          return data.at(-1) > 0 && data.some((level) => level < 128)
        })
      for (const name of names)
        await expect.poll(() => hasInk(preview(name).locator('img'))).toBe(true)
    })

    test('a PDF, audio, text and CSV are previewed, and HTML and SVG run nothing', async () => {
      await record(2)
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>${SCRIPT}</script><rect width="9" height="9" fill="lime"/></svg>`
      await add(
        'Files',
        ['a.pdf', PDF],
        ['b.wav', wav(60)],
        ['c.csv', Buffer.from('name;price\n"Café; noir";3\n', 'latin1')],
        ['d.html', `<html><script>${SCRIPT}</script>`],
        ['e.svg', svg],
        ['f.bin', [0, 1, 2]],
      )
      await shows(preview('a.pdf').locator('img'), 'blue')
      await shows(preview('e.svg').locator('img'), 'green')
      await preview('a.pdf').click()
      const last = app.dialog.getByRole('img', { name: 'Page 3 of 3' })
      await last.scrollIntoViewIfNeeded()
      await shows(last.locator('canvas'), 'blue')
      const next = () => app.button('Next file').click()
      await next()
      expect(await seek(app.dialog.locator('audio'), 50)).toBe(50)
      await next()
      await see(app.dialog.getByRole('cell')).toHaveText(['Café; noir', '3'])
      await next()
      await see(app.dialog.locator('pre')).toContainText('<script>')
      await next()
      await shows(app.dialog.getByRole('img', { name: 'e.svg' }), 'green')
      await next()
      await see(app.dialog).toContainText('There is no preview')
      await see(app.button('Open in its application')).toHaveCount(0)

      const target = join(scratchFolder(), 'saved')
      await app.saveTo(target)
      const downloading = app.electron ? undefined : page.waitForEvent('download')
      await app.dialog.getByText('Save a copy…').click()
      await (downloading
        ? (await downloading).saveAs(target)
        : see(page.getByText('Saved f.bin.')).toBeVisible())
      expect([[...readFileSync(target)], await page.title()]).toEqual([
        [0, 1, 2],
        'Item 2 · Backdesk',
      ])
      await close()
    })

    test('a wide CSV scrolls sideways, and keeps its short values on one line', async () => {
      const line = (value) => Array(30).fill(value).join()
      await record(2)
      await add('Files', ['wide.csv', `${line('note')}\n${line('x')}\n${line('Paid on time')}\n`])
      await preview('wide.csv').click()
      const height = async (name) =>
        (await app.dialog.getByRole('row', { name }).boundingBox()).height
      expect(await height(/^Paid/)).toBeCloseTo(await height(/^x/), -1)
      const last = app.dialog.getByRole('cell').last()
      await last.scrollIntoViewIfNeeded()
      await see(last).toBeInViewport()
      await close()
    })

    test("a form's files wait for its save, and one that has gone shows as missing", async () => {
      await app.visit('/new?resource=items')
      await app.input('Name').fill('With a file')
      await add('Files', ['kept.png', RED], ['dropped.png', RED])
      await app.button('Remove dropped.png').click()
      expect(
        await db.sql.value(`select count(*) from active_storage_blobs where filename like '%.png'`),
      ).toBe('0')
      await app.button('Save').click()
      await app.heading('With a file')
      await shows(preview('kept.png').locator('img'), 'red')
      await see(preview('dropped.png')).toHaveCount(0)
      await db.sql.run(`update active_storage_blobs set key = 'gone' where filename = 'kept.png'`)
      await preview('kept.png').click()
      await see(app.dialog).toContainText('The file is missing.')
      await close()
    })

    test.runIf(process.platform === 'linux')(
      'a 500 MB video is cancelled, uploaded and played with memory flat',
      async () => {
        await record(3)
        // Playwright would have every piece sent to it through main, and has no public switch for that.
        if (app.electron)
          await page._connection
            .toImpl(page)
            .delegate._mainFrameSession._client.send('Network.disable')
        const peak = () =>
          Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${app.pid}/status`, 'utf8'))[1]) * 1024
        const start = peak()
        const [video, before] = [largeVideo(), filesUnder(storage)]
        await add('Files', video)
        await expect
          .poll(async () =>
            Number(await page.getByRole('progressbar').getAttribute('aria-valuenow')),
          )
          .toBeGreaterThan(0)
        await app.button('Cancel the upload').click()
        await see(page.getByRole('progressbar')).toHaveCount(0)
        await expect
          .poll(() => [filesUnder(storage), filesUnder(join(app.home, 'files'))])
          .toEqual([before, []])

        await add('Files', video)
        await see(preview('large.mp4')).toBeVisible({ timeout: 150_000 })
        await preview('large.mp4').click()
        const player = app.dialog.locator('video')
        await seek(player, 6)
        expect((await player.boundingBox()).width).toBeGreaterThanOrEqual(400)
        await shows(player, 'blue')
        await seek(player, 1)
        await player.evaluate((media) => Object.assign(media, { muted: true }).play())
        await shows(player, 'red')
        const [added] = filesUnder(storage).filter((name) => !before.includes(name))
        expect(statSync(join(storage, added)).size).toBe(statSync(video).size)
        expect(peak() - start).toBeLessThan(200_000_000)
        await close()
      },
      240_000,
    )
  },
)
