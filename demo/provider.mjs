// A real OpenID provider on this computer, whose sign-in page is a list of people to pick from.
import { generateKeyPairSync, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import Provider from 'oidc-provider'

const HOUR = 3600

/** @typedef {Record<string, Record<string, unknown>>} People Each subject's claims. */

/**
 * @param {People} people Read at each request, so a change shows at the next refresh.
 * @param {import('oidc-provider').Configuration & { client?: object, port?: number }} [settings]
 */
export async function startProvider(people, { client, port = 0, ...settings } = {}) {
  const server = createServer().listen(port, '127.0.0.1')
  await once(server, 'listening')
  const address = server.address()
  const issuer = `http://127.0.0.1:${typeof address === 'object' && address?.port}`
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })

  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'backdesk',
        application_type: 'native',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: ['http://127.0.0.1/callback'],
        ...client,
      },
    ],
    claims: { email: ['email', 'email_verified'], profile: ['name', 'groups', 'country'] },
    findAccount: (_, sub) =>
      people[sub] && { accountId: sub, claims: () => ({ sub, ...people[sub] }) },
    jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: 'only' }] },
    cookies: { keys: [randomBytes(16).toString('hex')] },
    renderError: (context, { error }) => void (context.body = page(`<p>${error}</p>`)),
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true },
      rpInitiatedLogout: {
        logoutSource: (context, form) =>
          void (context.body = page(
            `${form}<button form="op.logoutForm" name="logout" value="yes">Sign out here too</button>`,
          )),
        postLogoutSuccessSource: (context) => void (context.body = page('<p>Signed out.</p>')),
      },
    },
    ...settings,
    ttl: {
      ...{ AccessToken: HOUR, IdToken: HOUR, Interaction: HOUR },
      ...{ Grant: 24 * HOUR, RefreshToken: 24 * HOUR, Session: 24 * HOUR },
      ...settings.ttl,
    },
  })

  server.on('request', (request, response) => {
    if (!request.url?.startsWith('/interaction/'))
      return void provider.callback()(request, response)
    interact(provider, people, request, response).catch(() =>
      response.writeHead(400).end('This sign-in has expired.'),
    )
  })
  return { issuer, provider, privateKey, close: () => server.close().closeAllConnections() }
}

/**
 * @param {Provider} provider
 * @param {People} people
 * @param {import('node:http').IncomingMessage} request
 * @param {import('node:http').ServerResponse} response
 */
async function interact(provider, people, request, response) {
  const { prompt, params, session } = await provider.interactionDetails(request, response)
  if (prompt.name === 'consent') {
    const grant = new provider.Grant({ accountId: session?.accountId, clientId: 'backdesk' })
    grant.addOIDCScope(String(params.scope))
    const consent = { grantId: await grant.save() }
    return provider.interactionFinished(request, response, { consent })
  }
  if (request.method === 'POST') {
    const accountId = new URLSearchParams(await text(request)).get('person')
    const result = accountId ? { login: { accountId } } : { error: 'access_denied' }
    return provider.interactionFinished(request, response, result)
  }
  const buttons = Object.entries(people).map(
    ([sub, { name = sub, groups = [] }]) =>
      `<button name="person" value="${sub}">${name} <small>${groups}</small></button>`,
  )
  response
    .writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' })
    .end(
      page(
        `<h1>Who are you?</h1><form method="post">${buttons.join('')}<button>Nobody</button></form>`,
      ),
    )
}

/** @param {string} body */
function page(body) {
  return `<!doctype html><title>Demo sign-in</title><style>
    body { max-width: 22em; margin: 20vh auto; font: 16px system-ui }
    button { display: flex; justify-content: space-between; width: 100%; margin: 8px 0; padding: 12px; font: inherit }
  </style>${body}`
}
