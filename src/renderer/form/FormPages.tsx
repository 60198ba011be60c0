import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { useLocation, useNavigate, useSearchParams } from 'react-router'
import { type Key, sameKey } from '@shared/record'
import { isEditable, type Resource } from '@shared/resource'
import { inSentence } from '@shared/wording'
import { call } from '../api/call'
import { presetOf, recordPath } from '../app/paths'
import { useRememberedPath } from '../list/remembered'
import { reportSuccess } from '../page/notify'
import { PageHeader } from '../page/Page'
import { Empty, Failure, Loading } from '../page/States'
import { Form } from './Form'

/** Goes back to the page that the form was opened from, or to `fallback` if there is none. */
function useReturn(fallback: string): () => void {
  const navigate = useNavigate()
  const isFirstPage = useLocation().key === 'default'
  return () => void (isFirstPage ? navigate(fallback, { replace: true }) : navigate(-1))
}

function NotAllowed({ resource }: { resource: Resource }): ReactNode {
  return (
    <Empty title="This cannot be changed">
      {resource.readOnlyReason ?? 'Your database login is not allowed to do this.'}
    </Empty>
  )
}

export function NewPage({ resource }: { resource: Resource }): ReactNode {
  const navigate = useNavigate()
  const listPath = useRememberedPath()(resource.name)
  const leave = useReturn(listPath)
  const preset = presetOf(useSearchParams()[0])
  const [round, setRound] = useState(0)

  return (
    <>
      <PageHeader
        title={`New ${inSentence(resource.singular)}`}
        trail={[{ label: resource.label, to: listPath }]}
      />
      {resource.can.create ? (
        <Form
          key={round}
          resource={resource}
          preset={preset}
          onCancel={leave}
          onSaved={(row, another) => {
            reportSuccess(`Created ${row.title}.`)
            if (another) setRound(round + 1)
            else void navigate(recordPath(resource.name, row.key), { replace: true })
          }}
        />
      ) : (
        <NotAllowed resource={resource} />
      )}
    </>
  )
}

export function EditPage({
  resource,
  recordKey: key,
}: {
  resource: Resource
  recordKey: Key
}): ReactNode {
  const navigate = useNavigate()
  const listPath = useRememberedPath()(resource.name)
  const shownPath = recordPath(resource.name, key)
  const leave = useReturn(shownPath)

  // Read fresh, once: the form measures changes and conflicts against this very copy.
  const record = useQuery({
    queryKey: ['form', resource.name, key],
    queryFn: ({ signal }) => call('records.show', { resource: resource.name, key }, signal),
    staleTime: Infinity,
    gcTime: 0,
  })

  function content(): ReactNode {
    if (!isEditable(resource)) return <NotAllowed resource={resource} />
    if (!record.data)
      return record.error ? <Failure error={record.error} retry={record.refetch} /> : <Loading />
    return (
      <Form
        resource={resource}
        base={record.data}
        onCancel={leave}
        onSaved={(row) => {
          reportSuccess(`Saved ${row.title}.`)
          if (sameKey(row.key, key)) leave()
          else void navigate(recordPath(resource.name, row.key), { replace: true })
        }}
      />
    )
  }

  const trail = [
    { label: resource.label, to: listPath },
    { label: record.data?.title ?? resource.singular, to: shownPath },
  ]
  return (
    <>
      <PageHeader title="Edit" trail={trail} />
      {content()}
    </>
  )
}
