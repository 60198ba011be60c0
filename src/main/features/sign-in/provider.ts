import type * as oidc from 'openid-client'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { isSafeUrl, type ProviderOptions } from '../profiles/format'
import { readClientKey } from './client-key'
import { claimsOfKept } from './kept-id-token'
import { expectReauthenticated, type Lock, promptingFor } from './prompting'
import {
  causeOf,
  explain,
  explainDiscovery,
  explainRefresh,
  unreachable,
} from './provider-failures'
import type { Send } from '../../platform/network/send'
import { sessionEnded } from './refusals'

/** What main needs of its host to sign someone in, and to call the application. */
export interface Outside {
  fetch: (url: string, init: RequestInit) => Promise<Response>
  /** For calls to services. The default is Node's own network. */
  send?: Send
  /** Opens a page in the system's browser. */
  open: (url: string) => void
}

export interface Tokens {
  access: string
  refresh?: string
  id?: string
  expiresAt: number
  subject: string
  claims: Record<string, unknown>
  /** The ID token's claims. */
  signed: Record<string, unknown>
  /** The claims that UserInfo has given since that ID token came. Once it drops one, the token's copy is out of date. */
  answered: string[]
}

/** What a refresh carries on from. After a restart, `signed` is not known. */
export type Earlier = Pick<Tokens, 'subject'> & Partial<Pick<Tokens, 'id' | 'signed' | 'answered'>>

export interface Authorization {
  url: string
  state: string
  /** Trades the provider's answer for tokens. */
  exchange(query: string): Promise<Tokens>
}

/** For a provider that does not say how long its access token lasts. */
const USUAL_SECONDS = 3600

/** One OpenID provider. The flow is always the authorization code's, with PKCE. */
export class Provider {
  private configured: Promise<[typeof oidc, oidc.Configuration]> | undefined

  constructor(
    readonly options: ProviderOptions,
    private readonly outside: Outside,
  ) {}

  /** After a `lock` the user must prove again who they are, whatever session the provider has. */
  async authorize(redirectUri: string, lock?: Lock): Promise<Authorization> {
    const [client, config] = await this.configuration()
    const { reauthenticate = true } = this.options
    const [verifier, state, nonce] = [
      client.randomPKCECodeVerifier(),
      client.randomState(),
      client.randomNonce(),
    ]
    const undone = reauthenticate ? lock : undefined
    const url = client.buildAuthorizationUrl(config, {
      ...promptingFor(this.options, undone !== undefined),
      redirect_uri: redirectUri,
      state,
      nonce,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    })
    const started = Date.now()
    const exchange = (query: string): Promise<Tokens> =>
      client
        .authorizationCodeGrant(config, new URL(`${redirectUri}${query}`), {
          pkceCodeVerifier: verifier,
          expectedState: state,
          expectedNonce: nonce,
          idTokenExpected: true,
        })
        .then((response) => this.tokensOf(response, { subject: response.claims()?.sub ?? '' }))
        .then((tokens) => {
          if (undone) expectReauthenticated(tokens.signed, undone, (Date.now() - started) / 1000)
          return tokens
        })
        .catch((error: unknown) => Promise.reject(explain(this.options, error)))
    return { url: expectSafe(url.href), state, exchange }
  }

  /** `onRotated` gets a new refresh token at once: the old one is spent even if the rest fails. */
  async refresh(
    token: string,
    earlier: Earlier,
    onRotated: (token: string) => Promise<void>,
  ): Promise<Tokens> {
    const [client, config] = await this.configuration()
    try {
      const response = await client.refreshTokenGrant(config, token)
      if (response.refresh_token && response.refresh_token !== token)
        await onRotated(response.refresh_token)
      const tokens = await this.tokensOf(response, earlier)
      return { ...tokens, refresh: tokens.refresh ?? token }
    } catch (error) {
      throw explainRefresh(this.options, error)
    }
  }

  /** The desk has forgotten the tokens already, so a provider that is down cannot keep anyone signed in. */
  async end({ refresh, id }: Partial<Tokens>): Promise<void> {
    const [client, config] = await this.configuration()
    const { revocation_endpoint, end_session_endpoint } = config.serverMetadata()
    const { endSession, postLogoutRedirectUri } = this.options
    const parameters = {
      ...(id && { id_token_hint: id }),
      ...(postLogoutRedirectUri && { post_logout_redirect_uri: postLogoutRedirectUri }),
    }
    if (endSession && end_session_endpoint)
      this.outside.open(expectSafe(client.buildEndSessionUrl(config, parameters).href))
    if (refresh && revocation_endpoint)
      await client.tokenRevocation(config, refresh, { token_type_hint: 'refresh_token' })
  }

  /** Reaches the provider, and no more. */
  async check(): Promise<void> {
    await this.keySet()
  }

  private async keySet(): Promise<unknown> {
    const [, config] = await this.configuration()
    const { jwks_uri = '' } = config.serverMetadata()
    const response = await this.fetch(jwks_uri, {
      signal: AbortSignal.timeout(LIMITS.connectSeconds * 1000),
    })
    const keys: unknown = await response.json().catch(() => undefined)
    if (!response.ok || !keys) throw unreachable(this.options, `HTTP ${response.status}`)
    return keys
  }

  /** A refresh need not bring an ID token. The last one then still holds, where UserInfo says nothing newer. */
  private async tokensOf(
    response: oidc.TokenEndpointResponse & oidc.TokenEndpointResponseHelpers,
    earlier: Earlier,
  ): Promise<Tokens> {
    const [client, config] = await this.configuration()
    const { subject } = earlier
    const { access_token: access, refresh_token: refresh, id_token: id = earlier.id } = response
    const fresh = response.claims()
    const { issuer } = config.serverMetadata()
    const signed =
      (fresh && { auth_time: earlier.signed?.auth_time, ...fresh }) ??
      earlier.signed ??
      (id ? claimsOfKept(id, await this.keySet(), { ...this.options, issuer }) : undefined)
    const asks = (this.options.userInfo ?? true) && config.serverMetadata().userinfo_endpoint
    const asked = asks ? await client.fetchUserInfo(config, access, subject) : undefined
    // With a kept token that no longer verifies, some claims would be missing unnoticed.
    if ((id ? signed : asked)?.sub !== subject) throw sessionEnded()

    const before = fresh ? [] : (earlier.answered ?? [])
    const answered = [...new Set([...before, ...Object.keys(asked ?? {})])]
    const lasting = Object.entries(signed ?? {}).filter(
      ([name]) => !asked || !answered.includes(name),
    )
    const claims = { ...Object.fromEntries(lasting), ...asked, ...fresh }
    const expiresAt = Date.now() + (response.expires_in ?? USUAL_SECONDS) * 1000
    return { access, refresh, id, expiresAt, subject, claims, signed: signed ?? {}, answered }
  }

  private configuration(): Promise<[typeof oidc, oidc.Configuration]> {
    return (this.configured ??= this.configure().catch((error: unknown) => {
      this.configured = undefined
      // With no configuration nothing is known about the user, so this is never a denial.
      throw new Refusal('connection', explainDiscovery(this.options, error))
    }))
  }

  private async configure(): Promise<[typeof oidc, oidc.Configuration]> {
    const client = await import('openid-client')
    const { issuer, clientId, clientSecret, clientAuthentication, endpoints } = this.options
    const method =
      clientAuthentication === 'post' ? client.ClientSecretPost : client.ClientSecretBasic
    const { clientKeyFile, clientKeyId: kid } = this.options
    const authentication = clientKeyFile
      ? client.PrivateKeyJwt({ key: await readClientKey(clientKeyFile), kid })
      : clientSecret
        ? method(clientSecret)
        : client.None()
    const fetch: oidc.CustomFetch = (url, { body, ...init }) =>
      this.fetch(url, {
        ...init,
        body: body === undefined || body === null ? undefined : String(body),
      })
    const setUp = (config: oidc.Configuration): void => {
      // The library would otherwise leave the ID token's signature to TLS.
      client.enableNonRepudiationChecks(config)
      config[client.customFetch] = fetch
      config.timeout = LIMITS.connectSeconds
    }
    const steps = [setUp, ...(issuer.startsWith('http:') ? [client.allowInsecureRequests] : [])]
    if (!endpoints) {
      const settings = {
        execute: steps,
        timeout: LIMITS.connectSeconds,
        [client.customFetch]: fetch,
      }
      return [
        client,
        await client.discovery(new URL(issuer), clientId, undefined, authentication, settings),
      ]
    }
    const server = {
      issuer,
      authorization_endpoint: endpoints.authorization,
      token_endpoint: endpoints.token,
      jwks_uri: endpoints.jwks,
      userinfo_endpoint: endpoints.userInfo,
      revocation_endpoint: endpoints.revocation,
      end_session_endpoint: endpoints.endSession,
      id_token_signing_alg_values_supported: ['RS256', 'PS256', 'ES256', 'EdDSA'],
    }
    const config = new client.Configuration(server, clientId, undefined, authentication)
    for (const step of steps) step(config)
    return [client, config]
  }

  private async fetch(url: string, init: RequestInit): Promise<Response> {
    const response = await this.outside.fetch(expectSafe(url), init).catch((error: unknown) => {
      throw unreachable(this.options, codeOf(causeOf(error)) ?? messageOf(causeOf(error)))
    })
    if (response.status >= 500 || response.status === 429)
      throw unreachable(this.options, `HTTP ${response.status}`)
    return response
  }
}

/** Discovery can name any endpoint, and the system would open any kind of link. */
function expectSafe(url: string): string {
  if (isSafeUrl(url)) return url
  throw new Refusal('failed', t('The provider names an endpoint that does not use https.'))
}
