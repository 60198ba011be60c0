import { snakeCase } from '../labels'

const CREATED = /^(created(_at|_on|_date)?|inserted_at|date_(created|joined))$/
const UPDATED = /^((last_)?(updated|modified)(_at|_on|_date)?|last_update|date_(updated|modified))$/

/** Which moment in a record's life a timestamp of this name stands for. */
export function stampOf(name: string): 'created' | 'updated' | undefined {
  const words = snakeCase(name)
  return CREATED.test(words) ? 'created' : UPDATED.test(words) ? 'updated' : undefined
}

/** The names that `timestamps: true` is about. */
export function isUsualStamp(name: string): boolean {
  return /^(created|updated)(_at|At)$/.test(name)
}
