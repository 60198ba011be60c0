import type { Draft, Option } from '../draft'

export interface MenuEntry {
  /** What a `parent:` names it by. */
  id: string
  label: string
  priority: number
  /** The folders that it is in, outermost first. */
  parents: string[]
  item: Option
}

/** ActiveAdmin's order: by priority, then by label. An entry that others name as their parent leads their folder. */
export function putMenu(draft: Draft, place: string[], entries: MenuEntry[]): void {
  const items = itemsOf(entries)
  if (items.length > 0) draft.put(place, items)
}

function itemsOf(entries: MenuEntry[]): unknown[] {
  const key = (text: string): string => text.toLowerCase().replaceAll(' ', '_')
  const loose = entries.filter(({ parents }) => parents.length === 0)
  const folders = new Map<string, { label: string; head?: MenuEntry; inner: MenuEntry[] }>()
  for (const {
    parents: [label, ...parents],
    ...entry
  } of entries) {
    if (label === undefined) continue
    const head = loose.find((one) => [one.id, one.label].map(key).includes(key(label)))
    const name = key(head?.label ?? label)
    const folder = folders.get(name) ?? { label: head?.label ?? label, head, inner: [] }
    folder.inner.push({ ...entry, parents })
    folders.set(name, folder)
  }
  const heads = [...folders.values()].map(({ head }) => head)
  return [
    ...loose.filter((entry) => !heads.includes(entry)),
    ...[...folders.values()].map(({ label, head, inner }) => ({
      label,
      priority: head?.priority ?? 10,
      item: { label, children: [...(head ? [head.item] : []), ...itemsOf(inner)] },
    })),
  ]
    .sort((a, b) => a.priority - b.priority || a.label.localeCompare(b.label, 'en'))
    .map(({ item }) => item)
}
