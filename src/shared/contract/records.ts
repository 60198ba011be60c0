import { z } from 'zod'
import type { Caveats, DeletePreview } from '../action'
import type { Recorded } from '../history'
import { LIMITS } from '../limits'
import { sortSchema } from '../preferences'
import { type FormState, recordStateSchema } from '../presentation'
import type { Count, Key, Option, Page, Row, Value } from '../record'
import { changes, cursor, key, name, record, search, selection, terms, value } from './parts'
import { type Procedures, returns } from './procedure'

const keys = z.array(key).max(LIMITS.listedValues)
const formValues = z.array(z.object({ name, value }))
/** For a has-many: the parent that the user saw a picked record have, as the values of its columns. */
const taken = z.array(z.object({ key, from: formValues })).max(LIMITS.listedValues)
const links = z
  .array(z.object({ relation: name, add: keys, remove: keys, taken: taken.optional() }))
  .optional()

/** `add` names uploads. A field's other files stay as they are. */
const fileIds = z.array(z.string().max(100)).max(LIMITS.filesInField)
const files = z.array(z.object({ field: name, add: fileIds, remove: fileIds })).optional()

/** Records of a has-one or has-many that are saved with their owner. One with no key is new. */
const child = z.object({ key: key.optional(), changes, remove: z.boolean().optional() })
const nestedOf = <Child extends z.ZodType>(
  record: Child,
): z.ZodOptional<z.ZodArray<z.ZodObject<{ relation: typeof name; records: z.ZodArray<Child> }>>> =>
  z
    .array(z.object({ relation: name, records: z.array(record).max(LIMITS.nestedRecords * 2) }))
    .optional()
const nested = nestedOf(child.extend({ files }))
const edits = z.object({ changes, links, nested, files })
const select = z.object({ resource: name, relation: name })

export type Edits = z.infer<typeof edits>
export type FileChange = NonNullable<z.infer<typeof files>>[number]
export type LinkChange = NonNullable<z.infer<typeof links>>[number]

export const RECORDS_PROCEDURES = {
  'records.list': {
    input: selection.extend({
      sort: sortSchema.optional(),
      /** Fields and to-one relations. The default is every field. */
      columns: z.array(name).optional(),
      limit: z
        .int()
        .min(1)
        .max(LIMITS.pageSize, `A page can hold at most ${LIMITS.pageSize} records.`)
        .optional(),
      /** Give up soon: it is one of many, and nobody asked for this resource. */
      isBrief: z.boolean().optional(),
      /** Fetch as much of each value as a form needs. */
      editable: z.boolean().optional(),
      page: z
        .union([z.literal('last'), z.object({ after: cursor }), z.object({ before: cursor })])
        .optional(),
    }),
    output: returns<Page>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.count': {
    input: selection.extend({ exact: z.boolean().optional() }),
    output: returns<Count>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.show': {
    input: record.extend({ unclipped: z.boolean().optional(), budget: selection.shape.budget }),
    output: returns<Row>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.options': {
    input: select.extend({
      /** One of a nested select's upper levels, and the choice in the level above it. */
      level: z.int().min(0).optional(),
      above: z.string().optional(),
      /** The form's values. A filter has none. */
      form: formValues.optional(),
      search: search.optional(),
      ...selection.pick({ quickly: true, budget: true }).shape,
      after: cursor.optional(),
      /** Only the option with these values, to show a select's current choice. */
      values: key.optional(),
    }),
    output: returns<{ options: Option[]; next: string | null }>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.levels': {
    input: select.extend({ values: key }),
    output: returns<Value[]>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.formState': {
    input: z.object({
      resource: name,
      values: formValues,
      changed: z.array(name),
      /** For a stored record: its key, and what the changed fields held. */
      key: key.optional(),
      was: formValues.optional(),
      /** The fields that a suggestion may fill: those on the form that the user has left alone. */
      open: z.array(name).optional(),
      /** What has been done to the nested records that the rules look at. */
      nested: nestedOf(child.extend({ suggested: formValues })),
      /** For a nested record: the form that it is on. */
      owner: select.extend({ values: formValues, state: recordStateSchema }).optional(),
    }),
    output: returns<FormState>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.previewDelete': {
    input: record,
    output: returns<DeletePreview>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  /** What undoing a delete, or else a change to `fields`, would not bring back. */
  'records.caveats': {
    input: z.object({ resource: name, fields: z.array(name).optional() }),
    output: returns<Caveats>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  /** Creates it if need be. */
  'records.singleton': {
    input: z.object({ resource: name }),
    output: returns<Key>(),
    permission: 'user',
    caching: 'untilWrite',
  },
  'records.create': {
    input: edits.extend({ resource: name, ...terms.shape }),
    output: returns<Row & Recorded>(),
    permission: 'user',
    caching: 'never',
  },
  'records.update': {
    input: edits.extend({ ...record.shape, ...terms.shape }),
    output: returns<Row & Recorded>(),
    permission: 'user',
    caching: 'never',
  },
  'records.delete': {
    input: record.extend(terms.shape),
    output: returns<Recorded>(),
    permission: 'user',
    caching: 'never',
  },
  /** Stops one of the inspector's statements, or else every read that is under way. */
  'records.cancel': {
    input: z.object({ statement: z.int().optional() }),
    output: returns(),
    permission: 'user',
    caching: 'never',
  },
} satisfies Procedures
