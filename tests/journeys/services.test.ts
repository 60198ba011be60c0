import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { ORDERS, startApplication } from '../support/application'
import { createDatabase, scratchFolder, workspaceFile } from '../support/database'
import { RED } from '../support/files'
import { oneHost, openWindow, see, violationsOn } from '../support/window'

const WORKSPACE = `
resources:
  orders:
    title: '{reference}'
    list: { columns: [reference, photo_url, status] }
    show: [reference, photo_url, plan, status]
    form: [reference, plan]
    fields:
      photo_url: { look: image }
      plan: { optionsFrom: { service: app, path: '/plans?q={$search}' } }
    actions:
      resend:
        input: { to: { type: email } }
        http: { service: app, path: '/orders/{id}/receipt' }
      view: { url: 'https://shop.example.com/orders/{reference}' }
      invoice:
        sql: insert into invoices (order_id) values ($record.id)
        open: { record: invoices, where: { order_id: $record.id } }
    hooks:
      afterCommit: { http: { service: app, path: '/orders/{id}/changed' } }
`
const PLANS = [
  { value: 'g', label: 'Gold' },
  { value: 's', label: 'Silver' },
]

// The desktop host has a network of its own.
describe.each(oneHost('desktop'))('calling the application, in the $host', ({ host }) => {
  let db, service, other, app, reply
  const record = async (id, title) => (
    await app.visit(`/record?resource=orders&key=${id}`),
    app.heading(title)
  )

  beforeAll(async () => {
    ;[db, service, other] = await Promise.all([
      createDatabase(ORDERS),
      startApplication(),
      startApplication(),
    ])
    await (await db.open()).call('schema.migrate', {})
    await db.sql.run(
      `update orders set photo_url = '${service.url}' || case id when 1 then '/near' else '/far' end where id in (1, 4)`,
    )
    app = await openWindow(host, ['--workspace', workspaceFile(WORKSPACE)])
  })
  beforeEach(() =>
    service.reset((call) => {
      const { url, response, json } = call
      const location = { '/near': '/a.png', '/far': `${other.url}/a.png` }[url]
      if (location) return response.writeHead(302, { location }).end()
      if (url === '/a.png') return response.end(RED)
      if (!url.startsWith('/plans')) return reply(call)
      json(
        200,
        PLANS.filter(({ label }) => label.toLowerCase().includes(url.split('=')[1].toLowerCase())),
      )
    }),
  )

  test('a service is set up in the profile’s form', async () => {
    const { page, button, input, dialog } = app
    await page.getByRole('button', { name: /^Connect/ }).click()
    await input('Paste a URL').fill(db.url)
    await see(input('Hosts of pictures')).toBeHidden()
    await button('Services and pictures').click()
    await button('Add a service').click()
    await input('Address').fill('http://shop.example.com')
    await input('Secret').fill('hush')
    await input('Hosts of pictures').fill(`${service.host}, cdn.example.com`)
    await button('Save and connect').click()
    await see(dialog).toContainText('Plain http is only for this computer.')
    expect(await violationsOn(page)).toEqual([])
    await input('Address').fill(service.url)
    await button('Save and connect').click()
    await app.goTo('Orders')
  })

  test('a picture is shown from an allowed host, and not from one that it redirects to', async () => {
    await see(app.page.getByRole('img', { name: 'Photo URL' })).toHaveJSProperty('complete', true)
    await see(app.page.getByRole('img', { name: /has moved to a host/ })).toBeVisible()
    await record(1, 'A-1')
    await see(app.value('Photo URL').locator('img')).not.toHaveJSProperty('naturalWidth', 0)
    expect(other.calls).toEqual([])
  })

  test('an action shows errors beside its input, an unknown outcome, and then its message and file', async () => {
    const { page, button, input, dialog } = app
    await button('Resend').click()
    await see(dialog).toContainText('This calls the application, so it cannot be undone.')
    await input('To').fill('ann@example.com')
    reply = ({ json }) => json(422, { errors: { to: 'has bounced' } })
    await button('Resend', dialog).click()
    await see(input('To')).toHaveAccessibleDescription('has bounced')

    reply = ({ response }) => response.destroy()
    await button('Resend', dialog).click()
    await see(dialog).toContainText('The outcome is unknown')
    reply = ({ response }) => response.writeHead(307, { location: `${other.url}/take` }).end()
    await button('Resend', dialog).click()
    await see(dialog).toContainText('a redirect that Backdesk does not follow')
    reply = ({ json }) => json(200, { message: 'Off it goes.' })
    await button('Resend', dialog).click()
    await see(page.getByText('Off it goes.')).toBeVisible()

    // Chromium would send the broken one again if it had come on a connection that was used before.
    const calls = service.calls.filter(({ url }) => url.endsWith('receipt'))
    expect(calls.map(({ headers }) => headers.authorization)).toEqual(Array(4).fill('Bearer hush'))
    expect([calls[3].headers['idempotency-key'], other.calls]).toEqual([
      calls[1].headers['idempotency-key'],
      [],
    ])
    await see(page.getByRole('main')).toContainText('Done (200) · app · POST /orders/{id}/receipt')
    await see(page.getByRole('main')).toContainText('Outcome unknown')

    const path = join(scratchFolder(), 'receipt.png')
    await app.saveTo(path)
    const download = host === 'browser' && page.waitForEvent('download')
    reply = ({ response }) =>
      response
        .writeHead(200, { 'Content-Disposition': 'attachment; filename=receipt.png' })
        .end(RED)
    await button('Resend').click()
    await button('Resend', dialog).click()
    await see(page.getByText('Saved receipt.png.')).toBeVisible()
    if (download) await (await download).saveAs(path)
    expect(readFileSync(path)).toEqual(RED)
  })

  test('an action opens a page, or the record that it made', async () => {
    const { page, button, dialog } = app
    await page.evaluate(() => void (window.open = (url) => void (window.opened = url)))
    await button('View').click()
    await expect
      .poll(() => page.evaluate('window.opened'))
      .toBe('https://shop.example.com/orders/A-1')
    await button('Invoice').click()
    await button('Invoice', dialog).click()
    await app.heading(/^Invoice/)
  })

  test('a select offers a service’s options, and a failed call after the save is shown with Retry', async () => {
    const { page, button, dialog } = app
    reply = ({ json }) => json(400)
    await app.visit('/edit?resource=orders&key=1')
    await app.choose('Plan', 'Gold')
    await app.input('Plan').fill('silv')
    await see(app.option('Gold')).toBeHidden()
    await app.option('Silver').click()
    await see(app.input('Plan')).toHaveValue('Silver')
    await button('Save').click()
    await see(page.getByText('1 call to the application has not been delivered.')).toBeVisible()
    expect(await db.sql.value('select plan from orders where id = 1')).toBe('s')

    await button('Show the calls').click()
    await see(dialog).toContainText('“app” answered with status 400.')
    expect(await violationsOn(page)).toEqual([])
    reply = ({ json }) => json(200)
    await button('Retry').click()
    await see(dialog).toContainText('No call is waiting any more.')
    await see(button('Show the calls')).toBeHidden()
    expect(service.urls().filter((url) => url.endsWith('changed'))).toHaveLength(2)
  })
})
