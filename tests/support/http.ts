import { request } from 'node:http'
import { text } from 'node:stream/consumers'

/** A bare request, because fetch will not send a Host or an Origin of our choosing. */
export function send(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    request(url, { agent: false, ...options }, async (response) =>
      resolve({
        status: response.statusCode,
        headers: response.headers,
        body: await text(response),
      }),
    )
      .on('error', reject)
      .end(body)
  })
}

/** Trades the browser host's token for its session, as the page does. */
export async function enter({ url }, agent = false) {
  const { origin } = new URL(url)
  const cookie = (await send(url)).headers['set-cookie'][0]
  const post = (body, headers) =>
    send(`${origin}/api`, {
      method: 'POST',
      body,
      agent,
      headers: { cookie: cookie.split(';')[0], origin, ...headers },
    })

  async function call(name, input = {}) {
    const { output, refusal } = JSON.parse((await post(JSON.stringify({ name, input }))).body)
    if (refusal) throw new Error(refusal.message)
    return output
  }
  return { origin, cookie, post, call }
}
