import { createInterface } from 'node:readline'
import { Writable } from 'node:stream'
import { Refusal } from '@shared/refusal'

/** Asks without an echo. A script has no terminal, and gets no question. */
export function askPassword(user: string): Promise<string | undefined> {
  return askSecret(`Password for ${user}: `)
}

export function askSecret(question: string): Promise<string | undefined> {
  if (!process.stdin.isTTY) return Promise.resolve(undefined)
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() })
  const reader = createInterface({ input: process.stdin, output: silent, terminal: true })
  process.stderr.write(question)
  return new Promise((resolve, reject) => {
    reader.on('SIGINT', () => (reject(new Refusal('cancelled', 'Cancelled.')), reader.close()))
    reader.on('line', (line) => (resolve(line), reader.close()))
    reader.on('close', () => (process.stderr.write('\n'), resolve(undefined)))
  })
}
