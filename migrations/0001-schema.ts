import type { Knex } from 'knex'

/** Lets every login see which version of the schema is installed. */
export async function up(knex: Knex): Promise<void> {
  await knex.raw(`
    comment on schema backdesk is 'Tables that belong to Backdesk, not to the application';
    grant usage on schema backdesk to public;
    grant select on backdesk.migrations to public;
  `)
}

export async function down(knex: Knex): Promise<void> {
  await knex.raw(`
    revoke select on backdesk.migrations from public;
    revoke usage on schema backdesk from public;
    comment on schema backdesk is null;
  `)
}
