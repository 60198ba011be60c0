import { z } from 'zod'
import { LIMITS } from '@shared/limits'
import { listLayoutSchema } from '@shared/list-layouts'
import { iconSchema, toneSchema } from '@shared/presentation'
import { actionSchema, batchSchema, statesSchema } from './action'
import { afterCommitSchema } from './call'
import { fieldSchema, selectSchema } from './field'
import { layoutText, ruleValues, suggestions } from './form'
import { hookSchema as hook } from './hook'
import {
  callback,
  condition,
  name,
  options,
  otherCondition,
  path,
  type ReadContext,
  sort,
  test,
  type Values,
} from './parts'
import { settingsSchema, singletonSchema } from './settings'
import { transferShape } from './transfer'

const menuEntry = options({
  label: z.string().optional(),
  icon: iconSchema.optional(),
  resource: z.string().optional(),
  page: z.string().optional(),
  url: z
    .string()
    .regex(/^(https?:\/\/|mailto:)/i, 'A link starts with https://, http:// or mailto:.')
    .optional(),
  when: z.union([otherCondition, test.options[1]]).optional().describe('A condition on $user.'),
})
export type MenuOptions = string | (z.infer<typeof menuEntry> & { children?: MenuOptions[] })
export const menuSchema: z.ZodType<MenuOptions[]> = z
  .array(
    z.union([
      z.string(),
      options({ ...menuEntry.shape, children: z.lazy(() => menuSchema).optional() }),
    ]),
  )
  .meta({ id: 'MenuOptions' })

const heading = z.string().optional()
const section = options({
  panel: heading,
  group: heading,
  tab: heading,
  sidebar: heading,
  text: layoutText,
})
export type LayoutOptions = (string | (z.infer<typeof section> & { fields?: LayoutOptions }))[]
const layoutSchema: z.ZodType<LayoutOptions> = z
  .array(
    z.union([path, options({ ...section.shape, fields: z.lazy(() => layoutSchema).optional() })]),
  )
  .meta({ id: 'LayoutOptions' })

const targets = z.array(z.string()).optional()
export const effectsSchema = options({
  show: targets.describe('Fields and sections that are hidden unless a rule shows them.'),
  hide: targets,
  disable: targets,
  require: targets,
  set: ruleValues.describe('Values that hold for as long as the rule does.'),
  suggest: suggestions,
  text: z.record(z.string(), z.string()).optional().describe('A note under a field or section.'),
  style: z.record(z.string(), toneSchema).optional(),
  call: callback<z.infer<(typeof test.options)[1]>>(
    '(values: Values<T>, context: FormContext) => Effects<T> | void | Promise<Effects<T> | void>',
  )
    .optional()
    .describe('Returns more effects.'),
}).meta({ id: 'Effects' })
export type Effects = z.infer<typeof effectsSchema>

export const resourceSchema = options({
  table: z.string().optional().describe('Makes this one more resource on that table.'),
  key: z
    .union([name, z.array(name).min(1)])
    .optional()
    .describe(
      'The columns that tell the records of a view apart. With it, the view can be edited.',
    ),
  label: z.string().optional(),
  singular: z.string().optional(),
  hint: z.string().optional(),
  hidden: z.boolean().optional().describe('Keep it out of menus and related tables.'),
  where: condition.optional().describe('The base condition: which records belong to it.'),
  actions: z
    .union([
      z.array(z.enum(['create', 'update', 'delete'])),
      z.record(z.string(), z.union([z.boolean(), actionSchema])),
    ])
    .optional()
    .describe(
      'Its own actions by name, with false for create, update or delete. Or a list of those three that it allows.',
    ),
  batch: batchSchema.optional(),
  states: statesSchema.optional().describe('A field that changes only through events.'),
  singleton: singletonSchema.optional(),
  settings: settingsSchema.optional(),
  ...transferShape,
  slug: name.optional().describe('A unique field that finds a record as its key does.'),
  timestamps: z
    .boolean()
    .optional()
    .describe('Keep created_at and updated_at up. The default for a known framework.'),
  softDelete: z
    .union([name, z.literal(false)])
    .optional()
    .describe(
      'The timestamp or boolean column that Delete sets, in place of removing the row. false stops marking records by a column that is named like one.',
    ),
  parent: z.string().optional().describe('Nests it under this belongs-to.'),
  menu: menuSchema.optional().describe('Its nested resources, as a menu for one record.'),
  title: z
    .union([z.string(), callback<(record: Values) => unknown>('(record: Values<T>) => unknown')])
    .optional()
    .describe('A template such as "{first_name} {last_name}", or a function.'),
  search: z
    .union([
      z.array(
        z.union([
          path,
          options({
            path,
            language: z.string().describe('The text search configuration of a tsvector.'),
          }),
        ]),
      ),
      callback<(text: string, context: ReadContext) => unknown>(
        '(text: string, context: ReadContext) => Found | Promise<Found>',
      ),
    ])
    .optional()
    .describe('What the search box looks in, or a function that returns keys in order.'),
  searchFilters: z
    .record(z.string().regex(/^\w+$/), condition)
    .optional()
    .describe('Typed as name: or name:value. $value is the value.'),
  scopes: z
    .record(
      z.string(),
      options({
        label: z.string().optional(),
        where: condition.optional(),
        default: z.boolean().optional(),
        group: z.string().optional(),
        count: z.boolean().optional(),
      }),
    )
    .optional()
    .describe('Tabs above the list.'),
  list: options({
    columns: z
      .array(path)
      .optional()
      .describe('Fields and relations, and paths such as customer.email or details.source.'),
    sort: z
      .union([sort, z.array(sort).min(1).max(LIMITS.sortedBy)])
      .optional()
      .describe('A field or path, or several; with - before one, descending.'),
    position: z
      .union([name, z.literal(false)])
      .optional()
      .describe(
        'The integer column that dragging a row changes. One named like position is found by itself.',
      ),
    filters: z.array(path).optional().describe('The only paths that Filter offers.'),
    layout: listLayoutSchema.optional(),
    pageSize: z.int().min(1).max(1000).optional(),
  }).optional(),
  show: layoutSchema.optional().describe("The record page's fields and sections."),
  form: layoutSchema.optional().describe("The form's fields and sections."),
  new: layoutSchema.optional().describe('The form for a new record, if it differs.'),
  edit: layoutSchema.optional().describe('The form for an existing record, if it differs.'),
  fields: z.record(z.string(), fieldSchema).optional().meta({ typescript: 'unknown' }),
  optionSets: z
    .record(z.string(), selectSchema)
    .optional()
    .describe('Named ways for selects to offer these records.'),
  rules: z
    .array(options({ when: test, then: effectsSchema.optional(), else: effectsSchema.optional() }))
    .optional(),
  hooks: options({
    beforeCreate: hook,
    afterCreate: hook,
    beforeUpdate: hook,
    afterUpdate: hook,
    beforeDelete: hook,
    afterDelete: hook,
    afterCommit: afterCommitSchema,
  }).optional(),
}).meta({ id: 'ResourceOptions' })
export type ResourceOptions = z.infer<typeof resourceSchema>
