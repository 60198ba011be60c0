import { execFile, type ExecFileException } from 'node:child_process'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import pgpass from 'pgpass'
import passFile from 'pgpass/lib/helper.js'
import { t } from '@shared/language'
import type { Address } from '@shared/profile'
import { codeOf, Refusal } from '@shared/refusal'
import { shortened } from '@shared/wording'

/** From `file`, PGPASSFILE or ~/.pgpass. Like libpq, it ignores a file that others can read. */
export async function fromPgpass(address: Address, file?: string): Promise<string | undefined> {
  if (!file) return new Promise((resolve) => pgpass(address, resolve))
  const stats = await stat(file).catch(() => undefined)
  if (!stats || !passFile.usePgPass(stats, file)) return undefined
  return new Promise((resolve) => passFile.getPassword(address, createReadStream(file), resolve))
}

/** Runs for each new connection, since a cloud's token expires. */
export function fromCommand(command: string[], connectSeconds: number): Promise<string> {
  // It must give up before the connection does, to be named as the cause.
  return printedBy(
    command,
    connectSeconds * 0.9,
    (...failure) => new Refusal('connection', commandFailure(...failure)),
  )
}

/** The secret that a program prints. There is no shell, and its output is never shown. */
export function printedBy(
  [program = '', ...args]: string[],
  seconds: number,
  refusal: (program: string, error: ExecFileException | null, stderr: string) => Refusal,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      program,
      args,
      { timeout: Math.round(seconds * 1000), windowsHide: true },
      (error, stdout, stderr) => {
        const secret = stdout.replace(/\r?\n$/, '')
        if (!error && secret) return resolve(secret)
        reject(refusal(program, error, stderr))
      },
    )
    child.stdin?.end()
  })
}

function commandFailure(program: string, error: ExecFileException | null, stderr: string): string {
  if (!error) return t('The password command {program} failed: it printed nothing', { program })
  if (codeOf(error) === 'ENOENT')
    return t('The password command {program} failed: there is no such program', { program })
  if (error.killed) return t('The password command {program} failed: it took too long', { program })
  const reason = shortened(stderr.trim().split('\n').at(-1) ?? '', 200)
  return reason
    ? t('The password command {program} failed: {reason}', { program, reason })
    : t('The password command {program} failed: exit code {code}', {
        program,
        code: String(error.code),
      })
}
