import { existsSync } from 'node:fs'
import { Command, Option } from 'commander'
import { LIMITS } from '@shared/limits'
import { isLink } from '@shared/link'
import { version } from '../../../../package.json'
import { DEFAULT_PAGE_SIZE } from '../../core/records/read/list'
import { addLaunchOptions } from '../launch-options'
import { history, HISTORY_LIMIT, run, undo, type RunOptions } from './action-commands'
import { readText } from '../../core/workspace/load'
import { addAdministrationCommands } from './administration-commands'
import { collect, UsageError, wholeNumber } from './arguments'
import { connect, type Connected, type GlobalOptions } from './context'
import { addDoctorCommand } from './doctor-command'
import { openApp, type OpenOptions } from './open-app'
import { addOutboxCommands } from './outbox-commands'
import { addProfileCommands } from './profile-commands'
import { list, resources, show, type ListOptions } from './read-commands'
import { addExportOptions, exportFile, type ExportFlags } from './export-command'
import { addRemovalOptions, removeIfAsked, type RemovalOptions } from './history-removal'
import { addImportOptions, importFile, type ImportFlags } from './import-command'
import { addSummaryOptions, summary, type SummaryFlags } from './summary-command'
import { check, DEFAULT_FILE, type InitOptions, initWork } from './workspace-commands'
import { restore } from './restore-command'
import { create, remove, update, type ChangeOptions } from './write-commands'
import type { WriteOptions } from './write-output'

const FILTER_HELP = `
A filter is PATH=VALUE or PATH:PREDICATE=VALUE, and every filter must hold.
Predicates: eq not_eq cont not_cont start end gt gteq lt lteq within in not_in null present blank
A path can cross relations, and lead into JSON. A date can be $now, or such as $now-6months.
within takes today, yesterday, this_ or last_ with week, month, quarter or year, last_N_days and next_N_days.

Examples:
  backdesk --demo list orders --filter status:in=paid,shipped --sort -total
  backdesk --demo list orders --filter customer.city.name:cont=lyon --json`

export function createProgram(): Command {
  const program = addLaunchOptions(new Command('backdesk'))
    .description('A back office for any PostgreSQL database. With no command, opens the app.')
    .option('--json', 'print JSON instead of a table')
    .option('--unlock <reason>', 'write to a production profile; the reason is recorded')
    .option('--browser', 'serve the app to a browser tab instead of a window')
    .option(
      '--port <number>',
      "the browser host's port (default: any free one)",
      wholeNumber(0, 65535),
    )
    .option('--no-open', 'print a link instead of opening the browser')
    .version(version)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run backdesk --help for the commands and their options.')
    .exitOverride()

  const globals = (): GlobalOptions => program.opts()
  const connected: Connected = (work, options = globals()) => connect(options, work)

  const command = (name: string, description: string): Command =>
    program.command(name).description(description)
  const onResource = (name: string, description: string): Command =>
    command(name, description).argument(
      '<resource>',
      'a table or view, as schema.name outside public',
    )
  const onRecord = (name: string, description: string): Command =>
    onResource(name, description).argument(
      '[key...]',
      'one argument for each key column; a singleton needs none',
    )
  const writing = (target: Command): Command =>
    target
      .option('--reason <text>', 'say why, for the history')
      .option('--dry-run', 'do it all, say what happened, and roll it back')
  const selecting = (target: Command): Command =>
    target
      .option('--filter <filter>', 'keep the records that match; repeatable', collect)
      .option('--search <text>', 'keep the records that hold every word')
      .option('--scope <name>', "use one of the workspace's scopes instead of the default one")
  const changing = (target: Command): Command =>
    writing(target)
      .addOption(
        new Option('--set <field=value>', 'give a field a value; repeatable').argParser(collect),
      )
      .addOption(new Option('--null <field>', 'set a field to NULL; repeatable').argParser(collect))

  command('resources', 'list the resources that you can read').action(() => connected(resources))

  selecting(onResource('list', "print a page of a resource's records"))
    .option(
      '--columns <paths>',
      'fields, relations, and paths such as customer.email, with commas between',
    )
    .option('--sort <paths>', 'sort by one or several, with commas between; -PATH for descending')
    .option(
      '--limit <number>',
      `records to a page (default: ${DEFAULT_PAGE_SIZE})`,
      wholeNumber(1, LIMITS.pageSize),
    )
    .option('--after <cursor>', 'continue from the cursor that the last page printed')
    .addHelpText('after', FILTER_HELP)
    .action((name: string, options: ListOptions) =>
      connected((context) => list(context, name, options)),
    )

  addSummaryOptions(
    selecting(onResource('summary', 'count and total records, by groups if wanted')),
  )
    .addHelpText('after', FILTER_HELP)
    .action((name: string, flags: SummaryFlags) =>
      connected((context) => summary(context, name, flags)),
    )

  onRecord('show', 'print one record, with every value whole').action(
    (name: string, key: string[]) => connected((context) => show(context, name, key)),
  )

  changing(onResource('create', 'create a record; fields left out get their defaults')).action(
    (name: string, options: ChangeOptions) =>
      connected((context) => create(context, name, options)),
  )

  changing(onRecord('update', 'change the given fields of a record')).action(
    (name: string, key: string[], options: ChangeOptions) =>
      connected((context) => update(context, name, key, options)),
  )

  writing(onResource('delete', 'delete a record'))
    .argument('<key...>', 'one argument for each key column')
    .option('--yes', 'do it; without this, only say what would go with the record')
    .action((name: string, key: string[], options: WriteOptions & { yes?: boolean }) =>
      connected((context) => remove(context, name, key, options)),
    )

  selecting(writing(onResource('restore', 'bring back records that softDelete has kept')))
    .argument('[key...]', 'one argument for each key column, for one record or several')
    .option('--all', 'every deleted record')
    .option('--yes', 'do it for all that match; without this, only say how many')
    .action((name: string, key: string[], options: RunOptions) =>
      connected((context) => restore(context, name, key, options)),
    )

  addImportOptions(
    selecting(changing(onResource('import', 'import a file, all of it or nothing'))),
  ).action((name: string, file: string | undefined, flags: ImportFlags) =>
    connected((context) => importFile(context, name, file, flags)),
  )

  addExportOptions(selecting(onResource('export', 'write a list to a file'))).action(
    (name: string, flags: ExportFlags) => connected((context) => exportFile(context, name, flags)),
  )

  selecting(changing(onResource('run', 'run an action or a state transition')))
    .argument('<action>', 'its name; edit and delete are the built-in batches')
    .argument('[key...]', 'one argument for each key column, for one record or several')
    .option('--all', 'on every record of the list')
    .option('--yes', 'do it; without this, a filter or a delete only says what it would touch')
    .option(
      '--out <file>',
      'where to save a file that it answers with (default: by its name, here)',
    )
    .option('--skip', 'leave out the records that it does not apply to')
    .action((name: string, action: string, keys: string[], options: RunOptions) =>
      connected((context) => run(context, name, action, keys, options)),
    )

  const reading = command(
    'history',
    "print a record's history, a resource's, or all of it, newest first",
  )
    .argument('[resource]', 'or prune, with --older-than')
    .argument('[key...]', 'one argument for each key column')
    .option('--search <text>', 'keep the entries that hold every word')
    .option(
      '--limit <number>',
      `how many entries (default: ${HISTORY_LIMIT})`,
      wholeNumber(1, LIMITS.batchRecords),
    )
  writing(addRemovalOptions(reading)).action(
    (name: string | undefined, key: string[], options: RemovalOptions) =>
      connected(async (context) => {
        if (!(await removeIfAsked(context, name, key, options)))
          await history(context, name, key, options)
      }),
  )

  writing(command('undo', 'take an entry of the history back'))
    .argument('<id>')
    .action((id: string, options: WriteOptions) =>
      connected((context) => undo(context, id, options)),
    )

  command(
    'init',
    `write a starter workspace (default: ${DEFAULT_FILE}), with a schema or types for editors`,
  )
    .option('--typescript', 'write backdesk.ts, as does naming a .ts file with --workspace')
    .option('--from <folder>', 'translate a Rails application or a Prisma schema')
    .option('--force', 'with --from, replace a workspace that exists')
    .action(async ({ typescript, from, force = false }: InitOptions) => {
      const { workspace = typescript ? 'backdesk.ts' : DEFAULT_FILE, ...options } = globals()
      const work = await initWork(workspace, from, force)
      return connected(work, { ...options, isBare: true })
    })

  command('check', `check a workspace (default: ${DEFAULT_FILE}) against the database`).action(
    () => {
      // With no file at hand, a profile has its own workspace, and a database the published one.
      const { demo, profile, json = false } = globals()
      const { workspace = demo || !existsSync(DEFAULT_FILE) ? undefined : DEFAULT_FILE } = globals()
      return check(json, (work) =>
        connected(
          async (context) => {
            const origin = await context.call('workspace.origin', {})
            // With neither, what is missing is the usual file.
            if (!demo && profile === undefined && origin === 'none') await readText(DEFAULT_FILE)
            work(context)
          },
          { ...globals(), workspace },
        ),
      )
    },
  )

  addOutboxCommands(program, connected)
  addDoctorCommand(program)
  addProfileCommands(program)
  addAdministrationCommands(program)

  // Set last, because commands inherit it.
  return program.allowExcessArguments().action((options: OpenOptions) => {
    const [word] = program.args
    if (word === undefined || isLink(word)) return openApp({ ...options, link: word })
    if (word === 'help') program.help()
    throw new UsageError(
      `There is no command "${word}". The commands are ${program.commands.map((c) => c.name()).join(', ')}.`,
    )
  })
}
