import { createHash, randomUUID } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import type { Key } from '@shared/record'
import { Refusal } from '@shared/refusal'
import { named } from '@shared/resource'
import type { Database } from '../../platform/database/database'
import { exchange, NoAnswer } from '../../platform/network/exchange'
import type { Send } from '../../platform/network/send'
import type { FileSession } from '../attachments/serve'
import type { Reachable, ServiceAccess } from '../profiles/service-access'
import { answerOf, type Answer } from './answer'
import type { ServiceRequest } from './encoding'

export type Network = Reachable & { send: Send }

export type ServiceSession = FileSession & { database: Database; services: Services }

interface Calling {
  idempotencyKey?: string
  signal?: AbortSignal
  /** Where to write a file, if the reply is one. */
  filePath?: string
}

/** One connection's services. Every call goes through `call`, which alone sees an address or a secret. */
export class Services {
  /** The keys of calls whose outcome is unknown, by a digest of their requests. */
  private readonly unsettled = new LRUCache<string, string>({ max: 10 * LIMITS.calledRecords })

  /** `obstacle` says why nothing may be called at the moment. */
  constructor(
    readonly network: Network,
    readonly obstacle: () => string | undefined,
  ) {}

  /** Refuses unless the profile has the service. */
  find(name: string): ServiceAccess {
    const service = named(this.network.services, name)
    if (service) return service
    throw new Refusal(
      'failed',
      t('The service “{name}” is not set up here. Add it to the profile.', { name }),
    )
  }

  /** Refuses unless it could be called now, secret and all. */
  async expectCallable(name: string): Promise<void> {
    await this.secretFor(this.find(name))
  }

  /** The same request again, after one whose outcome is unknown, has that one's key. The application can then tell that it is no second order. */
  keyFor(request: ServiceRequest, keys: Key[]): string {
    return this.unsettled.get(digestOf(request, keys)) ?? randomUUID()
  }

  settle(request: ServiceRequest, keys: Key[], key: string, { outcome }: Answer): void {
    const digest = digestOf(request, keys)
    // A refusal leaves the first try as open as it was.
    if (outcome === 'unknown') this.unsettled.set(digest, key)
    else if (outcome === 'done' || outcome === 'failed') this.unsettled.delete(digest)
  }

  /** It throws only before anything is sent. No transaction may be open meanwhile, or the application would wait for its locks. */
  async call(
    { service: name, method, target, body }: ServiceRequest,
    { idempotencyKey, signal, filePath }: Calling = {},
  ): Promise<Answer> {
    const service = this.find(name)
    const { header, url: base, timeoutSeconds: seconds = LIMITS.callSeconds } = service
    const secret = await this.secretFor(service)
    const url = new URL(base.href.replace(/\/+$/, '') + target)
    const headers = {
      Accept: 'application/json, */*;q=0.5',
      ...(body !== undefined && { 'Content-Type': 'application/json' }),
      ...(idempotencyKey && { 'Idempotency-Key': idempotencyKey }),
      ...(secret && (header ? { [header]: secret } : { Authorization: `Bearer ${secret}` })),
    }
    const mayFollow = ({ origin }: URL): boolean => origin === base.origin
    const conceal = (text: string): string => (secret ? text.replaceAll(secret, '•••') : text)
    try {
      return await exchange(
        this.network.send,
        { url, method, headers, body },
        { seconds, signal, mayFollow },
        (incoming, wasRedirected) => answerOf(incoming, wasRedirected, { filePath, conceal }),
      )
    } catch (error) {
      const { why, message: code } = error instanceof NoAnswer ? error : new NoAnswer('broken')
      return { outcome: why === 'unreachable' ? 'unsent' : 'unknown', silence: why, code }
    }
  }

  private async secretFor({ name, secret: read }: ServiceAccess): Promise<string | undefined> {
    this.expectNoObstacle()
    const secret = await read()
    // Getting it can take long enough for writing to be locked again.
    this.expectNoObstacle()
    if (secret === undefined || /^[ -~]+$/.test(secret)) return secret
    throw new Refusal(
      'failed',
      t('The secret of the service “{name}” must be one line of ASCII.', { name }),
    )
  }

  expectNoObstacle(): void {
    const obstacle = this.obstacle()
    if (obstacle !== undefined) throw new Refusal('forbidden', obstacle)
  }
}

function digestOf(request: ServiceRequest, keys: Key[]): string {
  return createHash('sha256')
    .update(JSON.stringify([request, keys]))
    .digest('base64')
}
