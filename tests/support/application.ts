import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { atEnd } from './database'

/** An application on this computer. `calls` is what it has received, and `answer` can be replaced. */
export async function startApplication(create = createServer, protocol = 'http') {
  const application = { calls: [], answer: undefined }
  const server = create(async (request, response) => {
    const raw = await text(request)
    const { method, url, headers } = request
    const call = { method, url, headers, raw, body: raw ? JSON.parse(raw) : undefined }
    application.calls.push(call)
    const json = (status, body = {}) =>
      void response
        .writeHead(status, { 'Content-Type': 'application/json' })
        .end(JSON.stringify(body))
    await (application.answer ?? (() => json(200)))({ ...call, json, response })
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const close = () => server.close().closeAllConnections()
  atEnd(close)
  const { port } = server.address()
  return Object.assign(application, {
    port,
    close,
    host: `127.0.0.1:${port}`,
    url: `${protocol}://127.0.0.1:${port}`,
    urls: () => application.calls.map((call) => call.url),
    reset(answer) {
      application.calls.length = 0
      application.answer = answer
    },
  })
}

export const ORDERS = `
  create table customers (id int primary key, name text not null, email text);
  create table orders (
    id serial primary key, reference text, customer_id int references customers, status text not null default 'open',
    paid boolean not null default false, details jsonb, tags text[], total numeric(22, 2), note text, sent_at timestamptz,
    password_digest text, photo_url text, plan text
  );
  create table invoices (id serial primary key, order_id int not null references orders);
  insert into customers values (1, 'Ann', 'ann@example.com');
  insert into orders (reference, customer_id, status, paid, details, tags, total, note) values
    ('A-1', 1, 'open', false, '{"n": 12345678901234567890.10}', '{a,"b c"}', 12345678901234567890.10, 'SECRET note'),
    ('a/b ?#&é', 1, 'open', true, null, null, 2, null),
    ('..', null, 'open', false, null, null, 3, null),
    ('D-4', null, 'closed', false, null, null, 4, null);`

export const inputOf = (values) => Object.entries(values).map(([name, value]) => ({ name, value }))
