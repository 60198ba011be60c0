import { z } from 'zod'
import { formattingShape } from '@shared/presentation'
import type { Value } from '@shared/record'
import { attachmentSchema } from './attachment'
import { formFieldShape } from './form'
import { optionsFromSchema } from './call'
import {
  callback,
  literal,
  name,
  options,
  otherCondition,
  type ReadContext,
  test,
  type Values,
} from './parts'

export type Format = (value: Value, record: Values) => unknown

const lookShape = {
  ...formattingShape,
  template: z
    .string()
    .optional()
    .describe('Shown in place of the value, such as "{first_name} <{email}>".'),
  format: callback<Format>('(value: Value, record: Values<T>) => unknown')
    .optional()
    .describe('Returns the text to show in place of the value.'),
}

export const lookSchema = options({
  look: z.string().optional().describe('The look that this one builds on.'),
  ...lookShape,
}).meta({ id: 'LookOptions' })
export type LookOptions = z.infer<typeof lookSchema>

const pageLook = z.union([z.string(), lookSchema]).optional()

const selectShape = {
  set: z.string().optional().describe("Start from one of the target resource's optionSets."),
  search: z.array(z.string()).optional().describe("The target's fields that typing searches."),
  predicate: z
    .enum(['cont', 'start', 'end', 'eq'])
    .optional()
    .describe('How typed text is matched. The default is cont.'),
  minLength: z.int().min(0).optional().describe('Characters to type before anything is offered.'),
  display: z.string().optional().describe('A template for each option, such as "{name} ({sku})".'),
  sort: z.string().optional().describe('The order of the options.'),
  where: otherCondition
    .optional()
    .describe('Which records may be chosen. It can use $user and $form.'),
}
export const selectSchema = options(selectShape).meta({ id: 'SelectOptions' })
export type SelectOptions = z.infer<typeof selectSchema>

const columns = z.union([z.string(), z.array(z.string())])
const bounds = options({ min: literal.optional(), max: literal.optional() })
const validationSchema = options({
  presence: z.boolean().optional().describe('Refuse NULL and blank text.'),
  length: options({ min: z.int().optional(), max: z.int().optional() }).optional(),
  range: bounds.optional().describe('The least and greatest number or date.'),
  pattern: z.string().optional().describe('A regular expression that the value must match.'),
  unique: z
    .union([
      z.boolean(),
      options({
        scope: columns.optional().describe('Only among the records that share these fields.'),
        caseSensitive: z.boolean().optional().describe('false counts Ann and ANN as the same.'),
      }),
    ])
    .optional()
    .describe('No other record may have the same value.'),
  message: z.string().optional().describe('Replaces the standard message.'),
  with: callback<(value: Value, record: Values, context: ReadContext) => unknown>(
    '(value: Value, record: Values<T>, context: ReadContext) => unknown',
  )
    .optional()
    .describe('Returns a message if the value is wrong.'),
})
export type Validation = z.infer<typeof validationSchema>

const flag = z.union([z.boolean(), ...test.options])

export const fieldSchema = options({
  label: z.string().optional(),
  hint: z.string().optional(),
  type: z.string().optional().describe("A built-in field type, or one of the workspace's types."),
  hidden: z.boolean().optional().describe('Leave it off every page.'),
  readonly: z.boolean().optional().describe('Users cannot set it. Rules and hooks can.'),
  look: z
    .union([z.string(), options({ list: pageLook, show: pageLook, form: pageLook })])
    .optional()
    .describe('One look, or one for each page.'),
  ...lookShape,
  parse: callback<(text: string) => Value>('(text: string) => Value')
    .optional()
    .describe('Makes the form edit the decorated text, and turns it back.'),
  divideBy: z
    .int()
    .refine(
      (divisor) => /^10+$/.test(String(divisor)),
      'Use 10, 100, 1000 or another power of ten.',
    )
    .optional()
    .describe('The column holds the amount times this, as cents are for 100.'),
  inline: z.boolean().optional().describe('Edit it in lists and on the record page.'),

  sql: z
    .string()
    .optional()
    .describe("Computes it in SQL. The table's own name stands for the record."),
  compute: callback<(records: Values[], context: ReadContext) => unknown>(
    '(records: Values<T>[], context: ReadContext) => unknown[] | Promise<unknown[]>',
  )
    .optional()
    .describe('Computes it for a page of records at once.'),
  sortBy: z.string().optional().describe('An SQL expression to sort by instead of the value.'),

  options: z
    .union([z.array(literal), z.record(z.string(), z.string())])
    .optional()
    .describe('A static list of values, or of values and their labels.'),
  optionsFrom: optionsFromSchema,
  validate: validationSchema.optional(),
  hash: z
    .enum(['bcrypt', 'django', 'refuse', 'none'])
    .optional()
    .describe(
      'Store a hash of what is typed. refuse takes only finished digests, and none stores the text.',
    ),
  visible: flag.optional().describe('When the form shows it.'),
  required: flag.optional().describe('When the form needs it.'),
  disabled: flag.optional().describe('When the form locks it.'),

  attachment: z
    .union([z.boolean(), attachmentSchema])
    .optional()
    .describe('It holds a file, or many. false shows a bytea column as bytes.'),
  belongsTo: z.string().optional().describe('Declares a relation to this resource.'),
  polymorphic: z
    .record(z.string(), z.string())
    .optional()
    .describe(
      'Declares a relation over NAME_type and NAME_id: each type value, with its resource.',
    ),
  through: z
    .string()
    .optional()
    .describe('Declares a relation that is made of others, such as order_lines.product.'),
  column: columns.optional().describe("A declared relation's own column. The default is NAME_id."),
  references: columns.optional().describe("The target's column. The default is its key."),
  select: selectSchema.optional(),
  levels: z
    .array(
      z.union([
        z.string(),
        options({ path: z.string(), label: z.string().optional(), ...selectShape }),
      ]),
    )
    .optional()
    .describe('Selects above this one, outermost first, as paths from the target.'),
  carry: z
    .record(name, z.string())
    .optional()
    .describe('Fields of this form, each with the column of the chosen record that fills it.'),
  nested: z
    .union([
      z.boolean(),
      options({
        fields: z.array(z.string()).optional(),
        position: z.string().optional().describe('The integer column that keeps their order.'),
      }),
    ])
    .optional()
    .describe("Edit a has-one's or has-many's records on this form."),
  ...formFieldShape,
  counterCache: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe(
      "On a belongs-to: the parent's column that counts these records. true is TABLE_count.",
    ),
  touch: z
    .union([z.boolean(), z.string()])
    .optional()
    .describe(
      "On a belongs-to: a change here sets the parent's updated_at, and this column if one is named.",
    ),
  dependent: z
    .enum(['destroy', 'nullify', 'restrict'])
    .optional()
    .describe('On a has-many or has-one: what deleting this record does to those.'),
  dialog: z.boolean().optional().describe('Open the related record in a dialog.'),
}).meta({ id: 'FieldOptions' })
export type FieldOptions = z.infer<typeof fieldSchema>
