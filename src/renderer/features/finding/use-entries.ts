import { useQuery } from '@tanstack/react-query'
import { useNavigate } from 'react-router'
import { COMMANDS, type Command } from '@shared/commands'
import { folded } from '@shared/folding'
import { t } from '@shared/language'
import { isLink } from '@shared/link'
import { USERS_RESOURCE } from '@shared/resource'
import { outlineOf, type ResourceOutline } from '@shared/outline'
import { inSentence } from '@shared/wording'
import { query } from '../../parts/api/queries'
import { keysOf, runCommand } from '../../parts/navigation/commands'
import {
  ADMINISTRATION_PATH,
  HISTORY_PATH,
  listPath,
  newPath,
  pagePath,
  recordPath,
  viewPath,
} from '../../parts/navigation/paths'
import { useRememberedPath } from '../../parts/resources/remembered'
import { useOutlines, usePages } from '../../parts/resources/resources'
import { useTenancy } from '../../parts/resources/tenancy'
import { useViews } from '../views/use-views'
import { useFollowLink } from './links'
import { detailOf } from './namesakes'
import { useSearchEverything } from './use-search-everything'

export interface Entry {
  label: string
  note?: string
  run: () => void
}

const EACH_GROUP = 7
const OFFERED: Command[] = [
  'copyLink',
  'inspect',
  'refresh',
  'toggleTheme',
  'shortcuts',
  'disconnect',
]

/** What the finder offers for a text, under headings. */
export function useEntries(
  text: string,
  mayInspect: boolean,
): { groups: [string, Entry[]][]; isSearching: boolean } {
  const navigate = useNavigate()
  const follow = useFollowLink()
  const pathOf = useRememberedPath()
  const { isHere, labelled } = useTenancy()
  const outlines = useOutlines()
  const all = outlines.all.filter(({ name }) => isHere(name))
  const resources = all.filter(({ hidden }) => !hidden)
  const isAdministrator = useQuery(query('app.status', {})).data?.connection?.isAdministrator
  const [pages, views] = [usePages(), useViews()]
  const { hits, isSearching, skipped } = useSearchEverything(text)

  const to = (label: string, path: string, note?: string): Entry => ({
    label,
    note,
    run: () => void navigate(path),
  })
  const searchIn = ({ name, hasScopes }: ResourceOutline): string =>
    listPath(name, {
      search: text.trim(),
      scope: hasScopes ? 'all' : undefined,
      shape: { layout: 'list' },
    })
  const wanted = folded(text.trim())
  const rank = ({ label }: Entry): number => Number(!folded(label).startsWith(wanted))
  const matching = (entries: Entry[]): Entry[] =>
    entries
      .filter(({ label }) => folded(label).includes(wanted))
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, EACH_GROUP)
  const places = [
    ...pages.map(({ name, label }) => to(label, pagePath(name))),
    ...resources.map(({ name, label }) => to(label, pathOf(name))),
    to(t('History'), HISTORY_PATH),
    ...(isAdministrator ? [to(t('Administration'), ADMINISTRATION_PATH)] : []),
    ...views.map((view) =>
      to(
        labelled(view.name, view.resource),
        viewPath(view),
        outlines.byName.get(view.resource)?.label,
      ),
    ),
    // What the menu leaves out is found only by asking for it.
    ...all
      .filter(({ hidden }) => hidden && wanted)
      .map(({ name, label }) =>
        name === USERS_RESOURCE
          ? to(t('Users'), pathOf(name))
          : to(label, pathOf(name), t('Not in the menu')),
      ),
  ]
  const actions = [
    ...OFFERED.filter((command) => mayInspect || command !== 'inspect').map((command) => ({
      label: COMMANDS[command].label(),
      note: keysOf(command),
      run: () => runCommand(command),
    })),
    ...resources.flatMap(({ name, label: note, collectionActions }) =>
      collectionActions.map(({ name: action, label }) => ({
        label,
        note,
        run: () => void navigate(pathOf(name), { state: { action } }),
      })),
    ),
    ...resources
      .filter(({ canCreate }) => canCreate)
      .map(({ name, singular }) =>
        to(t('New {thing}', { thing: inSentence(singular) }), newPath(name)),
      ),
  ]
  const groups: [string, Entry[]][] = [
    [t('Link'), isLink(text) ? [{ label: t('Follow this link'), run: () => follow(text) }] : []],
    [t('Go to'), matching(places)],
    [t('Actions'), matching(actions)],
    ...hits.map(({ resource, rows, hasMore }): [string, Entry[]] => [
      resource.label,
      [
        ...rows.map((row) =>
          to(row.title, recordPath(resource.name, row.key), detailOf(resource, row, rows)),
        ),
        ...(hasMore
          ? [
              to(
                t('Show all matching {things}', { things: inSentence(resource.label) }),
                searchIn(outlineOf(resource)),
              ),
            ]
          : []),
      ],
    ]),
    [
      t('Not searched'),
      skipped
        .slice(0, EACH_GROUP)
        .map((resource) =>
          to(t('Search {things}', { things: inSentence(resource.label) }), searchIn(resource)),
        ),
    ],
  ]
  return { groups: groups.filter(([, entries]) => entries.length > 0), isSearching }
}
