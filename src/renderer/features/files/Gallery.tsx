import { ActionIcon, Button, FileButton, Group, Progress, UnstyledButton } from '@mantine/core'
import { useWindowEvent } from '@mantine/hooks'
import { IconReplace, IconTrash } from '@tabler/icons-react'
import { type ReactNode, useRef, useState } from 'react'
import type { FilePlace, FileRules } from '@shared/files'
import { t } from '@shared/language'
import type { FileInfo } from '@shared/record'
import { byteSize } from '@shared/wording'
import { NoValue } from '../../parts/fields/Display'
import { Problem } from '../../parts/page/States'
import classes from './Files.module.css'
import { LazyLightbox } from './LazyLightbox'
import { FileIcon, Thumbnail } from './Thumbnail'
import type { Uploading } from './use-uploading'
import type { ComponentProps } from 'react'

interface Props {
  label: string
  rules: FileRules
  page: 'show' | 'form'
  /** A new record has none. */
  place: FilePlace | undefined
  files: FileInfo[]
  /** Those that wait for the form to be saved. */
  staged?: FileInfo[]
  /** Files can be added during a save, but not taken away from under it. */
  isSaving?: boolean
  /** Set where the files can be changed. */
  editing?: Uploading & { remove(file: FileInfo): void }
}

/** Otherwise choosing the same file again, as after a cancel, would be no change. */
const RESET_ON_CLICK: ComponentProps<'input'> = {
  onClick: ({ currentTarget }) => (currentTarget.value = ''),
}

/** A field's files, which can be added to by picker, by dropping and by pasting. */
export function Gallery({
  label,
  rules,
  page,
  place,
  files,
  staged = [],
  isSaving,
  editing,
}: Props): ReactNode {
  const [shown, setShown] = useState<number>()
  const [isOver, setOver] = useState(false)
  const [refusal, setRefusal] = useState<string>()
  const area = useRef<HTMLDivElement>(null)
  const all = [...files, ...staged]
  const hasRoom = rules.many || all.length === 0
  const size = rules.sizes[page]
  const hasPreviews = !rules.withoutPreview?.includes(page)
  const accept = rules.accept?.join()

  function add(given: FileList | File[] | null): void {
    setRefusal(
      hasRoom ? undefined : t('This field holds one file. Replace or remove the one that it has.'),
    )
    if (hasRoom) editing?.start(Array.from(given ?? []))
  }
  // With several on a page, a paste goes to the one that has the focus or the pointer.
  useWindowEvent('paste', ({ clipboardData }) => {
    const isMeant =
      area.current?.matches(':hover, :focus-within') ||
      document.querySelectorAll('[data-takes-files=true]').length === 1
    const isTyping =
      document.activeElement?.matches('input, textarea, [contenteditable]') &&
      clipboardData?.types.includes('text/plain')
    if (
      editing &&
      isMeant &&
      !isTyping &&
      clipboardData?.files.length &&
      !document.querySelector('[aria-modal="true"]')
    )
      add(clipboardData.files)
  })

  if (!editing && all.length === 0) return <NoValue />
  return (
    <div
      ref={area}
      role="group"
      aria-label={label}
      className={classes.gallery}
      data-takes-files={editing !== undefined}
      data-over={isOver}
      onDragOver={(event) => {
        if (!editing || !event.dataTransfer.types.includes('Files')) return
        event.preventDefault()
        setOver(true)
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault()
        setOver(false)
        if (editing) add(event.dataTransfer.files)
      }}
    >
      <ul data-previews={hasPreviews}>
        {all.map((file, index) => {
          const address = place && index < files.length ? { ...place, id: file.id } : undefined
          const { name } = file
          const caption = (
            <span className={classes.name} title={name}>
              {name}
            </span>
          )
          return (
            <li key={file.id} style={hasPreviews ? { width: Math.max(size.width, 96) } : undefined}>
              <UnstyledButton
                aria-label={t('Preview {name}', { name })}
                className={hasPreviews ? undefined : classes.cell}
                disabled={!address}
                onClick={() => setShown(index)}
              >
                {hasPreviews ? (
                  <Thumbnail address={address} file={file} size={size} />
                ) : (
                  <>
                    <FileIcon type={file.type} size={14} />
                    {caption}
                  </>
                )}
              </UnstyledButton>
              {hasPreviews && caption}
              <Group gap={0} wrap="nowrap">
                <span className={classes.note}>{byteSize(file.bytes)}</span>
                {editing && (
                  <>
                    <FileButton
                      accept={accept}
                      inputProps={RESET_ON_CLICK}
                      onChange={(chosen) => editing.start(chosen ? [chosen] : [], file)}
                    >
                      {(button) => (
                        <ActionIcon
                          {...button}
                          variant="subtle"
                          color="gray"
                          size={20}
                          ml="auto"
                          disabled={isSaving}
                          title={t('Replace {name}', { name })}
                          aria-label={t('Replace {name}', { name })}
                        >
                          <IconReplace size={13} />
                        </ActionIcon>
                      )}
                    </FileButton>
                    <ActionIcon
                      variant="subtle"
                      color="gray"
                      size={20}
                      title={t('Remove {name}', { name })}
                      aria-label={t('Remove {name}', { name })}
                      disabled={isSaving}
                      onClick={() => editing.remove(file)}
                    >
                      <IconTrash size={13} />
                    </ActionIcon>
                  </>
                )}
              </Group>
            </li>
          )
        })}
        {editing && hasRoom && (
          <li>
            <FileButton
              multiple={rules.many}
              accept={accept}
              inputProps={RESET_ON_CLICK}
              onChange={(chosen) => add([chosen ?? []].flat())}
            >
              {(button) => (
                <UnstyledButton
                  {...button}
                  className={classes.add}
                  w={Math.max(size.width, 120)}
                  h={all.length > 0 && hasPreviews ? Math.max(size.height, 56) : 56}
                >
                  {rules.many ? t('Add files') : t('Add a file')}
                  <span className={classes.note}>{t('or drop or paste')}</span>
                </UnstyledButton>
              )}
            </FileButton>
          </li>
        )}
      </ul>
      {editing?.progress && (
        <Group gap="xs" wrap="nowrap" maw={480}>
          <span className={classes.name}>{editing.progress.names}</span>
          <Progress
            flex="1 0 120px"
            size="sm"
            value={editing.progress.share * 100}
            aria-label={t('Uploading')}
          />
          <Button variant="default" size="compact-xs" flex="none" onClick={editing.cancel}>
            {t('Cancel the upload')}
          </Button>
        </Group>
      )}
      <Problem error={refusal ?? editing?.error} />
      {shown !== undefined && place && (
        <LazyLightbox
          place={place}
          files={files}
          first={shown}
          onClose={() => setShown(undefined)}
        />
      )}
    </div>
  )
}
