import type { Operation, ResourceModel } from '../model'
import type { Report } from './report'

export const EVERY_OPERATION: Operation[] = ['create', 'update', 'delete']

/** Without these operations, a mistake in the option, or a login that cannot read what it names, does no harm. */
export function withhold(
  { behaviour }: ResourceModel,
  operations: Operation[],
  option: string,
): void {
  for (const operation of operations)
    behaviour.lacking = { [operation]: option, ...behaviour.lacking }
}

/** Applies an option that `operations` must not go without. If it is refused, so are they. */
export function applyNeeded<T>(
  resource: ResourceModel,
  operations: Operation[],
  option: string,
  report: Report,
  work: () => T,
): T | undefined {
  const [result] =
    report.at(option).attempt(() => [work()]) ?? (withhold(resource, operations, option), [])
  return result
}
