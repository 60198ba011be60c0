import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto'
import { mkdir, readdir, readFile, rename, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { isRunning } from '../../platform/storage/processes'
import { replaceFile } from '../../platform/storage/replace-file'

/** A secret store that says whether a secret outlasts this process. */
interface Secrets {
  get(account: string): Promise<string | undefined>
  set(account: string, secret: string): Promise<'keychain' | 'memory'>
}

const KEY_ACCOUNT = 'unsaved edits'
const KEPT_FOR_MS = 7 * 24 * 60 * 60 * 1000
const CIPHER = 'aes-256-gcm'

const fileSchema = z.object({
  version: z.literal(1),
  iv: z.base64(),
  tag: z.base64(),
  data: z.base64(),
})

const digest = (owner: string): string => createHash('sha256').update(owner).digest('hex')

/**
 * One window's staged edits on disk, so that they outlast a crash of Backdesk or of the computer. They hold
 * the database's values, so they are encrypted with a key in the keychain. With no keychain nothing is written.
 * An `owner` names the database and the user, and only the same one gets them back.
 */
export class KeptEdits {
  private readonly folder: string
  private readonly suffix = `${process.pid}.${randomBytes(4).toString('hex')}.json`
  private path: string | undefined
  private key: Promise<Buffer | undefined> | undefined
  private latest: Promise<unknown> = Promise.resolve()

  constructor(
    home: string,
    private readonly secrets: Secrets,
  ) {
    this.folder = join(home, 'unsaved')
  }

  keep(owner: string, text: string): Promise<void> {
    return this.inTurn(async () => {
      const key = await (this.key ??= this.lastingKey())
      if (!key) return
      const iv = randomBytes(12)
      const cipher = createCipheriv(CIPHER, key, iv).setAAD(Buffer.from(owner))
      const data = Buffer.concat([cipher.update(text), cipher.final()])
      const file: z.infer<typeof fileSchema> = {
        version: 1,
        iv: iv.toString('base64'),
        tag: cipher.getAuthTag().toString('base64'),
        data: data.toString('base64'),
      }
      if (this.path !== this.pathFor(owner)) await this.remove()
      this.path = this.pathFor(owner)
      await mkdir(this.folder, { recursive: true, mode: 0o700 })
      await replaceFile(this.path, JSON.stringify(file))
    })
  }

  drop(): Promise<void> {
    return this.inTurn(() => this.remove())
  }

  /** What a Backdesk that no longer runs left for this owner. It becomes this window's. */
  adopt(owner: string): Promise<string | null> {
    return this.inTurn(async () => {
      for (const name of await readdir(this.folder).catch(() => [])) {
        const [whose, pid] = name.split('.')
        const path = join(this.folder, name)
        if (isRunning(Number(pid))) continue
        if (Date.now() - (await stat(path)).mtimeMs > KEPT_FOR_MS) await rm(path, { force: true })
        else if (whose === digest(owner) && name.endsWith('.json')) {
          // A file that cannot be read now may be readable once the keychain is unlocked.
          const text = await this.read(path, owner).catch(() => null)
          if (text === null) continue
          await rename(path, (this.path = this.pathFor(owner)))
          return text
        }
      }
      return null
    })
  }

  private async read(path: string, owner: string): Promise<string> {
    const { iv, tag, data } = fileSchema.parse(JSON.parse(await readFile(path, 'utf8')))
    const key = Buffer.from((await this.secrets.get(KEY_ACCOUNT)) ?? '', 'base64')
    const decipher = createDecipheriv(CIPHER, key, Buffer.from(iv, 'base64'))
      .setAAD(Buffer.from(owner))
      .setAuthTag(Buffer.from(tag, 'base64'))
    return Buffer.concat([decipher.update(data, 'base64'), decipher.final()]).toString()
  }

  private async lastingKey(): Promise<Buffer | undefined> {
    const key = (await this.secrets.get(KEY_ACCOUNT)) ?? randomBytes(32).toString('base64')
    const isLasting = (await this.secrets.set(KEY_ACCOUNT, key)) === 'keychain'
    return isLasting ? Buffer.from(key, 'base64') : undefined
  }

  private pathFor(owner: string): string {
    return join(this.folder, `${digest(owner)}.${this.suffix}`)
  }

  private async remove(): Promise<void> {
    if (this.path) await rm(this.path, { force: true })
    this.path = undefined
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.latest.then(work)
    this.latest = done.catch(() => undefined)
    return done
  }
}
