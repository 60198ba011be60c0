import { UnstyledButton } from '@mantine/core'
import { IconPaperclip } from '@tabler/icons-react'
import { useQuery } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import type { Field } from '@shared/field'
import type { FileRules } from '@shared/files'
import { t } from '@shared/language'
import type { FileInfo, Row } from '@shared/record'
import { named, type Resource } from '@shared/resource'
import { query } from '../../parts/api/queries'
import { NoValue } from '../../parts/fields/Display'
import classes from './Files.module.css'
import { LazyLightbox } from './LazyLightbox'
import { FileIcon, Thumbnail } from './Thumbnail'

export function filesIn(row: Row | undefined, field: string): FileInfo[] {
  return named(row?.cells ?? [], field)?.files ?? []
}

export interface FileFieldProps {
  resource: Resource
  field: Field
  rules: FileRules
  row: Row
}

/** An attachment field in a list, which knows only its first file and how many there are. */
export function FilesCell({ resource, field, rules, row }: FileFieldProps): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const [file] = filesIn(row, field.name)
  const count = field.computed ? Number(named(row.cells, field.name)?.value) : 1
  const record = { resource: resource.name, key: row.key }
  const fullRecord = useQuery({ ...query('records.show', record), enabled: isOpen && count > 1 })
  if (!file) return <NoValue />
  const place = { ...record, field: field.name }

  return (
    <>
      <UnstyledButton
        className={classes.cell}
        aria-label={t('Preview {name}', { name: file.name })}
        onClick={() => setOpen(true)}
      >
        {rules.list === 'count' ? (
          <>
            <IconPaperclip size={14} aria-hidden />
            {count}
          </>
        ) : rules.withoutPreview?.includes('list') ? (
          <FileIcon type={file.type} size={14} />
        ) : (
          <Thumbnail address={{ ...place, id: file.id }} file={file} size={rules.sizes.list} />
        )}
        {rules.list === 'first' && <span className={classes.name}>{file.name}</span>}
        {rules.list === 'first' && count > 1 && <span className={classes.note}>+{count - 1}</span>}
      </UnstyledButton>
      {isOpen && (
        <LazyLightbox
          place={place}
          files={fullRecord.data ? filesIn(fullRecord.data, field.name) : [file]}
          first={0}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  )
}
