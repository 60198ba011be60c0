import type { KeptEdits } from '../features/grid/kept-edits'
import type { DatabaseSession } from './session/session'

type Slot = 'form' | 'grid'

/** Copies of what a window has not saved, for after a crash. A form's is in memory alone. */
export class Drafts {
  private readonly texts = new Map<Slot, string | null>()

  constructor(
    private readonly session: DatabaseSession,
    private readonly onDisk: KeptEdits,
  ) {}

  async keep(slot: Slot, text: string | null): Promise<void> {
    this.texts.set(slot, text)
    if (slot === 'grid')
      await (text === null ? this.onDisk.drop() : this.onDisk.keep(this.owner, text))
  }

  async take(slot: Slot): Promise<string | null> {
    if (slot === 'grid' && !this.texts.has(slot)) {
      const left = await this.onDisk.adopt(this.owner)
      if (left !== null) this.texts.set(slot, left)
    }
    return this.texts.get(slot) ?? null
  }

  /** When the user is locked out. What is on disk stays, for the same user under the same roles. */
  forget(): void {
    this.texts.clear()
  }

  private get owner(): string {
    const { login, roles } = this.session.status
    return JSON.stringify([this.session.id, login, roles])
  }
}
