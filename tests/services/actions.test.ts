import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { inputOf, ORDERS, startApplication } from '../support/application'
import { backdesk } from '../support/command'
import {
  createDatabase,
  openDesk,
  refusalOf,
  scratchFolder,
  workspaceFile,
} from '../support/database'
import { everythingIn, homeWith, printing, profileOf } from '../support/sign-in'

const WORKSPACE = `
resources:
  orders:
    actions:
      resend:
        when: { status: open }
        input: { to: { type: email } }
        http: { service: app, path: '/orders/{id}/receipt', body: { to: $input.to } }
      show:
        input: { extra: { type: json }, urgent: { type: boolean } }
        http:
          service: app
          method: PUT
          path: '/by/{reference}/x?who={customer.email}&r={reference}'
          body: { paid: $record.paid, details: $record.details, more: [$record.tags, $record.total, 1, $5], note: $record.note, extra: $input.extra, urgent: $input.urgent }
      each: { partial: true, http: { service: app, path: '/by/{reference}' } }
      all: { http: { service: app, path: /orders, body: { ids: $keys } } }
      sync: { on: collection, input: { since: { type: date } }, http: { service: app, path: /sync } }
      mark: { http: { service: app, path: '/orders/{id}' }, set: { sent_at: $now } }
      broken: { http: { service: app, path: '/orders/{id}' }, set: { customer: 99 } }
      reset:
        input: { fresh: { type: string }, why: { type: string } }
        http: { service: app, path: /reset, body: { user: { password: $input.fresh }, why: $input.why } }
      slow: { http: { service: hasty, path: '/orders/{id}' } }
      nowhere: { http: { service: missing, path: '/orders/{id}' } }
      view: { url: 'https://shop.example.com/orders/{reference}?s={status}' }
      peek: { url: 'https://shop.example.com/{note}' }
      site: { url: '{note}' }
      tenant: { url: 'https://{reference}.example.com/' }
      invoice:
        sql: insert into invoices (order_id) values ($record.id)
        open: { record: invoices, where: { order_id: $record.id } }
      bills: { open: { list: invoices, where: { order: $keys } } }
      sheet: { open: { download: orders, where: { id: $keys } } }
roles:
  support:
    orders: { can: [read, resend, view, peek], hidden: [note], where: { id: { lt: 3 } } }
`
const SECRET = 'tok-3f9a'
let db, service, other, app, workspace, home

const run = (action, keys, input = {}, more = {}, desk = app) =>
  desk.call('actions.run', {
    resource: 'orders',
    action,
    keys: keys?.map((id) => [String(id)]),
    input: inputOf(input),
    ...more,
  })
const lastEntry = async (desk = app, more = {}) =>
  (await desk.call('history.list', more)).entries[0]
const TO = { to: 'a@example.com' }

async function open(name, options) {
  const desk = await openDesk(undefined, { home, ...options })
  await desk.call('connection.openProfile', { name })
  return desk
}

beforeAll(async () => {
  ;[db, service, other] = await Promise.all([
    createDatabase(ORDERS),
    startApplication(),
    startApplication(),
  ])
  await (await db.open()).call('schema.migrate', {})
  workspace = workspaceFile(WORKSPACE)
  const services = {
    app: { url: `${service.url}/base/`, secret: printing(SECRET) },
    hasty: { url: service.url, timeoutSeconds: 0.2, secret: printing(SECRET), header: 'X-Api-Key' },
  }
  home = homeWith(
    profileOf(db, { workspace, services }),
    profileOf(db, {
      name: 'Live',
      workspace,
      services,
      environment: 'production',
      unlock: { minutes: 5 },
    }),
  )
  app = await open('Work')
  expect((await app.call('workspace.status', {})).problems).toEqual([])
})
beforeEach(() => [service, other].forEach((one) => one.reset()))

describe('an http action', () => {
  test('sends JSON with a key and the secret, holds no lock, and is on record before it is answered', async () => {
    let during
    service.answer = async ({ json }) => {
      await db.sql.run('select from orders where id = 1 for update nowait')
      during = await lastEntry()
      json(200, { message: `Sent with ${SECRET}.`, open: 'https://shop.example.com/mail/1' })
    }
    const result = await run('resend', [1], TO)
    expect(result).toMatchObject({
      count: 1,
      isUndoable: false,
      message: 'Sent with •••.',
      open: { kind: 'url', url: 'https://shop.example.com/mail/1' },
    })
    const [{ headers, ...call }] = service.calls
    expect(call).toMatchObject({ method: 'POST', url: '/base/orders/1/receipt', body: TO })
    expect(headers).toMatchObject({
      authorization: `Bearer ${SECRET}`,
      'content-type': 'application/json',
    })

    expect(during.calls).toMatchObject([{ outcome: 'unknown' }])
    const entry = await lastEntry()
    expect(entry).toMatchObject({
      id: result.entry,
      action: 'resend',
      mayUndo: false,
      input: inputOf(TO),
      notes: ['This calls the application, so it cannot be undone.'],
    })
    expect(entry.calls).toEqual([
      {
        service: 'app',
        request: 'POST /orders/{id}/receipt',
        outcome: 'done',
        status: 200,
        records: 1,
        idempotencyKey: headers['idempotency-key'],
      },
    ])
    await refusalOf(app.call('history.undo', { entry: entry.id }))
    const { caveats } = await app.call('actions.preview', {
      resource: 'orders',
      action: 'resend',
      keys: [['1']],
    })
    expect(caveats).toEqual({ isUndoable: false, notes: entry.notes })
  })

  test('encodes each value for where it goes, and keeps every digit', async () => {
    await run('show', [1], { extra: '{"a": 1.10}', urgent: 'true' })
    await run('show', [2])
    expect(service.urls()).toEqual([
      '/base/by/A-1/x?who=ann%40example.com&r=A-1',
      '/base/by/a%2Fb%20%3F%23%26%C3%A9/x?who=ann%40example.com&r=a%2Fb%20%3F%23%26%C3%A9',
    ])
    expect(service.calls[0].raw).toBe(
      '{"paid":false,"details":{"n": 12345678901234567890.10},"more":[["a","b c"],"12345678901234567890.10",1,"$5"],"note":"SECRET note","extra":{"a": 1.10},"urgent":true}',
    )
    expect(service.calls[1].body).toMatchObject({ paid: true, details: null, urgent: false })
  })

  test('a value that would change the path stops the batch before any call, unless it is partial', async () => {
    expect((await refusalOf(run('show', [1, 3]))).message).toContain(
      'The value of reference does not fit in an address.',
    )
    expect(service.calls).toEqual([])
    expect(await run('each', [1, 3])).toMatchObject({ count: 1, skipped: { count: 1 } })
    expect(service.urls()).toEqual(['/base/by/A-1'])
  })

  test('puts the errors of a 422 beside the inputs, and records the refusal', async () => {
    service.answer = ({ json }) =>
      json(422, { errors: { to: ['is unknown', 'bounced'], base: 'Too late' } })
    expect(await refusalOf(run('resend', [1], TO))).toMatchObject({
      message: 'To: is unknown; bounced Too late',
      problems: [
        { field: 'to', message: 'is unknown; bounced' },
        { field: '', message: 'Too late' },
      ],
    })
    expect((await lastEntry()).calls).toMatchObject([{ outcome: 'refused', status: 422 }])
  })

  test('with no answer the outcome is unknown, and the same request keeps its key until one comes', async () => {
    service.answer = () => undefined
    expect((await refusalOf(run('slow', [1]))).message).toMatch(
      /did not answer in time\. The outcome is unknown/,
    )
    service.answer = ({ response }) => response.destroy()
    expect((await refusalOf(run('resend', [1], TO))).message).toContain('The outcome is unknown')
    expect((await lastEntry()).calls).toMatchObject([{ outcome: 'unknown', status: undefined }])
    service.answer = ({ json }) => json(504)
    expect((await refusalOf(run('resend', [1], TO))).message).toContain('The outcome is unknown')
    service.answer = undefined
    await run('resend', [1], TO)
    await run('resend', [1], TO)
    const [first, second, third, fourth] = service.calls
      .slice(-4)
      .map(({ headers }) => headers['idempotency-key'])
    expect([second, third]).toEqual([first, first])
    expect(fourth).not.toBe(first)
  })

  test('follows a redirect within the service only, and does not take a sign-in page for success', async () => {
    const to =
      (status, location) =>
      ({ url, response, json }) =>
        url.endsWith('receipt')
          ? response.writeHead(status, { location }).end()
          : url === '/login'
            ? response.writeHead(200, { 'Content-Type': 'text/html' }).end('<form>')
            : json(200)
    service.reset(to(307, `${other.url}/take`))
    expect((await refusalOf(run('resend', [1], TO))).message).toContain(
      'a redirect that Backdesk does not follow',
    )
    expect(other.calls).toEqual([])
    service.reset(to(302, '/login'))
    expect((await refusalOf(run('resend', [1], TO))).message).toContain('perhaps its sign-in page')
    service.reset(to(308, '/moved'))
    await run('resend', [1], TO)
    expect(service.calls[1]).toMatchObject({ method: 'POST', url: '/moved', body: TO })
  })

  test('drops a reply that is too large, and a page that is no web address', async () => {
    service.answer = ({ json }) => json(200, { message: 'x'.repeat(1_000_001) })
    expect(await run('resend', [1], TO)).toMatchObject({
      count: 1,
      message: undefined,
      warnings: [expect.stringContaining('too large')],
    })
    service.answer = ({ json }) => json(200, { open: 'file:///etc/passwd' })
    expect(await run('resend', [1], TO)).toMatchObject({
      open: undefined,
      warnings: [expect.stringContaining('not opened')],
    })
  })

  test('a batch stops at the first failure, and says what became of each record', async () => {
    service.answer = ({ url, json }) => json(url.includes('/2/') ? 500 : 200)
    const result = await run('resend', [1, 2, 3, 4], TO, { skip: true })
    expect(result).toMatchObject({ count: 1, isCutShort: true })
    expect(result.skipped.records.map(({ why }) => why)).toEqual([
      '“app” answered with status 500.',
      'Not called, because an earlier call failed.',
      'It does not meet the condition of “Resend”.',
    ])
    const outcomes = async (...given) =>
      (await lastEntry(...given)).calls.map(({ outcome }) => outcome)
    expect(await outcomes()).toEqual(['done', 'failed', 'unsent'])
    expect(await outcomes(app, { resource: 'orders', key: ['2'] })).toEqual(['failed'])
    expect(await outcomes(await open('Work', { as: 'support' }))).toEqual(['done', 'failed'])
  })

  test('a record that stops meeting the condition while it waits is not called for', async () => {
    service.answer = async ({ json }) => (
      await db.sql.run(`update orders set status = 'closed' where id = 2`),
      json(200)
    )
    expect((await run('resend', [1, 2], TO)).count).toBe(1)
    expect(service.urls()).toEqual(['/base/orders/1/receipt'])
    await db.sql.run(`update orders set status = 'open' where id = 2`)
  })

  test('$keys makes one call for a batch, and a collection sends its inputs', async () => {
    await run('all', undefined, {}, { matching: { filter: { status: 'open' } } })
    await run('sync', undefined, { since: '2026-01-02' })
    expect(service.calls.map(({ body }) => body)).toEqual([
      { ids: ['1', '2', '3'] },
      { since: '2026-01-02' },
    ])
    expect((await lastEntry()).calls).toMatchObject([{ outcome: 'done', request: 'POST /sync' }])
  })

  test('its own steps follow only a call that succeeded, and one that would be refused prevents the call', async () => {
    await refusalOf(run('broken', [1]))
    expect(service.calls).toEqual([])
    service.answer = ({ url, json }) => json(url.endsWith('2') ? 403 : 200)
    await run('mark', [1, 2])
    expect(await db.sql.rows('select id from orders where sent_at is not null')).toEqual([['1']])
  })

  test('calls nothing in a dry run, under the write lock, in a preview, or against its role or condition', async () => {
    const { id } = await lastEntry()
    expect((await run('resend', [1], TO, { dryRun: true })).count).toBe(1)
    await app.call('actions.sample', {
      resource: 'orders',
      action: 'resend',
      keys: [['1']],
      input: inputOf(TO),
    })
    await refusalOf(run('resend', [4], TO))
    expect((await refusalOf(run('nowhere', [1]))).message).toContain('“missing” is not set up')
    const [live, preview] = [await open('Live'), await open('Work', { as: 'support' })]
    expect((await refusalOf(run('resend', [1], TO, {}, live))).message).toContain('read-only')
    expect((await refusalOf(run('resend', [1], TO, {}, preview))).message).toContain(
      'while you preview',
    )
    expect((await refusalOf(run('all', [1], {}, {}, preview))).message).toContain('Your role')
    expect([service.calls, (await lastEntry()).id]).toEqual([[], id])

    await live.call('connection.unlockWriting', { reason: 'A customer asked' })
    service.answer = async ({ json }) => (await live.call('connection.lockWriting', {}), json(200))
    expect(await run('resend', [1, 2], TO, {}, live)).toMatchObject({ count: 1, isCutShort: true })
    expect((await lastEntry()).calls.map(({ outcome }) => outcome)).toEqual(['done', 'unsent'])
  })

  test('an input that is sent as a password is not recorded', async () => {
    await run('reset', [1], { fresh: 'hunter2', why: 'lost' })
    expect(service.calls[0].body.user.password).toBe('hunter2')
    expect((await lastEntry()).input).toEqual(inputOf({ why: 'lost' }))
  })

  test('the address and the secret are in no answer, entry or log', async () => {
    const gone = await startApplication()
    gone.close()
    const desk = await db.open({ workspace, home, service: [`app=${gone.url}`] })
    const { message } = await refusalOf(run('resend', [1], TO, {}, desk))
    expect(message).toBe('“app” could not be reached (ECONNREFUSED), so nothing was sent.')
    const seen = JSON.stringify([
      await Promise.all(
        ['profiles.list', 'app.status', 'resources.list', 'history.list'].map((name) =>
          app.call(name, {}),
        ),
      ),
      await db.sql.rows(
        'select h::text from backdesk.history h union all select c::text from backdesk.calls c',
      ),
      everythingIn(join(home, 'logs')),
    ])
    expect(seen).toContain('"services":["app","hasty"]')
    for (const hidden of [SECRET, service.host, gone.host]) expect(seen).not.toContain(hidden)
  })
})

describe('where an action leads', () => {
  test('a url has its values encoded, needs no right to write, and is not in the history', async () => {
    const [live, { id }] = [await open('Live'), await lastEntry()]
    expect((await run('view', [2], {}, {}, live)).open.url).toBe(
      'https://shop.example.com/orders/a%2Fb%20%3F%23%26%C3%A9?s=open',
    )
    expect((await run('tenant', [1])).open.url).toBe('https://a-1.example.com/')
    for (const [action, key] of [
      ['view', 3],
      ['tenant', 2],
      ['site', 1],
      ['peek', 2],
    ])
      expect((await refusalOf(run(action, [key]))).kind).toBe('invalid')
    expect((await lastEntry()).id).toBe(id)
  })

  test('a url that needs a hidden field is not offered', async () => {
    const { actions } = await (await open('Work', { as: 'support' })).resource('orders')
    expect(actions.map(({ name }) => name)).toEqual(['resend', 'view'])
  })

  test('a record that it has just made, or a list', async () => {
    await run('invoice', [1])
    expect((await run('invoice', [1])).open).toEqual({
      kind: 'record',
      resource: 'invoices',
      key: ['2'],
    })
    expect((await run('bills', [1, 2])).open).toMatchObject({
      kind: 'list',
      filters: { groups: [[{ path: 'order_id', predicate: 'in', operand: ['1', '2'] }]] },
    })
  })
})

test('a workspace cannot name an address, leave the service’s path, or send a masked field', async () => {
  const paths = [
    'https://other.example.com/x',
    '//other.example.com',
    '/a/%2e%2e/b',
    '/{password_digest}',
    '/$record.id',
    '/{$inpt.x}',
  ]
  const actions = Object.fromEntries(
    paths.map((path, at) => [`a${at}`, { http: { service: 'app', path } }]),
  )
  actions.script = { url: 'javascript:alert(1)' }
  const desk = await db.open({
    workspace: workspaceFile(JSON.stringify({ resources: { orders: { actions } } })),
  })
  expect((await desk.call('workspace.status', {})).problems.map(({ message }) => message)).toEqual(
    [
      'starts with one',
      'starts with one',
      'as a segment',
      'is masked',
      'goes in braces',
      'cannot be used here',
      'A url starts',
    ].map((part) => expect.stringContaining(part)),
  )
})

test('the command line names a service, and saves a file, a batch’s files and a download', async () => {
  service.answer = ({ url, response }) =>
    response
      .writeHead(200, {
        'Content-Type': 'application/pdf',
        'Content-Disposition': 'attachment; filename="../r.pdf"',
      })
      .end(url)
  const folder = scratchFolder()
  const flags = [
    '--url',
    db.url,
    '--workspace',
    workspace,
    '--service',
    `app=${service.url}`,
    '--json',
  ]
  const command = (...args) =>
    backdesk([...flags, 'run', 'orders', ...args], { BACKDESK_SECRET_APP: 'from-env' }, [
      'env',
      '-C',
      folder,
    ])
  const [one, sheet, refused] = await Promise.all([
    command('resend', '1', '--set', 'to=a@example.com'),
    command('sheet', '1', '4', '--out', 'out.csv'),
    backdesk(['--profile', 'Work', '--service', `app=${other.url}`, 'resources'], {
      BACKDESK_HOME: home,
    }),
  ])
  expect([one.json().file, readFileSync(join(folder, 'r.pdf'), 'utf8')]).toEqual([
    'r.pdf',
    '/orders/1/receipt',
  ])
  expect(service.calls[0].headers.authorization).toBe('Bearer from-env')
  expect([
    sheet.code,
    readFileSync(join(folder, 'out.csv'), 'utf8').match(/^\d/gm)?.sort(),
  ]).toEqual([0, ['1', '4']])
  expect(refused.code).toBe(2)

  const { file } = await run('resend', [1, 2], TO)
  const zip = await (await app.file(new Request(`http://localhost${file.download}`))).text()
  expect([file.name, [...new Set(zip.match(/\d-r\.pdf/g))]]).toEqual([
    'resend.zip',
    ['1-r.pdf', '2-r.pdf'],
  ])
})
