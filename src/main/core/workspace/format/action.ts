import { z } from 'zod'
import type { Value } from '@shared/record'
import { httpSchema, openSchema } from './call'
import { fieldSchema } from './field'
import {
  callback,
  condition,
  type HookContext,
  literal,
  name,
  options,
  type User,
  type Values,
} from './parts'

export interface ActionContext extends Omit<HookContext, 'values' | 'previous'> {
  /** What was entered in the action's form. */
  input: Values
  /** In `runAll`, every chosen record. Elsewhere only `record`, or none for a collection. */
  records: Values[]
}

const step = callback<(context: ActionContext) => unknown>(
  '(context: ActionContext<T>) => unknown',
).optional()

export type RecordTest = (
  record: Values,
  context: { user: User; settings: Record<string, Value> },
) => unknown

const inputSchema = options({
  ...fieldSchema.pick({
    label: true,
    hint: true,
    type: true,
    options: true,
    optionsFrom: true,
    validate: true,
    visible: true,
    required: true,
    disabled: true,
    belongsTo: true,
    select: true,
    levels: true,
  }).shape,
  default: literal.optional(),
}).meta({ id: 'InputOptions' })

export type InputOptions = z.infer<typeof inputSchema>

const common = {
  label: z.string().optional(),
  hint: z.string().optional().describe('Shown in its dialog.'),
  priority: z.number().optional().describe('Lower comes first. The default is 10.'),
  when: z
    .union([
      condition,
      callback<RecordTest>(
        '(record: Values<T>, context: Pick<ReadContext, "user" | "settings">) => unknown',
      ),
    ])
    .optional()
    .describe('The records that it applies to.'),
  confirm: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe('Ask first, with this question if one is given.'),
  danger: z.boolean().optional().describe('Show it in red.'),
  reason: z.boolean().optional().describe('Demand a reason for the history.'),
  permission: z
    .string()
    .optional()
    .describe("What a role's `can` must hold. The default is its own name."),
  partial: z
    .boolean()
    .optional()
    .describe('A batch skips the records that fail, instead of changing nothing.'),
  input: z
    .union([z.array(name), z.record(z.string(), inputSchema)])
    .optional()
    .describe(
      'Its form. An input with no type of its own is that field of the record, and is saved.',
    ),
  set: z
    .record(name, literal.nullable())
    .optional()
    .describe(
      'Fields and their values, which can be $input.NAME, $user.NAME, $settings.NAME or $now.',
    ),
  message: z.string().optional().describe('Shown once it is done.'),
  open: openSchema.optional(),
  url: z
    .string()
    .optional()
    .describe(
      'Opens a page in the browser, such as "https://shop.example.com/orders/{reference}".',
    ),
}

const place = z.enum(['record', 'batch', 'collection'])

export const actionSchema = options({
  ...common,
  on: z
    .union([place, z.array(place)])
    .optional()
    .describe('The default is record and batch.'),
  sql: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(
      'One statement or several, with $keys, $record.NAME, $input.NAME, $user.NAME and $settings.NAME.',
    ),
  http: httpSchema.optional().describe('Calls a service. Its other steps follow if that succeeds.'),
  run: step.describe('Called for each record, or once for a collection.'),
  runAll: step.describe('Called once, with all the chosen records.'),
}).meta({ id: 'ActionOptions' })

export type ActionOptions = z.infer<typeof actionSchema>

const eventSchema = options({
  ...common,
  from: z
    .union([literal, z.array(literal)])
    .optional()
    .describe('The default is every other state.'),
  to: literal,
  before: step,
  after: step,
})

export type EventOptions = z.infer<typeof eventSchema>

export const statesSchema = options({
  field: name,
  states: z
    .union([z.array(literal), z.record(z.string(), z.string())])
    .optional()
    .describe("The states, or the states and their labels. The default is the field's choices."),
  initial: literal
    .optional()
    .describe("The default is the column's default, or else the first state."),
  tabs: z.boolean().optional().describe('false gives the list no tab for each state.'),
  events: z.record(z.string(), eventSchema),
})

export type StatesOptions = z.infer<typeof statesSchema>

const builtIn = z.union([z.boolean(), actionSchema]).optional()

export const batchSchema = z
  .union([z.boolean(), options({ edit: builtIn, delete: builtIn })])
  .describe('Switches the built-in batches off or on, or replaces them.')
