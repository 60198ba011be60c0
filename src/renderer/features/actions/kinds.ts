import type { ActionKind } from '@shared/action-kinds'
import { t } from '@shared/language'

interface ActionWording {
  /** The button that runs it from its dialog. */
  submit(label: string): string
  /** The notice once it has run. `name` is a record's title, or a count of records. */
  done(label: string, name: string): string
}

const BY_LABEL: ActionWording = {
  submit: (label) => label,
  done: (action, name) => t('{action}: done for {name}.', { action, name }),
}

/** How each kind of action is worded. What it does is in `shared/action-kinds`. */
export const ACTION_WORDING: Record<ActionKind, ActionWording> = {
  declared: BY_LABEL,
  event: BY_LABEL,
  http: BY_LABEL,
  link: BY_LABEL,
  edit: { submit: () => t('Save'), done: (_, name) => t('Saved {name}.', { name }) },
  delete: { ...BY_LABEL, done: (_, name) => t('Deleted {name}.', { name }) },
  restore: { ...BY_LABEL, done: (_, name) => t('Restored {name}.', { name }) },
}
