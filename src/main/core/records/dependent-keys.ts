import type { ForeignKey } from '../../platform/database/catalog/catalog'
import type { Dependent } from '../workspace/declared'
import type { ResourceModel } from '../workspace/model'
import { softDeleteField } from './deleted'

/** What `dependent` and `softDelete` make of a delete, said as foreign keys, so that its preview and the delete itself read one rule. */

export interface DependentKey extends ForeignKey {
  /** The children take the steps of a delete, as the record does. Those that PostgreSQL deletes do not. */
  dependent: Dependent<ResourceModel>
  /** Records that are deleted already are passed over. */
  skipsDeleted: boolean
}

const EFFECTS = { restrict: 'blocks', destroy: 'deletes', nullify: 'unlinks' } as const
const ORDER = Object.keys(EFFECTS)

/** In the order in which they apply. A soft delete must be one that Restore can take back, so it unlinks nothing and removes no row. */
export function dependentKeysOf(
  { behaviour: { dependents = [] } }: ResourceModel,
  isSoft: boolean,
): DependentKey[] {
  return dependents
    .filter(
      ({ how, child }) =>
        !isSoft || how === 'restrict' || (how === 'destroy' && softDeleteField(child)),
    )
    .sort((a, b) => ORDER.indexOf(a.how) - ORDER.indexOf(b.how))
    .map((dependent) => ({
      ...dependent.foreignKey,
      dependent,
      onDelete: EFFECTS[dependent.how],
      skipsDeleted: isSoft || dependent.how === 'restrict',
    }))
}

/** Every key that acts when records of `resource` are deleted by the steps. */
export function keysActingOn(resource: ResourceModel, isSoft: boolean): ForeignKey[] {
  const own = dependentKeysOf(resource, isSoft)
  const isReplaced = (key: ForeignKey): boolean =>
    own.some(
      ({ table, columns, declared }) =>
        table === key.table &&
        columns.join() === key.columns.join() &&
        declared?.variant?.value === key.declared?.variant?.value,
    )
  return isSoft ? own : [...own, ...resource.table.referrers.filter((key) => !isReplaced(key))]
}

export function isDependentKey(key: ForeignKey): key is DependentKey {
  return 'dependent' in key
}
