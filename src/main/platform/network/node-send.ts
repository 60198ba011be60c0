import type { Agent } from 'node:http'
import { checkServerIdentity, type ConnectionOptions } from 'node:tls'
import { codeOf } from '@shared/refusal'
import { urlOf } from '@shared/service'
import { systemAuthorities } from '../database/authorities'
import { NotSent, type Incoming, type Outgoing } from './send'

/** Sends without Electron: through the proxy that the environment names, and trusting the system's authorities. */
export async function nodeSend({ url, body, ...options }: Outgoing): Promise<Incoming> {
  const isSecure = url.protocol === 'https:'
  const { request } = isSecure ? await import('node:https') : await import('node:http')
  // Each request has a connection of its own, so a failure before it is made proves that nothing was sent.
  const agent = (isSecure && (await proxyFor(url))) || false
  return new Promise((resolve, reject) => {
    let isConnected = false
    request(url, { ...options, agent, ...(isSecure && tlsFor(url)) })
      .on('socket', (socket) =>
        socket.once(isSecure ? 'secureConnect' : 'connect', () => (isConnected = true)),
      )
      .on('response', (response) => {
        const { statusCode: status = 0, headers } = response
        // With no connection, the answer is the proxy's refusal to make one.
        if (!isConnected) return reject(new NotSent(`proxy ${status}`))
        resolve({ status, header: (name) => headers[name]?.toString(), body: response })
      })
      .on('error', (error) => reject(isConnected ? error : new NotSent(codeOf(error) ?? 'network')))
      .end(body)
  })
}

function tlsFor({ hostname }: URL): ConnectionOptions {
  // Through a proxy, the certificate of an IP address would otherwise be checked against "localhost".
  const host = hostname.replace(/^\[|\]$/g, '')
  return {
    ca: systemAuthorities(),
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
  }
}

async function proxyFor({ hostname, port }: URL): Promise<Agent | undefined> {
  const { env } = process
  const proxy = env.https_proxy || env.HTTPS_PROXY
  const exempt = (env.no_proxy || env.NO_PROXY || '').toLowerCase().split(/[\s,]+/)
  const isExempt = exempt.some((entry) => {
    const end = `.${entry.replace(/^\*?\./, '')}`
    return (
      entry === '*' || [hostname, `${hostname}:${port || 443}`].some((it) => `.${it}`.endsWith(end))
    )
  })
  if (!proxy || isExempt) return undefined
  const { HttpsProxyAgent } = await import('https-proxy-agent')
  const address = proxy.includes('://') ? proxy : `http://${proxy}`
  const parsed = urlOf(address)
  if (!parsed) throw new NotSent('HTTPS_PROXY')
  return new HttpsProxyAgent(parsed, { ca: systemAuthorities() })
}
