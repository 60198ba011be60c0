import { grouped } from './chunks'
import type { ResourceOutline } from './outline'
import type { MenuItem } from './presentation'

/** More resources than this no longer fit the window. */
export const LONG_MENU = 25
const FEWEST_IN_FOLDER = 3
const MAIN = 8

/** Those that most others belong to. Tables that are known to hold records go first. */
export function mainAmong(resources: ResourceOutline[]): ResourceOutline[] {
  const isUsed = ({ estimatedCount }: ResourceOutline): number => Number(estimatedCount !== 0)
  return resources
    .filter(({ children }) => children > 1)
    .sort((a, b) => isUsed(b) - isUsed(a) || b.children - a.children)
    .slice(0, MAIN)
}

type Labelled = Pick<ResourceOutline, 'name' | 'label' | 'singular'>

/** A long run of resources, with a folder for those whose names start alike, as in a Django app. */
export function menuItemsOf(
  resources: Labelled[],
  isLong = resources.length > LONG_MENU,
): MenuItem[] {
  const itemOf = ({ label, name }: Labelled): MenuItem => ({ label, resource: name })
  if (!isLong) return resources.map(itemOf)

  function within(some: Labelled[], words: number): MenuItem[] {
    const startOf = ({ singular }: Labelled): string =>
      singular.split(' ').slice(0, words).join(' ')
    return grouped(some, startOf).flatMap((members) => {
      const [first] = members
      if (!first || members.length < FEWEST_IN_FOLDER) return members.map(itemOf)
      // A word that most of them start with, such as an engine's name, tells none apart.
      const isCommon = members.length > LONG_MENU && members.length * 2 > resources.length
      if (isCommon) return words < 3 ? within(members, words + 1) : members.map(itemOf)
      return { label: startOf(first), children: members.map(itemOf) }
    })
  }
  return within(resources, 1)
}
