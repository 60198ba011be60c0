import { execFile } from 'node:child_process'
import pgpass from 'pgpass'
import { t } from '@shared/language'
import type { Address } from '@shared/profile'
import { codeOf, Refusal } from '@shared/refusal'
import { shortened } from '@shared/wording'

/** From ~/.pgpass or PGPASSFILE. Like libpq, it ignores a file that others can read. */
export function fromPgpass(address: Address): Promise<string | undefined> {
  return new Promise((resolve) => pgpass(address, resolve))
}

/** Runs for each new connection, since a cloud's token expires. There is no shell, and its output is never shown. */
export function fromCommand(
  [program = '', ...args]: string[],
  connectSeconds: number,
): Promise<string> {
  // It must give up before the connection does, to be named as the cause.
  const timeout = connectSeconds * 900
  return new Promise((resolve, reject) => {
    const child = execFile(
      program,
      args,
      { timeout, windowsHide: true },
      (error, stdout, stderr) => {
        const password = stdout.replace(/\r?\n$/, '')
        if (!error && password) return resolve(password)
        const reason = !error
          ? t('it printed nothing')
          : codeOf(error) === 'ENOENT'
            ? t('there is no such program')
            : error.killed
              ? t('it took too long')
              : shortened(stderr.trim().split('\n').at(-1) || `exit code ${error.code}`, 200)
        reject(
          new Refusal(
            'connection',
            t('The password command {program} failed: {reason}', { program, reason }),
          ),
        )
      },
    )
    child.stdin?.end()
  })
}
