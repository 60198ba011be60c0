import type * as oidc from 'openid-client'
import { z } from 'zod'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { codeOf, messageOf, Refusal } from '@shared/refusal'
import { shortened } from '@shared/wording'
import { isSafeUrl, type ProviderOptions } from '../profiles/format'
import { denial, sessionEnded } from './refusals'

/** What main needs of its host to sign someone in. */
export interface Outside {
  fetch: (url: string, init: RequestInit) => Promise<Response>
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
}

export interface Authorization {
  url: string
  state: string
  /** Trades the provider's answer for tokens. */
  exchange(query: string): Promise<Tokens>
}

const SCOPES = ['profile', 'email', 'offline_access']
/** For a provider that does not say how long its access token lasts. */
const USUAL_SECONDS = 3600

/** One OpenID provider. The flow is always the authorization code's, with PKCE. */
export class Provider {
  private configured: Promise<[typeof oidc, oidc.Configuration]> | undefined

  constructor(
    readonly options: ProviderOptions,
    private readonly outside: Outside,
  ) {}

  /** `isForced`: the user must prove again who they are, whatever session the provider has. */
  async authorize(redirectUri: string, isForced: boolean): Promise<Authorization> {
    const [client, config] = await this.configuration()
    const { scopes = SCOPES, prompt, parameters, reauthenticate = true } = this.options
    const [verifier, state, nonce] = [
      client.randomPKCECodeVerifier(),
      client.randomState(),
      client.randomNonce(),
    ]
    const forces = isForced && reauthenticate
    const prompts = new Set([...(forces ? ['login'] : []), ...(prompt?.split(' ') ?? [])])
    const url = client.buildAuthorizationUrl(config, {
      ...parameters,
      ...(prompts.size > 0 && { prompt: [...prompts].join(' ') }),
      ...(forces && { max_age: '0' }),
      redirect_uri: redirectUri,
      scope: [...new Set(['openid', ...scopes])].join(' '),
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
          maxAge: forces ? Math.ceil((Date.now() - started) / 1000) : undefined,
        })
        .then((response) => this.tokensOf(response, response.claims()?.sub ?? ''))
        .catch((error: unknown) => Promise.reject(this.explain(error)))
    return { url: expectSafe(url.href), state, exchange }
  }

  /** `onRotated` gets a new refresh token at once: the old one is spent even if the rest fails. */
  async refresh(
    token: string,
    subject: string,
    onRotated: (token: string) => Promise<void>,
  ): Promise<Tokens> {
    const [client, config] = await this.configuration()
    try {
      const response = await client.refreshTokenGrant(config, token)
      if (response.refresh_token && response.refresh_token !== token)
        await onRotated(response.refresh_token)
      const tokens = await this.tokensOf(response, subject)
      return { ...tokens, refresh: tokens.refresh ?? token }
    } catch (error) {
      const { kind, message } = this.explain(error)
      throw kind === 'connection' ? new Refusal(kind, message) : sessionEnded()
    }
  }

  /** The desk has forgotten the tokens already, so a provider that is down cannot keep anyone signed in. */
  async end({ refresh, id }: Partial<Tokens>): Promise<void> {
    const [client, config] = await this.configuration()
    const { revocation_endpoint, end_session_endpoint } = config.serverMetadata()
    if (this.options.endSession && end_session_endpoint)
      this.outside.open(
        expectSafe(client.buildEndSessionUrl(config, id ? { id_token_hint: id } : {}).href),
      )
    if (refresh && revocation_endpoint)
      await client.tokenRevocation(config, refresh, { token_type_hint: 'refresh_token' })
  }

  /** Reaches the provider, and no more. */
  async check(): Promise<void> {
    const [, config] = await this.configuration()
    const { jwks_uri = '' } = config.serverMetadata()
    const { ok, status } = await this.fetch(jwks_uri, {
      signal: AbortSignal.timeout(LIMITS.connectSeconds * 1000),
    })
    if (!ok) throw this.unreachable(`HTTP ${status}`)
  }

  private async tokensOf(
    response: oidc.TokenEndpointResponse & oidc.TokenEndpointResponseHelpers,
    subject: string,
  ): Promise<Tokens> {
    const [client, config] = await this.configuration()
    const { access_token: access, refresh_token: refresh, id_token: id } = response
    const signed = response.claims()
    const asks = (this.options.userInfo ?? true) && config.serverMetadata().userinfo_endpoint
    const asked = asks ? await client.fetchUserInfo(config, access, subject) : undefined
    if ((signed ?? asked)?.sub !== subject) throw new Error('it is about another user')
    const expiresAt = Date.now() + (response.expires_in ?? USUAL_SECONDS) * 1000
    return { access, refresh, id, expiresAt, subject, claims: { ...asked, ...signed } }
  }

  private configuration(): Promise<[typeof oidc, oidc.Configuration]> {
    return (this.configured ??= this.configure().catch((error: unknown) => {
      this.configured = undefined
      // With no configuration nothing is known about the user, so this is never a denial.
      throw new Refusal('connection', this.explainDiscovery(error) ?? this.explain(error).message)
    }))
  }

  private async configure(): Promise<[typeof oidc, oidc.Configuration]> {
    const client = await import('openid-client')
    const { issuer, clientId, clientSecret, clientAuthentication, endpoints } = this.options
    const method =
      clientAuthentication === 'post' ? client.ClientSecretPost : client.ClientSecretBasic
    const authentication = clientSecret ? method(clientSecret) : client.None()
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
      throw this.unreachable(codeOf(causeOf(error)) ?? messageOf(causeOf(error)))
    })
    if (response.status >= 500 || response.status === 429)
      throw this.unreachable(`HTTP ${response.status}`)
    return response
  }

  private unreachable(reason: string): Refusal {
    const { host } = new URL(this.options.issuer)
    return new Refusal(
      'connection',
      t('The sign-in provider at {host} cannot be reached ({reason}).', { host, reason }),
    )
  }

  /** The two usual mistakes in an `issuer`, of which the library names neither side. */
  private explainDiscovery(error: unknown): string | undefined {
    const { issuer } = this.options
    const found = error instanceof Error ? error.cause : undefined
    if (found instanceof Response && !found.ok)
      return t('There is no sign-in provider at {issuer} (HTTP {status}). Check the issuer.', {
        issuer,
        status: found.status,
      })
    const own = mismatchSchema.safeParse(found).data?.body.issuer
    return own === undefined
      ? undefined
      : t('The profile names the issuer {issuer}, but the provider calls itself {own}.', {
          issuer,
          own: shortened(own, 200),
        })
  }

  /** Uses the library's own messages and the provider's error codes, neither of which quotes a token. */
  private explain(error: unknown): Refusal {
    const cause = causeOf(error)
    if (cause instanceof Refusal) return cause
    const { error: code, error_description = '' } = answerSchema.safeParse(error).data ?? {}
    if (code === 'access_denied') return denial(this.options, 'provider')
    const reason = code
      ? `${shortened(code, 60)} ${/AADSTS\d+/.exec(error_description) ?? ''}`.trim()
      : messageOf(cause)
    return new Refusal('failed', t('The provider’s answer was refused: {reason}.', { reason }))
  }
}

const mismatchSchema = z.object({ body: z.object({ issuer: z.string() }) })
const answerSchema = z.object({ error: z.string(), error_description: z.string().optional() })

/** The innermost error, but for a parser's, which would quote what it read. */
function causeOf(error: unknown): unknown {
  const cause = error instanceof Error ? error.cause : undefined
  return cause instanceof Error && !(cause instanceof SyntaxError) ? causeOf(cause) : error
}

/** Discovery can name any endpoint, and the system would open any kind of link. */
function expectSafe(url: string): string {
  if (isSafeUrl(url)) return url
  throw new Refusal('failed', t('The provider names an endpoint that does not use https.'))
}
