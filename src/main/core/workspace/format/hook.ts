import { z } from 'zod'
import { callback, condition, type HookContext, literal, name, options } from './parts'

const stepSchema = options({
  when: condition.optional().describe('The records that it applies to. The default is all.'),
  refuse: z.string().min(1).optional().describe('Stops the write, with this message.'),
  set: z
    .record(name, literal.nullable())
    .optional()
    .describe(
      'Fields and their values, which can be $record.NAME, $previous.NAME, $user.NAME, $settings.NAME or $now.',
    ),
  sql: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(
      'One statement or several, with $keys, $record.NAME, $previous.NAME, $user.NAME and $settings.NAME.',
    ),
}).meta({ id: 'HookOptions' })
export type HookOptions = z.infer<typeof stepSchema>

export type HookFunction = (context: HookContext) => unknown

export const hookSchema = z
  .union(
    [
      stepSchema,
      z.array(stepSchema),
      callback<HookFunction>('(context: HookContext<T>) => unknown'),
    ],
    'A hook is a step with set, sql or refuse, or a list of steps. In a TypeScript workspace it also takes a function.',
  )
  .optional()
