import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setImmediate as turn } from 'node:timers/promises'
import { atEnd, setup } from './database'

/** Calls `see` with the type of each whole message in a stream of PostgreSQL's protocol. */
function messagesOf(see, { isStarting }) {
  let rest = Buffer.alloc(0)
  return (data) => {
    rest = Buffer.concat([rest, data])
    // A client's first message has no type.
    for (let head = isStarting ? 0 : 1; rest.length >= head + 4; head = 1) {
      const length = head + rest.readInt32BE(head)
      if (rest.length < length) return
      see(isStarting ? 'start' : String.fromCharCode(rest[0]))
      ;[isStarting, rest] = [false, rest.subarray(length)]
    }
  }
}

/**
 * A proxy that counts round trips with no clock: it holds the server's answers until the desk,
 * which is in this process, has nothing more to say without them.
 */
export async function lockStep() {
  const held = []
  const sockets = []
  let [isHolding, unanswered, heard, statements] = [false, 0, 0, 0]

  const proxy = createServer({ noDelay: true }, (desk) => {
    const server = connect({ port: setup.port, host: '127.0.0.1', noDelay: true })
    sockets.push(desk, server)
    for (const [one, other] of [
      [desk, server],
      [server, desk],
    ])
      one.on('error', () => undefined).on('close', () => other.destroy())
    // Each of these is answered by one ReadyForQuery.
    const asked = messagesOf(
      (type) => {
        unanswered += /^(start|Q|S)$/.test(type)
        statements += /^[QS]$/.test(type)
      },
      {
        isStarting: true,
      },
    )
    const answered = messagesOf((type) => (unanswered -= type === 'Z'), { isStarting: false })
    desk.on('data', (data) => (heard++, asked(data), server.write(data)))
    server.on('data', (data) => {
      answered(data)
      if (isHolding) held.push(() => desk.write(data))
      else desk.write(data)
    })
  })
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  atEnd(() => (sockets.forEach((socket) => socket.destroy()), proxy.close()))

  async function quiet() {
    for (let still = 0, before = heard; still < 50; before = heard) {
      await turn()
      still = heard === before && unanswered === 0 ? still + 1 : 0
    }
  }

  /** The round trips that `work` waits for. Its connections must be open already. */
  async function count(work) {
    await quiet()
    isHolding = true
    let [trips, isDone] = [0, false]
    const working = work().finally(() => (isDone = true))
    for (await quiet(); !isDone; await quiet()) {
      if (held.length > 0) trips++
      for (const send of held.splice(0)) send()
    }
    isHolding = false
    for (const send of held.splice(0)) send()
    await working
    return trips
  }
  return { port: proxy.address().port, count, quiet, statements: () => statements }
}
