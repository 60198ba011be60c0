import { z } from 'zod'
import { attributeNamed, presentedOf, type Attribute } from './attribute'
import { separatorSchema } from './import'
import { named, type Resource } from './resource'

export const exportFormatSchema = z.enum(['csv', 'xlsx', 'json', 'xml'])
export type ExportFormat = z.infer<typeof exportFormatSchema>

export const csvOptionsSchema = z.object({
  separator: separatorSchema.optional(),
  bom: z.boolean().optional(),
  encoding: z.string().max(100).optional(),
  /** For a spreadsheet too. */
  header: z.enum(['names', 'labels', 'none']).optional(),
})
export type CsvOptions = z.infer<typeof csvOptionsSchema>

/** What became of a file that Backdesk made. A browser has yet to fetch it, from `download`. */
export interface Delivery {
  name: string
  isSaved: boolean
  download?: string
}

export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'iso-8859-1',
  'iso-8859-2',
  'iso-8859-5',
  'iso-8859-15',
  'koi8-r',
  'macintosh',
  'cp850',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gb18030',
  'big5',
]

/** Secrets never leave, and neither do files that are no column. */
export function exportableColumns(resource: Resource): Attribute[] {
  const names = [...resource.fields, ...resource.relations].map((item) =>
    'kind' in item && item.kind === 'belongsTo' ? (item.variant?.of ?? item.name) : item.name,
  )
  return [...new Set(names)]
    .flatMap((name): Attribute | [] => {
      // A column that shares its name with a relation keeps its own value here.
      const field = named(resource.fields, name)
      if (!field) return attributeNamed(resource, name) ?? []
      return field.type === 'password' || field.computed === 'files'
        ? []
        : { kind: 'field', name, label: field.label, field }
    })
    .filter((attribute) => !presentedOf(attribute).offPages?.includes('list'))
}

/** The stored values, which an import takes back as they are. */
export function storedColumnsOf(resource: Resource): string[] {
  return exportableColumns(resource).flatMap((column) =>
    column.kind === 'field' && !column.field.computed ? column.name : [],
  )
}
