import { type Attribute, attributesOf } from '@shared/attribute'
import { hasDay, isFlag, isSecret, typeOf } from '@shared/field-types'
import { named } from '@shared/resource'
import type { ResourceModel } from '../model'
import { type Meaning, meaningOf, usualIn } from './meanings'
import { titleParentOf } from './titles'

/** What a resource's pages show first, last and not at all, where no workspace says. */

const LIST_COLUMNS = 8
/** So few can be taken in at a glance, in the order that their author gave them. */
const FEW = 6
/** More are worth a fold. */
const UNFOLDED = 8

const LEADING: Meaning[] = ['key', 'title', 'status']
/** A table of many `*_status` columns should show something else too. */
const STATUSES = 2

function byMeaning(resource: ResourceModel): {
  all: Attribute[]
  having(...meanings: Meaning[]): Attribute[]
} {
  const all = attributesOf(resource)
  const meanings = new Map(all.map((attribute) => [attribute, meaningOf(resource, attribute)]))
  const parent = titleParentOf(resource)
  const namesake = parent?.isOnly ? named(all, parent.relation.name) : undefined
  if (namesake) meanings.set(namesake, 'title')
  const isMain = ({ name }: Attribute): number =>
    Number(/^((aasm|workflow)_)?stat(e|us)$/.test(name))
  const statuses = all
    .filter((one) => meanings.get(one) === 'status')
    .sort((a, b) => isMain(b) - isMain(a))
  for (const extra of statuses.slice(STATUSES)) meanings.set(extra, 'ordinary')
  return {
    all,
    having: (...wanted) =>
      wanted.flatMap((meaning) => all.filter((one) => meanings.get(one) === meaning)),
  }
}

const namesOf = (attributes: Attribute[]): string[] => attributes.map(({ name }) => name)

/** The key, the title and the status, then what tells records apart, then when they were made. */
export function listColumnsOf(resource: ResourceModel): string[] {
  const { all, having } = byMeaning(resource)
  const isKey = ({ name }: Attribute): boolean => resource.key.includes(name)
  if (all.length <= FEW) {
    const last = having('rare', 'created', 'bookkeeping').filter((one) => !isKey(one))
    return namesOf([...all.filter((one) => !last.includes(one)), ...last])
  }

  // A random key is worth its width only where nothing else names the record.
  const keys = having('title').length > 0 ? [] : having('bookkeeping').filter(isKey)
  const leading = [...keys, ...having(...LEADING)]
  const last = having('created').slice(0, 1)
  const ordinary = having('ordinary').filter((one) => one.kind !== 'field' || !isSecret(one.field))
  const chosen = [...ordinary]
    .sort((a, b) => rankOf(resource, a) - rankOf(resource, b))
    .slice(0, Math.max(0, LIST_COLUMNS - leading.length - last.length))
  const columns = [...leading, ...ordinary.filter((one) => chosen.includes(one)), ...last]
  return namesOf((columns.length > 0 ? columns : all).slice(0, LIST_COLUMNS))
}

/** The lower, the more it says about a record in a list. */
function rankOf(resource: ResourceModel, attribute: Attribute): number {
  const name = attribute.kind === 'field' ? attribute.name : (attribute.relation.columns[0] ?? '')
  const isAlike = usualIn(resource, name) === 'same'
  if (attribute.kind === 'relation') {
    const isOptional = named(resource.fields, name)?.nullable
    return isAlike ? 4 : isOptional && /(_by_|By[A-Z])/.test(name) ? 3 : isOptional ? 2 : 1
  }
  const { field } = attribute
  const { listed, isAmount, isChoice, isList, isRandom } = typeOf(field)
  if (field.files) return 1
  if (listed === 'last') return 5
  if (isAlike || isList || isRandom || /(_id|Id)$/.test(name)) return 4
  if (
    listed === 'early' ||
    isAmount ||
    isChoice ||
    /^(type|kind|role|username)$|_cents$/.test(name)
  )
    return 1
  // What every record must be given matters more than a setting that has a default.
  return (field.required && !isFlag(field)) || (hasDay(field) && !field.nullable) ? 2 : 3
}

/** Once a resource has its last fields, relations and title. */
export function arrange(resource: ResourceModel): void {
  resource.behaviour.titleParent = titleParentOf(resource)
  const { all, having } = byMeaning(resource)
  if (all.length <= UNFOLDED) return
  resource.arrangement = {
    leading: namesOf(having(...LEADING)),
    // A rule may bring such a field up, and the user must then see it.
    rare: resource.hasRules ? [] : namesOf(having('rare')),
    bookkeeping: namesOf(having('created', 'bookkeeping')),
  }
}
