import type { ReactNode } from 'react'
import {
  createHashRouter,
  Navigate,
  replace,
  useRouteError,
  useSearchParams,
  type LoaderFunction,
} from 'react-router'
import { t } from '@shared/language'
import type { Key } from '@shared/record'
import type { Resource } from '@shared/resource'
import { AdministrationPage } from '../pages/administration/AdministrationPage'
import { NewPage } from '../pages/new/NewPage'
import { call } from '../parts/api/call'
import { startAfresh } from '../parts/api/queries'
import { DashboardPage } from '../pages/dashboard/DashboardPage'
import { EditPage } from '../pages/edit/EditPage'
import { HistoryPage } from '../pages/history/HistoryPage'
import { ListPage } from '../pages/list/ListPage'
import { reportFailure } from '../parts/notices/notify'
import { rememberScroll } from '../parts/page/scroll-memory'
import { Empty, Failure } from '../parts/page/States'
import { RecordPage } from '../pages/record/RecordPage'
import { SettingsPage } from '../pages/settings/SettingsPage'
import { SingletonPage } from '../pages/singleton/SingletonPage'
import { HomePage } from '../pages/home/HomePage'
import { notePageOpened } from '../parts/navigation/page-opened'
import {
  ADMINISTRATION_PATH,
  DISCONNECT_PATH,
  HISTORY_PATH,
  SIGN_OUT_PATH,
  VIEW_AS_PATH,
} from '../parts/navigation/paths'
import { useResource } from '../parts/resources/resources'
import { Root } from './Root'

type ResourcePage = (props: { resource: Resource; recordKey: Key }) => ReactNode

/** Finds the resource that the address names, and gives each resource and record a fresh page. */
function ForResource({ page: Page }: { page: ResourcePage }): ReactNode {
  const [query] = useSearchParams()
  const name = query.get('resource') ?? ''
  const key = query.getAll('key')
  const resource = useResource(name)

  if (!resource)
    return (
      <Empty title={t('Nothing here')}>
        {t('This database has no table or view named “{name}” that you can read.', { name })}
      </Empty>
    )
  if (resource.settings) return <SettingsPage key={name} resource={resource} />
  if (resource.singleton && (Page === ListPage || key.length === 0))
    return <SingletonPage key={name} resource={resource} />
  return <Page key={JSON.stringify([name, key])} resource={resource} recordKey={key} />
}

function Crashed(): ReactNode {
  return <Failure error={useRouteError()} retry={() => window.location.reload()} />
}

/** Disconnecting, signing out and changing roles are navigations, so that a form with unsaved changes can object. */
function sessionChange(change: (query: URLSearchParams) => Promise<unknown>): LoaderFunction {
  return async ({ request }) => {
    await change(new URL(request.url).searchParams).catch(reportFailure)
    await startAfresh()
    return replace('/')
  }
}

const disconnect = sessionChange(() => call('connection.close', {}))
const signOut = sessionChange((query) =>
  call('signIn.signOut', { profile: query.get('profile') ?? '' }),
)
const viewAs = sessionChange((query) =>
  call('connection.viewAs', { role: query.get('role') ?? undefined }),
)

// An address typed into a browser tab makes a history entry that the router has not numbered, and
// without the numbers it could no longer stop Back from leaving an unsaved form.
let lastIndex = 0
window.addEventListener(
  'popstate',
  () => history.state ?? history.replaceState({ idx: lastIndex + 1 }, ''),
)

export const router = createHashRouter([
  {
    element: <Root />,
    errorElement: <Crashed />,
    hydrateFallbackElement: <></>,
    children: [
      {
        errorElement: <Crashed />,
        children: [
          { path: '/', element: <HomePage /> },
          { path: '/page', element: <DashboardPage /> },
          { path: '/list', element: <ForResource page={ListPage} /> },
          { path: '/record', element: <ForResource page={RecordPage} /> },
          { path: '/new', element: <ForResource page={NewPage} /> },
          { path: '/edit', element: <ForResource page={EditPage} /> },
          { path: HISTORY_PATH, element: <HistoryPage /> },
          { path: DISCONNECT_PATH, loader: disconnect, element: null },
          { path: SIGN_OUT_PATH, loader: signOut, element: null },
          { path: VIEW_AS_PATH, loader: viewAs, element: null },
          { path: ADMINISTRATION_PATH, element: <AdministrationPage /> },
          { path: '*', element: <Navigate to="/" replace /> },
        ],
      },
    ],
  },
])

// Not by its key, which every address that is typed in shares.
let last = router.state.location
router.subscribe(({ location }) => {
  lastIndex = Number(history.state?.idx) || 0
  if (location === last) return
  last = location
  rememberScroll()
  notePageOpened()
})
