import { describeEffect } from '../../src/shared/wording'

/** Deletes as the window does: it previews, and agrees to what it was shown. */
export async function askToDelete({ call }, resource, ...key) {
  const {
    effects,
    caveats,
    refusal,
    instead = [],
  } = await call('records.previewDelete', { resource, key })
  const agreed = { consequences: effects, losses: caveats.losses ?? [] }
  return {
    ...{ refusal, instead, notes: caveats.notes, isUndoable: caveats.isUndoable },
    effects: effects.map(describeEffect),
    confirm: () => call('records.delete', { resource, key, agreed }),
  }
}
