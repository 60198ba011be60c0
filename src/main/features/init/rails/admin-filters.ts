import { leave } from '../draft'
import { optionsOf } from '../ruby/tree'
import { putLayout } from './layouts'
import type { Macro } from './macros'
import { ownName, related } from './paths'
import { attempt, firstName, type Subject } from './subject'

export function translateFilters(subject: Subject, macros: Macro[]): void {
  const keepsAll = macros.some(({ name }) => name === 'preserve_default_filters!')
  const filters = macros
    .filter(({ name }) => name === 'filter')
    .flatMap(
      (macro) =>
        attempt(
          subject,
          'filter',
          { ...macro, isConditional: macro.isConditional || optionsOf(macro).has('if') },
          (declaration) => {
            const name = firstName(macro)
            const bare = name.replace(
              /_(eq|equals|cont|contains|in|start|end|gteq|lteq|gt|lt|matches|null|present)$/,
              '',
            )
            const path =
              filterPath(subject, name) ??
              filterPath(subject, bare) ??
              leave('It is not a column or a translated association.')
            return keepsAll ? undefined : declaration.option(path)
          },
        ) ?? [],
    )
  putLayout(subject, ['list', 'filters'], filters)
}

/** Ransack joins associations and an attribute with underscores. */
function filterPath(subject: Subject, name: string): string | undefined {
  const own = ownName(subject, name)
  if (own !== undefined) return own
  for (const [given, association] of subject.associations) {
    const other = name.startsWith(`${given}_`) ? related(subject, given) : undefined
    const rest = name.slice(given.length + 1)
    if (other && rest === 'id') return association.name
    const inner = other && filterPath(other, rest)
    if (inner) return `${association.name}.${inner}`
  }
  return undefined
}
