// The least that any server can do: it runs the one statement that it is sent, and answers with the rows.
import { createServer } from 'node:http'
import pg from 'pg'

const client = new pg.Client(process.argv[2])
await client.connect()
const types = { getTypeParser: () => (text) => text }
const secret = process.env.BARE_SECRET

const server = createServer((request, response) => {
  if (request.headers.authorization !== secret) return void response.writeHead(401).end()
  let body = ''
  request.on('data', (chunk) => (body += chunk))
  request.on('end', async () => {
    const { rows } = await client.query({ ...JSON.parse(body), rowMode: 'array', types })
    response.end(JSON.stringify(rows))
  })
}).listen(0, '127.0.0.1', () => console.log(server.address().port))
