import type { Key } from './record'

/** The first of each record, where two searches have found some of the same. */
export function withoutRepeatedKeys<One extends { key: Key }>(records: One[]): One[] {
  const seen = new Set<string>()
  return records.filter(({ key }) => seen.size < seen.add(JSON.stringify(key)).size)
}
