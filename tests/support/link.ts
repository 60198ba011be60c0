import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { atEnd, setup } from './database'

/** A loopback proxy to PostgreSQL that stands for the network. It reads the protocol, so no TLS. */
export async function linkTo(port = setup.port, { delay = 0 } = {}) {
  const sockets = new Set()
  const link = {
    /** While it is set, new connections are dropped. */
    isDown: false,
    /** Sees each piece on its way. If it returns true the piece is lost, and the connection with it. */
    loses: undefined,
    connections: () => sockets.size / 2,
    cut() {
      for (const socket of sockets) socket.destroy()
    },
  }

  function forward(from, to, direction) {
    const later = (work) => (delay ? setTimeout(work, delay / 2) : work())
    sockets.add(from)
    from
      .on('error', () => undefined)
      .on('close', () => (sockets.delete(from), later(() => to.destroy())))
      .on('data', (data) => {
        if (link.loses?.(data, direction)) return void from.destroy()
        later(() => to.write(data))
      })
  }

  const proxy = createServer({ noDelay: true }, (desk) => {
    if (link.isDown) return void desk.destroy()
    const server = connect({ port, host: '127.0.0.1', noDelay: true })
    forward(desk, server, 'up')
    forward(server, desk, 'down')
  })
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  atEnd(() => (link.cut(), proxy.close()))
  return Object.assign(link, { port: proxy.address().port })
}
