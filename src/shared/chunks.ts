export function chunksOf<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  )
}

/** The items that have the same name go together, in the order that each name first appears. */
export function grouped<T>(items: T[], nameOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const name = nameOf(item)
    if (!groups.get(name)?.push(item)) groups.set(name, [item])
  }
  return [...groups.values()]
}
