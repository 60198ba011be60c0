import { z } from 'zod'
import { t } from '@shared/language'
import { type FieldProblem, Refusal } from '@shared/refusal'
import { named, type Resource } from '@shared/resource'
import { shortened } from '@shared/wording'
import { UnknownOutcome } from '../../../platform/database/statement-error'
import { explain } from '../../services/answer'
import type { MadeCall } from './make'

/** What an application's JSON says to the user. */

const sentence = z
  .string()
  .trim()
  .min(1)
  .transform((text) => shortened(text, 1000))
const sentences = z
  .union([sentence, z.array(sentence).min(1)])
  .transform((texts) => shortened([texts].flat().join('; '), 1000))

/** A part of the wrong shape is left out, since the call has been made whatever its reply looks like. */
const replySchema = z
  .object({
    message: sentence.optional().catch(undefined),
    error: sentence.optional().catch(undefined),
    open: z.string().optional().catch(undefined),
    errors: z
      .union([sentences, z.record(z.string(), z.unknown())])
      .optional()
      .catch(undefined),
  })
  .catch({})

export function replyOf({ answer }: MadeCall): z.infer<typeof replySchema> {
  return replySchema.parse(answer.json)
}

/** Why a call is not known to be done. The errors of a 422 go beside the form's inputs. */
export function refusalOf(call: MadeCall, form: Resource | undefined): Refusal {
  const { answer, heldBack, request } = call
  if (heldBack !== undefined) return new Refusal('failed', heldBack)
  const { error, message = error, errors = {} } = replyOf(call)
  const status = explain(request.service, answer)
  if (answer.outcome === 'unknown') {
    const unknown = t(
      'The outcome is unknown: it may or may not have been done. Check before you try again.',
    )
    return Object.assign(new UnknownOutcome(), { message: `${status} ${unknown}` })
  }
  if (answer.outcome !== 'refused')
    return new Refusal('failed', [status, message ?? []].flat().join(' '))

  const given = typeof errors === 'string' ? [['base', errors] as const] : Object.entries(errors)
  const found = given.slice(0, 50).flatMap(([name, value]): [FieldProblem, string][] => {
    const text = sentences.safeParse(value).data
    if (text === undefined) return []
    const column = named(form?.relations ?? [], name)?.columns[0] ?? name
    const field = named(form?.fields ?? [], column)
    // Rails calls an error on no attribute `base`.
    const line = name === 'base' ? text : `${field?.label ?? name}: ${text}`
    return [[{ field: field?.name ?? '', message: field ? text : line }, line]]
  })
  const lines = found.length > 0 ? found.map(([, line]) => line) : [message ?? status]
  return new Refusal(
    'invalid',
    lines.join(' '),
    found.map(([problem]) => problem),
  )
}
