import { once } from 'node:events'
import { type IncomingMessage, request as overHttp } from 'node:http'
import { request as overHttps } from 'node:https'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import aws4 from 'aws4'
import { z } from 'zod'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { isJson } from '@shared/value-format'
import type { S3Options } from '../profiles/format'
import { fromCommand } from '../profiles/passwords'
import type { Service } from '../records/files'
import { missingFile } from '../records/read/files'
import { segmentsOf } from './disk-service'

/** What AWS's own `credential_process` prints. */
const credentialsSchema = z.object({
  AccessKeyId: z.string(),
  SecretAccessKey: z.string(),
  SessionToken: z.string().nullish(),
  Expiration: z.string().nullish(),
})
type Credentials = z.infer<typeof credentialsSchema>

/** Active Storage's S3 service, on Amazon or anything that speaks its protocol. */
export function s3Service(
  name: string,
  { bucket, region = 'us-east-1', endpoint, credentialsCommand }: S3Options,
): Service {
  const base = new URL(
    endpoint
      ? `${endpoint.replace(/\/$/, '')}/${bucket}/`
      : bucket.includes('.')
        ? `https://s3.${region}.amazonaws.com/${bucket}/`
        : `https://${bucket}.s3.${region}.amazonaws.com/`,
  )
  const failure = (reason: string): Refusal =>
    new Refusal('failed', t('The storage service {name} failed: {reason}', { name, reason }))
  let known: Credentials | undefined

  async function credentials(): Promise<Credentials> {
    if (known && !(Date.parse(known.Expiration ?? '') < Date.now() + 60_000)) return known
    const {
      AWS_ACCESS_KEY_ID: AccessKeyId,
      AWS_SECRET_ACCESS_KEY: SecretAccessKey,
      AWS_SESSION_TOKEN: SessionToken,
    } = process.env
    const printed =
      credentialsCommand && (await fromCommand(credentialsCommand, LIMITS.connectSeconds))
    const given: unknown =
      printed && isJson(printed)
        ? JSON.parse(printed)
        : (printed ?? { AccessKeyId, SecretAccessKey, SessionToken })
    known = credentialsSchema.safeParse(given).data
    if (!known) throw failure(t('there are no credentials for it'))
    return known
  }

  async function send(
    method: string,
    key: string,
    headers: Record<string, string> = {},
    body: AsyncIterable<Buffer> | Buffer[] = [],
  ): Promise<IncomingMessage> {
    const {
      AccessKeyId: accessKeyId,
      SecretAccessKey: secretAccessKey,
      SessionToken,
    } = await credentials()
    const path = base.pathname + segmentsOf(key).map(encodeURIComponent).join('/')
    const signed = aws4.sign(
      {
        service: 's3',
        region,
        method,
        host: base.host,
        path,
        headers: { ...headers, 'X-Amz-Content-Sha256': 'UNSIGNED-PAYLOAD' },
      },
      { accessKeyId, secretAccessKey, sessionToken: SessionToken ?? undefined },
    )
    const request = (base.protocol === 'http:' ? overHttp : overHttps)(base, {
      method,
      path: signed.path,
      headers: signed.headers,
    })
    request.setTimeout(LIMITS.statementSeconds * 1000, () =>
      request.destroy(new Error(t('it took too long'))),
    )
    const answered = new Promise<IncomingMessage>((resolve, reject) =>
      request.on('response', resolve).on('error', reject),
    )
    const sent = pipeline(body, request)
    // A refusal may come before all of the body has gone.
    const response = await Promise.race([answered, sent.then(() => answered)]).catch(
      async (error: unknown) => {
        const cause: unknown = await sent.then(
          () => error,
          (own: unknown) => own,
        )
        throw cause instanceof Refusal ? cause : failure(codeOf(error) ?? messageOf(error))
      },
    )
    const { statusCode: status = 0 } = response
    if (status < 300) return response
    const code = /<Code>(\w+)</.exec(await text(response))?.[1]
    request.destroy()
    throw code === 'NoSuchKey' || status === 416 ? missingFile() : failure(code ?? `HTTP ${status}`)
  }

  return {
    name,
    async put(key, upload) {
      const headers = {
        'Content-Type': upload.type,
        'Content-Length': String(upload.bytes),
        'Content-MD5': upload.checksum,
      }
      await once((await send('PUT', key, headers, upload.read())).resume(), 'end')
    },
    async *read(key, start, end) {
      if (end > start) yield* await send('GET', key, { Range: `bytes=${start}-${end - 1}` })
    },
    async remove(key) {
      await once((await send('DELETE', key)).resume(), 'end')
    },
  }
}
