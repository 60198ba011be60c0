import { messageOf } from '@shared/refusal'
import { named } from '@shared/resource'
import { column } from '../../core/records/columns'
import { sourceOf } from '../../core/records/source-of'
import { asPermitted } from '../../core/workspace/guard'
import { join, parameter, sql } from '../../platform/database/sql'
import type { Run } from '../../platform/database/transaction'
import { expectHistory } from '../history/visibility'
import type { Session } from '../../core/records/session'
import { encodeSetting } from '../../core/records/setting-values'
import { apply, noteSeeds, lockForOneWriter, write } from '../../core/records/write'
import type { FieldModel, ResourceModel } from '../../core/workspace/model'
import { checkValues } from './page'
import { firstUse } from './singleton'
import { readStored, settingsOf, typeOfNewRow } from './stored'

/** Gives a setting that has never existed the value of its environment variable. */

/** What a workspace from the database may read. Anything else could hand a desk's own secrets to whoever published it. */
const PUBLISHED_PREFIX = 'BACKDESK_SETTING_'

/** Returns what kept a setting from being seeded. */
export async function seedSettings(session: Session, isPublished: boolean): Promise<string[]> {
  const problems: string[] = []
  // A seed is the workspace's own doing, so no role binds it.
  const whole = { ...session, resources: session.wholeResources.map(asPermitted) }
  for (const page of session.wholeResources) {
    for (const { field, env = '' } of page.behaviour.settings?.declared ?? []) {
      const value = process.env[env]
      if (value === undefined || session.database.readOnly) continue
      if (isPublished && !env.startsWith(PUBLISHED_PREFIX)) {
        problems.push(
          `A published workspace can seed only from variables that start with ${PUBLISHED_PREFIX}, not from ${env}.`,
        )
        continue
      }
      await seed(whole, page, field, value).catch((error: unknown) =>
        problems.push(`${field.name} was not seeded from ${env}: ${messageOf(error)}`),
      )
    }
  }
  return problems
}

async function seed(
  session: Session,
  page: ResourceModel,
  field: FieldModel,
  value: string,
): Promise<void> {
  const settings = settingsOf(page)
  const isDue = async (run: Run): Promise<boolean> => {
    await expectHistory(run, session)
    const place = [page.table.schema, page.table.name, field.name].map((text) => parameter(text))
    return (
      (
        await run(
          sql`select from backdesk.seeds where (table_schema, table_name, name) = (${join(place)})`,
        )
      ).count === 0
    )
  }
  if (!(await session.database.read(isDue))) return
  await write(session, page.name, { action: 'create' }, async (writing) => {
    const { run } = writing
    await lockForOneWriter(writing)
    if (!(await isDue(run))) return
    const stored = await readStored(run, page)
    if (!named(stored, field.name)) {
      await checkValues(writing, [{ field, change: { name: field.name, value } }])
      const given = [
        { name: settings.key.name, value: field.name },
        { name: settings.value.name, value: encodeSetting(settings, field, value, null) },
        ...typeOfNewRow(page, field, stored),
      ]
      await apply(firstUse(writing), [{ operation: 'create', changes: [], given }])
    }
    await run(
      noteSeeds(page, sql`${column(sourceOf(page), settings.key.name)} = ${parameter(field.name)}`),
    )
  })
}
