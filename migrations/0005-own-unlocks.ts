import type { Knex } from 'knex'

/** An unlocking changes no record, so it needs a rule of its own to be read by the login that made it. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`create policy own_unlocks on backdesk.history for select
    using (action = 'unlock' and login = session_user)`)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw('drop policy own_unlocks on backdesk.history')
}
