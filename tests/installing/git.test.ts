import { cpSync, existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, expect, test } from 'vitest'
import { folder, output, ROOT, start } from './computer'
import { BACKDESK, expectImportable, expectTyped, install, PROJECT } from './project'

/** A repository of the files as they are now, committed or not, and so without a build. */
async function repository() {
  const cwd = folder('repository')
  const listed = await output(
    'git',
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    { cwd: ROOT },
  )
  for (const path of listed.split('\0'))
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(cwd, path))

  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '--no-verify', '-m', 'Backdesk']])
    await output('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd })
  return `git+${pathToFileURL(cwd)}`
}

/**
 * npm installs every package of the lockfile in its clone before it builds there. That takes most
 * of the time, and `npm ci` has just done the same, so a hook lends the clone those packages.
 */
function lendPackages() {
  const hooks = folder('hooks')
  const script = `#!/bin/sh
    # The earlier clones are only read for their package.json.
    [ -d "${PROJECT}/node_modules" ] || exit 0
    cp -al "$LENT" . 2>/dev/null || cp -an "$LENT" .
    # npm writes this file, and trusts it only if it is the newest.
    cp --remove-destination "$LENT/.package-lock.json" node_modules`
  writeFileSync(join(hooks, 'post-checkout'), script, { mode: 0o755 })
  return {
    LENT: join(ROOT, 'node_modules'),
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: 'core.hooksPath',
    GIT_CONFIG_VALUE_0: hooks,
  }
}

beforeAll(async () => {
  await install(await repository(), [], process.env.BACKDESK_FULL_INSTALL ? {} : lendPackages())
})

test('defineWorkspace is imported and required', expectImportable)

test('defineWorkspace is typed, for ES modules and for CommonJS', expectTyped)

test('with no display, backdesk --demo serves the app and the shop to a browser', async () => {
  const app = start(BACKDESK, ['--demo'])
  const url = await app.firstLine()
  const admitted = await fetch(url, { redirect: 'manual' })
  const headers = { cookie: admitted.headers.get('set-cookie').split(';')[0] }
  const page = await (await fetch(new URL('/', url), { headers })).text()
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url), { headers })
  expect([script.status, script.headers.get('content-type')]).toEqual([
    200,
    expect.stringContaining('javascript'),
  ])

  const shown = await output(BACKDESK, ['--demo', 'show', 'categories', '2', '--json'])
  expect(JSON.parse(shown).title).toBe('Tea')
  expect(await app.stop()).toBe(0)
})
