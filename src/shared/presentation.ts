import { z } from 'zod'
import { isTimeZone } from './local-time'

/** What a workspace says about how things appear, as the window receives it. */

export const FIELD_LOOKS = [
  'default',
  'badge',
  'code',
  'image',
  'markdown',
  'richText',
  'money',
  'progress',
] as const
export const RELATION_LOOKS = ['default', 'table', 'chips', 'count', 'cards'] as const
export type LookName = (typeof FIELD_LOOKS)[number] | (typeof RELATION_LOOKS)[number]

export const colorSchema = z.enum([
  'gray',
  'red',
  'pink',
  'grape',
  'violet',
  'indigo',
  'blue',
  'cyan',
  'teal',
  'green',
  'lime',
  'yellow',
  'orange',
])

export const formattingShape = {
  truncate: z.int().min(2).optional().describe('Show at most this many characters.'),
  prefix: z.string().optional().describe('Text before the value.'),
  suffix: z.string().optional().describe('Text after the value.'),
  decimals: z
    .int()
    .min(0)
    .max(20)
    .optional()
    .describe('Round a number to this many places, for display.'),
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, 'Use an ISO code such as EUR.')
    .optional()
    .describe('The currency of the money look.'),
  max: z
    .number()
    .positive()
    .optional()
    .describe('The full length of the progress look. The default is 100.'),
  colors: z
    .record(z.string(), colorSchema)
    .optional()
    .describe("The badge look's colour for each value."),
  dateFormat: z.string().optional().describe('A Day.js pattern, such as DD.MM.YYYY HH:mm.'),
  timeZone: z
    .string()
    .refine(isTimeZone, 'Use an IANA zone such as Europe/Paris.')
    .optional()
    .describe("The zone to show a timestamptz in, instead of the viewer's."),
}

export type Look = z.infer<z.ZodObject<typeof formattingShape>> & { name?: LookName }

export const RECORD_PAGES = ['list', 'show', 'new', 'edit'] as const
export type RecordPage = (typeof RECORD_PAGES)[number]
export type PageKind = 'list' | 'show' | 'form'

/** What fields and relations have in common. */
export interface Presented {
  looks?: Record<PageKind, Look>
  hidden?: boolean
  /** The pages that the user's role leaves it off. */
  offPages?: RecordPage[]
  /** It can be changed where it is shown, without the form. */
  inline?: boolean
}

export type SectionKind = 'panel' | 'group' | 'tab' | 'sidebar'

/** A field's or relation's name, or a section of more blocks. */
export type Block = string | Section

export interface Section {
  /** No workspace can ask for a fold. */
  kind: SectionKind | 'text' | 'fold'
  label: string
  /** The label, translated. */
  heading?: string
  blocks: Block[]
  /** A text has no heading and no blocks. The window adds the record's `values` for its `paths`. */
  text?: { markdown: string; paths: string[]; values?: TextValue[] }
}

export interface TextValue {
  path: string
  shown: string
  /** For a link's address. Null where there is no value, or only its start. */
  exact: string | null
}

/** The paths that the texts among these blocks need of a record. */
export function pathsInTexts(blocks: Block[]): string[] {
  return blocks.flatMap((block) =>
    typeof block === 'string' ? [] : (block.text?.paths ?? pathsInTexts(block.blocks)),
  )
}

export function namesIn(blocks: Block[]): string[] {
  return blocks.flatMap((block) => (typeof block === 'string' ? block : namesIn(block.blocks)))
}

export const iconSchema = z.enum([
  'table',
  'folder',
  'users',
  'user',
  'cart',
  'package',
  'tag',
  'receipt',
  'card',
  'truck',
  'chart',
  'article',
  'message',
  'mail',
  'calendar',
  'map',
  'world',
  'building',
  'star',
  'settings',
  'shield',
  'help',
  'link',
])
export type IconName = z.infer<typeof iconSchema>

export interface MenuItem {
  label: string
  icon?: IconName
  resource?: string
  page?: string
  url?: string
  children?: MenuItem[]
}

/** An area of the back office with a menu of its own. */
export interface Namespace {
  label: string
  menu: MenuItem[]
}

export interface Scope {
  name: string
  label: string
  group?: string
  isDefault: boolean
  /** It has the soft-deleted records, and no others. */
  listsDeleted?: boolean
  isCounted: boolean
}

export const toneSchema = z.enum(['info', 'success', 'warning', 'danger', 'muted'])

const names = z.array(z.string())
const namedValues = z.array(z.object({ name: z.string(), value: z.string().nullable() }))

/** What rules make of one record's values. Names are of fields, relations and sections. */
export const recordStateSchema = z.object({
  hidden: names,
  disabled: names,
  required: names,
  values: namedValues,
  suggested: namedValues.optional(),
  texts: z.array(z.object({ name: z.string(), text: z.string() })),
  styles: z.array(z.object({ name: z.string(), tone: toneSchema })),
})
export type RecordState = z.infer<typeof recordStateSchema>

export interface FormState extends RecordState {
  /** What holds for every record of a nested relation, before that record's own rules. */
  rows?: { name: string; state: RecordState }[]
}

export function stateOfRows({ rows = [] }: FormState, relation: string): RecordState {
  return rows.find(({ name }) => name === relation)?.state ?? emptyFormState()
}

export function emptyFormState(): FormState {
  return { hidden: [], disabled: [], required: [], values: [], texts: [], styles: [] }
}
