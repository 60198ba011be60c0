#!/usr/bin/env node
// The `backdesk` command. In a checkout that has never been built, it builds first.
import { existsSync } from 'node:fs'

const cli = new URL('../out/main/cli.js', import.meta.url)
if (!existsSync(cli)) await import(new URL('ready.mjs', import.meta.url).href)
await import(cli.href)
