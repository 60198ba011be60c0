import { join } from 'node:path'
import { z } from 'zod'
import type { Inputs, Outputs } from '@shared/contract'
import { listPreferencesSchema, type Theme, themeSchema } from '@shared/preferences'
import { storedFile, type StoredFile } from '../storage/stored-file'

const schema = z.object({
  theme: themeSchema,
  lists: z.array(
    z.object({ database: z.string(), resource: z.string(), list: listPreferencesSchema }),
  ),
})

/** What the window remembers. Main keeps it, because a browser tab's origin changes with its port. */
export class Preferences {
  /** Lets the desktop host keep the window's frame and menus in the same theme. */
  onTheme?: (theme: Theme) => void
  private readonly file: StoredFile<z.infer<typeof schema>>

  constructor(home: string) {
    this.file = storedFile(join(home, 'preferences.json'), {
      version: 1,
      schema,
      empty: { theme: 'auto', lists: [] },
      dispensable: true,
    })
  }

  async theme(): Promise<Theme> {
    return (await this.file.read()).theme
  }

  async setTheme(theme: Theme): Promise<void> {
    await this.file.update((stored) => ({ ...stored, theme }))
    this.onTheme?.(theme)
  }

  async lists(database: string): Promise<Outputs['preferences.list']> {
    const { lists } = await this.file.read()
    return lists
      .filter((entry) => entry.database === database)
      .map(({ resource, list }) => ({ resource, list }))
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
