import type { z } from 'zod'
import {
  type Call,
  CONTRACT,
  type Inputs,
  type Outputs,
  type ProcedureName,
  type Reply,
} from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { serveFile } from '../features/attachments/serve'
import { fetchPicture } from '../features/services/pictures'
import { namingLocks } from '../application/session/name-locks'
import type { Window } from '../application/window'
import { contextOf } from './context'
import { HANDLERS } from './handlers'
import { PERMISSION_CHECKS } from './permissions'
import { parseRequest } from './request'
import { log, traitsOf } from '../platform/storage/log'

export interface Api {
  /** For this process's own code, which may call the local procedures too. */
  call: Call
  /** Takes an untrusted `{ name, input, opening? }` as JSON, and answers with a `Reply` as JSON. */
  answer(request: unknown, signal?: AbortSignal): Promise<string>
  /** Answers a request under FILES_PATH. */
  file(request: Request): Promise<Response>
}

/** The contract, as one window or command is served it. */
export function createApi(window: Window): Api {
  async function call<Name extends ProcedureName>(
    name: Name,
    input: unknown,
    signal?: AbortSignal,
  ): Promise<Outputs[Name]> {
    const procedure = CONTRACT[name]
    const schema: z.ZodType<Inputs[Name]> = procedure.input
    const parsed = schema.safeParse(input)
    if (!parsed.success) throw refusalOf(parsed.error)
    const started = Date.now()
    const note = (event: 'slow' | 'failure', traits?: object): void =>
      log(window.application.home, {
        event,
        procedure: name,
        milliseconds: Date.now() - started,
        ...traits,
      })
    try {
      PERMISSION_CHECKS[procedure.permission](window)
      const output = await HANDLERS[name](parsed.data, contextOf(window, name, signal))
      if (Date.now() - started > LIMITS.slowSeconds * 1000 && !procedure.waits) note('slow')
      return output
    } catch (error) {
      if (!signal?.aborted) note('failure', traitsOf(error))
      throw window.hasDatabase ? await namingLocks(error, () => window.session.snapshot()) : error
    }
  }

  async function reply(request: unknown, signal?: AbortSignal): Promise<Reply> {
    try {
      const { name, input, opening } = parseRequest(request)
      if (opening !== undefined && !CONTRACT[name].isUnbound) window.expectOpening(opening)
      return { output: await call(name, input, signal) }
    } catch (error) {
      window.notice(error)
      return { refusal: Refusal.from(error) }
    }
  }

  return {
    call,
    file: (request) => serveFile(() => window.session.snapshot(), request, fetchPicture),
    answer: async (request, signal) => JSON.stringify(await reply(request, signal)),
  }
}

function refusalOf({ issues }: z.ZodError): Refusal {
  const problems = issues.slice(0, 10).map(({ path, message }) => ({
    field: String(path.at(-1) ?? ''),
    // The contract's own messages are sentences. zod's need to be told where they apply.
    message: message.endsWith('.') ? message : `${path.join('.')}: ${message}.`,
  }))
  return Refusal.ofFields(problems)
}
