import { isSecret } from '@shared/field-types'
import { named } from '@shared/resource'
import type { Declaration } from '../draft'
import { isFalse, namesOf, optionsOf, type Ruby } from '../ruby/tree'
import { columnOf } from '../tables'
import { attempt, placeOf, type Subject, type Translate } from './subject'
import { translateValidation } from './validations'

function password(subject: Subject, name: string, column: string, declaration: Declaration): void {
  const field = columnOf(subject.resource, column)
  subject.aliases.set(name, column)
  if (!field.hashed || !isSecret(field))
    declaration.set(placeOf(subject, 'fields', column, 'hash'), 'bcrypt')
}

export const securePassword: Translate = (subject, macro, declaration) => {
  const [name = 'password'] = namesOf(macro)
  password(subject, name, `${name}_digest`, declaration)
}

export const devise: Translate = (subject, macro, declaration) => {
  const modules = namesOf(macro)
  const hasOwnHash =
    subject.application.settings.value('pepper', /devise/) ?? optionsOf(macro).get('pepper')
  if (named(subject.resource.fields, 'encrypted_password')) {
    if (
      (!hasOwnHash || isFalse(hasOwnHash)) &&
      !modules.some((name) => /^(encryptable|argon2)$/.test(name))
    )
      password(subject, 'password', 'encrypted_password', declaration)
    else {
      declaration.set(placeOf(subject, 'fields', 'encrypted_password', 'readonly'), true)
      declaration.differs(
        'Its passwords are hashed with a secret or a method of its own, so they are read-only.',
      )
    }
  }
  if (modules.includes('confirmable'))
    declaration.differs('No confirmation is sent for a new address.')
  if (!modules.includes('validatable')) return
  declaration.differs('A password’s length is not checked.')
  const pattern: Ruby = { kind: 'constant', line: macro.line, name: 'Devise::email_regexp' }
  for (const validator of subject.model.methods.has('email_required?')
    ? []
    : ['presence', 'format'])
    attempt(subject, undefined, macro, (one) =>
      translateValidation(
        subject,
        'email',
        validator,
        new Map(validator === 'format' ? [['with', pattern]] : []),
        one,
      ),
    )
}
