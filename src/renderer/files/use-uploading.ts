import { useMutation } from '@tanstack/react-query'
import { useEffect, useRef, useState } from 'react'
import { type FileInfo, fileProblem, type FileRules } from '@shared/files'
import { t } from '@shared/language'
import { Refusal } from '@shared/refusal'
import { call } from '../api/call'
import { discard, upload } from '../api/transfer'

export interface Uploading {
  /** While files are on their way: their names, and how far along they are, from 0 to 1. */
  progress: { names: string; share: number } | undefined
  error: unknown
  start(files: File[], replaced?: FileInfo): void
  cancel(): void
}

const POLL_MS = 250

/** Sends files to main, then hands them to `onArrived`. `isStoring`: that saves them, which is half of the wait. */
export function useUploading(
  place: { resource: string; field: string },
  rules: FileRules,
  isStoring: boolean,
  onArrived: (uploads: FileInfo[], replaced?: FileInfo) => Promise<unknown> | undefined,
): Uploading {
  const [bytes, setBytes] = useState(0)
  const sending = useRef<AbortController>(undefined)
  useEffect(() => () => void (isStoring || sending.current?.abort()), [isStoring])

  const { mutate, isPending, variables, error } = useMutation({
    gcTime: 0,
    mutationFn: async ({ files, replaced }: { files: File[]; replaced?: FileInfo }) => {
      const problem =
        !rules.many && files.length > 1
          ? t('This field holds one file.')
          : files.map(({ name, size }) => fileProblem(rules, name, size)).find(Boolean)
      if (problem) throw new Refusal('invalid', problem)
      const { signal } = (sending.current = new AbortController())
      const uploads: FileInfo[] = []
      const sent = (): number => uploads.reduce((sum, file) => sum + file.bytes, 0)
      signal.addEventListener('abort', () => discard(uploads))
      let poll: number | undefined
      setBytes(0)
      try {
        for (const file of files)
          uploads.push(await upload(place, file, signal, (more) => setBytes(sent() + more)))
        if (signal.aborted) throw new Refusal('cancelled', t('Cancelled.'))
        const look = (): Promise<void> =>
          call('uploads.progress', { ids: uploads.map(({ id }) => id) }).then((stored) =>
            setBytes((known) => Math.max(known, sent() + stored)),
          )
        poll = window.setInterval(() => void look().catch(() => undefined), POLL_MS)
        await onArrived(uploads, replaced)
      } catch (failure) {
        discard(uploads)
        throw signal.aborted ? new Refusal('cancelled', t('Cancelled.')) : failure
      } finally {
        clearInterval(poll)
        sending.current = undefined
      }
    },
  })
  const files = (isPending && variables?.files) || []
  const total = files.reduce((sum, { size }) => sum + size, 0) * (isStoring ? 2 : 1)
  return {
    progress: isPending
      ? { names: files.map(({ name }) => name).join(', '), share: bytes / (total || 1) }
      : undefined,
    error: error && Refusal.from(error).kind !== 'cancelled' && error,
    start: (chosen, replaced) =>
      void (chosen.length > 0 && !isPending && mutate({ files: chosen, replaced })),
    cancel: () => sending.current?.abort(),
  }
}
