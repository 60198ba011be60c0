import { beforeAll, describe, expect, test } from 'vitest'
import { atTerminal, backdesk } from '../support/command'
import { createDatabase } from '../support/database'
import { homeWith, profileOf } from '../support/sign-in'

describe.runIf(process.platform === 'linux')('a login with no password', () => {
  const PASSWORD = 'grüße, wörld '
  let args, question, env

  beforeAll(async () => {
    const db = await createDatabase(
      `create table notes (id int primary key, body text); insert into notes values (1, 'Buy tea')`,
    )
    const login = await db.login(
      `grant select on notes to $role; alter role $role password '${PASSWORD}'`,
    )
    const url = Object.assign(new URL(login), { password: '' })
    args = ['--url', url.href, 'list', 'notes']
    question = `Password for ${url.username}: `
    const hasty = { password: { from: 'prompt' }, timeouts: { connectSeconds: 2 } }
    env = { BACKDESK_HOME: homeWith(profileOf(db, { user: url.username, ...hasty })) }
  })

  test('is asked for it once at a terminal, with no echo', async () => {
    const { code, screen } = await atTerminal(args, { question, keys: `${PASSWORD}x\x7f\r` })
    expect(screen).toContain('Buy tea')
    expect(screen.split(question)).toHaveLength(2)
    expect(screen).not.toContain('grüße')
    expect(code).toBe(0)
  })

  test.each([
    ['a wrong password', 'nope\r', /is wrong/],
    ['Enter alone', '\r', /wants a password/],
    ['Ctrl+D', '\x04', /wants a password/],
    ['Ctrl+C', 'gr\x03', /^\s*Cancelled\.\s*$/],
  ])('ends with one message after %s', async (_, keys, message) => {
    const { code, screen } = await atTerminal(args, { question, keys })
    const [, after, ...more] = screen.split(question)
    expect(after).toMatch(message)
    expect([code, more]).toEqual([1, []])
  })

  test.each([
    [`${PASSWORD}\r`, 0, 'Buy tea'],
    ['nope\r', 1, 'is wrong'],
    ['\x03', 1, 'Cancelled.'],
  ])('may take longer than the connect time-out to type %j', async (keys, code, text) => {
    const typing = { question, keys, pause: 2500, env }
    const ended = await atTerminal(['--profile', 'Work', 'list', 'notes'], typing)
    expect(ended).toEqual({ code, screen: expect.stringContaining(text) })
    expect(ended.screen).not.toContain('did not answer')
  })

  test('is refused with no question where there is no terminal', async () => {
    const { code, stderr } = await backdesk(args)
    expect(stderr).not.toContain(question)
    expect([code, stderr]).toEqual([1, expect.stringMatching(/wants a password/)])
  })
})
