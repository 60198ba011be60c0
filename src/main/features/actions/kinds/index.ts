import type { ActionKind } from '@shared/action-kinds'
import type { ActionModel } from '../../../core/workspace/model'
import { declaredRunner } from './declared'
import { deleteRunner } from './delete'
import { editRunner } from './edit'
import { restoreRunner } from './restore'
import { httpRunner } from './http'
import { linkRunner } from './link'
import type { ActionRunner } from './runner'

const ACTION_RUNNERS: Record<ActionKind, ActionRunner> = {
  declared: declaredRunner,
  event: declaredRunner,
  http: httpRunner,
  link: linkRunner,
  edit: editRunner,
  delete: deleteRunner,
  restore: restoreRunner,
}

export function runnerOf({ kind }: ActionModel): ActionRunner {
  return ACTION_RUNNERS[kind]
}
