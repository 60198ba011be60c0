import { z } from 'zod'
import {
  type Call,
  inputs,
  type Inputs,
  type Outputs,
  type ProcedureName,
  type Reply,
} from '@shared/contract'
import { LIMITS } from '@shared/limits'
import { Refusal } from '@shared/refusal'
import { serveFile } from '../attachments/serve'
import type { Desk } from '../desk/desk'
import { handlersFor } from './handlers'

export interface Api {
  call: Call
  /** Takes an untrusted `{ name, input }` as JSON, and answers with a `Reply` as JSON. */
  answer(request: unknown, signal?: AbortSignal): Promise<string>
  /** Answers a request under FILES_PATH. */
  file(request: Request): Promise<Response>
}

const schemas: { [Name in ProcedureName]: z.ZodType<Inputs[Name]> } = inputs
const requestSchema = z.object({ name: z.object(inputs).keyof(), input: z.unknown() })

export function createApi(desk: Desk): Api {
  const handlers = handlersFor(desk)

  async function call<Name extends ProcedureName>(
    name: Name,
    input: unknown,
    signal?: AbortSignal,
  ): Promise<Outputs[Name]> {
    const parsed = schemas[name].safeParse(input)
    if (!parsed.success) throw refusalOf(parsed.error)
    return handlers[name](parsed.data, signal)
  }

  async function reply(request: unknown, signal?: AbortSignal): Promise<Reply> {
    try {
      const { name, input } = parseRequest(request)
      return { output: await call(name, input, signal) }
    } catch (error) {
      desk.notice(error)
      return { refusal: Refusal.from(error) }
    }
  }

  return {
    call,
    file: (request) => serveFile(() => desk.connection, request),
    answer: async (request, signal) => JSON.stringify(await reply(request, signal)),
  }
}

function parseRequest(text: unknown): z.infer<typeof requestSchema> {
  if (typeof text !== 'string') throw new Refusal('invalid', 'A request must be JSON text.')
  if (text.length > LIMITS.requestSize) {
    throw new Refusal('invalid', `A request can hold at most ${LIMITS.requestSize} characters.`)
  }
  const json: unknown = JSON.parse(text)
  if (isDeeperThan(json, LIMITS.requestDepth)) {
    throw new Refusal('invalid', `A request can be nested at most ${LIMITS.requestDepth} deep.`)
  }
  const request = requestSchema.safeParse(json).data
  if (!request) throw new Refusal('invalid', 'The request names no procedure that Backdesk has.')
  return request
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return depth === 0 || Object.values(value).some((item) => isDeeperThan(item, depth - 1))
}

function refusalOf({ issues }: z.ZodError): Refusal {
  const problems = issues.slice(0, 10).map(({ path, message }) => ({
    field: String(path.at(-1) ?? ''),
    // The contract's own messages are sentences. zod's need to be told where they apply.
    message: message.endsWith('.') ? message : `${path.join('.')}: ${message}.`,
  }))
  return Refusal.ofFields(problems)
}
