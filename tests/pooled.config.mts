import { defineConfig } from 'vitest/config'
import tests from '../vitest.config.mts'

// The tests in which Backdesk works on a database, again through PgBouncer and on Debian's PostgreSQL 15.
process.env.BACKDESK_PGBOUNCER ||= '/usr/sbin/pgbouncer'
process.env.BACKDESK_POSTGRES ||= '/usr/lib/postgresql/15/bin'

export default defineConfig({
  ...tests,
  test: {
    ...tests.test,
    include: [
      'tests/{actions,forms,attachments,history,lists,policy,records,transfer,workspace,writes}/*.test.ts',
      'tests/{dashboards,finding,inspector,settings}.test.ts',
      'tests/connections/{desks,time-outs}.test.ts',
      'tests/services/outbox.test.ts',
      'tests/scale/{locked-tables,shapes}.test.ts',
      'tests/journeys/awkward.test.ts',
    ],
    exclude: [
      // These are about files, their stores and the editor's types.
      'tests/workspace/authoring.test.ts',
      'tests/transfer/{csv-preview,formats,leftovers,remembering,sheets}.test.ts',
      'tests/attachments/{rails,s3}.test.ts',
      // These compare two of Backdesk's own ways, or are about forms.
      'tests/writes/{divided,empty-hook}.test.ts',
      'tests/forms/{inputs,list-layouts,two-people}.test.ts',
      // These walk over much, and a pooler plays no part in what they look for.
      'tests/policy/contract.test.ts',
      'tests/records/scale.test.ts',
      'tests/writes/random-schemas.test.ts',
    ],
  },
})
