import { join } from 'node:path'
import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { mappingSchema, type Mapping } from '@shared/import'
import { languageSchema } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { type ListPreferences, listPreferencesSchema, themeSchema } from '@shared/preferences'
import { storedFile, type StoredFile } from '../../platform/storage/stored-file'

/**
 * Version 1 had `isBoard` in place of `layout`. False meant the plain list, which is a table for one
 * resource and cards for another.
 */
const storedListSchema = listPreferencesSchema
  .extend({ isBoard: z.boolean().optional() })
  .transform(({ isBoard, ...list }): ListPreferences =>
    isBoard === undefined ? list : { ...list, layout: isBoard ? 'board' : 'list' },
  )

const schema = z.object({
  theme: themeSchema,
  language: languageSchema.or(z.literal('auto')).optional(),
  imports: z
    .array(z.object({ database: z.string(), resource: z.string(), map: mappingSchema }))
    .optional(),
  tenants: z.array(z.object({ database: z.string(), schema: z.string() })).optional(),
  lists: z.array(z.object({ database: z.string(), resource: z.string(), list: storedListSchema })),
})

type Appearance = Omit<z.infer<typeof schema>, 'lists' | 'imports' | 'tenants'>

/** What the window remembers. Main keeps it, because a browser tab's origin changes with its port. */
export class Preferences {
  /** Lets the desktop host keep the window's frame and menus in the same theme and language. */
  onChange?: () => void
  private readonly file: StoredFile<z.infer<typeof schema>>

  constructor(home: string) {
    this.file = storedFile(join(home, 'preferences.json'), {
      version: 2,
      schema,
      empty: { theme: 'auto', lists: [] },
      dispensable: true,
    })
  }

  read(): Promise<Appearance> {
    return this.file.read()
  }

  async change(appearance: Partial<Appearance>): Promise<void> {
    await this.file.update((stored) => ({ ...stored, ...appearance }))
    this.onChange?.()
  }

  async lists(database: string): Promise<Outputs['preferences.list']> {
    const { lists } = await this.file.read()
    return lists
      .filter((entry) => entry.database === database)
      .map(({ resource, list }) => ({ resource, list }))
  }

  async tenant(database: string): Promise<string | undefined> {
    const { tenants = [] } = await this.file.read()
    return tenants.find((entry) => entry.database === database)?.schema
  }

  async saveTenant(database: string, schema: string): Promise<void> {
    await this.file.update((stored) => {
      const others = (stored.tenants ?? []).filter((entry) => entry.database !== database)
      return { ...stored, tenants: [...others, { database, schema }] }
    })
  }

  async mapping(database: string, resource: string): Promise<Mapping> {
    const { imports = [] } = await this.file.read()
    return (
      imports.find((entry) => entry.database === database && entry.resource === resource)?.map ?? []
    )
  }

  /** Adds to what is remembered, since one resource takes files of several kinds. */
  async saveMapping(database: string, resource: string, chosen: Mapping): Promise<void> {
    const earlier = (await this.mapping(database, resource)).filter(
      ({ header }) => !chosen.some((entry) => entry.header === header),
    )
    const map = [...earlier, ...chosen].slice(-LIMITS.importColumns)
    await this.file.update((stored) => {
      const others = (stored.imports ?? []).filter(
        (entry) => entry.database !== database || entry.resource !== resource,
      )
      return { ...stored, imports: [...others, { database, resource, map }] }
    })
  }

  async saveList(database: string, { resource, list }: Inputs['preferences.save']): Promise<void> {
    await this.file.update((stored) => {
      const others = stored.lists.filter(
        (entry) => entry.database !== database || entry.resource !== resource,
      )
      return { ...stored, lists: [...others, { database, resource, list }] }
    })
  }
}
