import { t } from '@shared/language'
import type { FieldOptions } from '../format/field'
import { snakeCase } from '../labels'
import type { FieldModel, ResourceModel } from '../model'
import type { Hashing } from './framework'

/** Which columns hold passwords, and what is done with one that is typed. */

const PASSWORD = /(^|_)(password|passwd|passphrase|pwd)(_?(digest|hash|hashed|crypt|encrypted))?$/
const DIGEST = /digest|hash|crypt/

/** `digest` where the name also says that it is not the password itself. */
export function passwordNamed(name: string): 'password' | 'digest' | undefined {
  const words = snakeCase(name)
  if (!PASSWORD.test(words)) return undefined
  return DIGEST.test(words) ? 'digest' : 'password'
}

export function setHash(field: FieldModel, hash: Hashing): void {
  field.behaviour.hash = hash
  field.hashed = hash.scheme !== 'none' && hash.scheme !== 'refuse'
  field.storageNote =
    hash.scheme === 'devise'
      ? t(
          'Hashed as Devise does. If the application adds a pepper, it will not accept this password.',
        )
      : hash.scheme === 'refuse'
        ? digestNote()
        : undefined
}

export function digestNote(): string {
  return t('Backdesk does not hash it. Where digests are stored, it takes only a finished digest.')
}

/** The workspace's word, in place of the framework's. */
export function declareHash(
  { behaviour }: ResourceModel,
  field: FieldModel,
  given: NonNullable<FieldOptions['hash']>,
): void {
  const own = given === 'bcrypt' ? behaviour.conventions?.framework?.bcrypt : undefined
  setHash(field, { scheme: own ?? given, isGuess: false })
}
