import { IconPhotoOff } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { useCallback, type ReactNode } from 'react'
import { FILES_PATH } from '@shared/files'
import { t } from '@shared/language'
import { messageOf } from '@shared/refusal'
import { transfer } from '../api/transfer'
import classes from './Image.module.css'
import { TextCell } from './TextDisplay'
import { url } from './url'
import type { DisplayProps, FieldViews } from './views'

/** A browser has six connections to main, and slow pictures must leave some for the page's own calls. */
const lanes = [Promise.resolve(), Promise.resolve(), Promise.resolve()]
let loads = 0

function load(address: string, signal: AbortSignal): Promise<Blob> {
  const lane = loads++ % lanes.length
  const loading = (lanes[lane] ?? Promise.resolve()).then(async () => {
    const query = new URLSearchParams({ url: address })
    return (await transfer(`${FILES_PATH}picture?${query}`, { signal })).blob()
  })
  lanes[lane] = loading.then(
    () => undefined,
    () => undefined,
  )
  return loading
}

/** Main fetches the picture. Where it may not or cannot, the address is shown with the reason. */
function Picture({ isLarge, ...props }: DisplayProps & { isLarge?: boolean }): ReactNode {
  const { field, value, clipped } = props
  const { data: blob, error } = useQuery({
    queryKey: ['picture', value],
    queryFn: ({ signal }) => load(value, signal),
    enabled: !clipped,
    staleTime: Infinity,
    gcTime: 5000,
  })
  const show = useCallback(
    (image: HTMLImageElement) => {
      if (!blob) return undefined
      const source = URL.createObjectURL(blob)
      image.src = source
      return () => URL.revokeObjectURL(source)
    },
    [blob],
  )
  const size = isLarge ? classes.large : classes.small
  if (blob) return <img ref={show} className={size} alt={field.label} title={value} />
  if (clipped) return <TextCell {...props} />
  if (!error) return <span className={classes.waiting} role="img" aria-label={t('Loading…')} />
  const why = messageOf(error)
  return isLarge ? (
    <>
      <url.Value {...props} />
      <span className={classes.reason}>{why}</span>
    </>
  ) : (
    <span className={classes.missing} role="img" aria-label={why} title={`${value}\n${why}`}>
      <IconPhotoOff size={16} aria-hidden />
    </span>
  )
}

export const image: Partial<FieldViews> = {
  Cell: Picture,
  Value: (props) => <Picture {...props} isLarge />,
}
