import type { Icon } from '@tabler/icons-react'
import type { ComponentType } from 'react'
import type { Attribute } from '@shared/attribute'
import type { Selection } from '@shared/contract'
import type { Row } from '@shared/record'
import type { Resource, Sort } from '@shared/resource'

export interface RowsProps {
  resource: Resource
  columns: Attribute[]
  rows: Row[]
  sort: Sort | null
  onSort: (sort: Sort) => void
  /** No page follows, so rows that are pasted past the end are new records. */
  isLastPage?: boolean
}

export interface SelectionProps {
  resource: Resource
  /** The list's scope, search and filters. */
  selection: Selection
  columns: Attribute[]
  /** Undefined for the resource's default. */
  sort: Sort | undefined
  /** The part of the records that it has been turned to, in its own notation. The address keeps it. */
  section: string | undefined
  onSection: (section: string | undefined) => void
}

/** How a list layout is drawn. Which resources can have it is in `shared/list-layouts`. */
export type LayoutViews = {
  label: string
  Icon: Icon
  /** It shows titles in an order of its own, so the toolbar offers neither a sort nor columns. */
  isTitlesOnly?: true
  /** Its headings sort it, so the toolbar needs no sort menu. */
  hasHeadings?: true
  /** It is a grid, in which new records can be typed. */
  hasCells?: true
  /** Each record is a card under its title, so on another record's page they are cards too. */
  hasCards?: true
  /** A group of scopes that gets no tabs, because the layout shows the same division. */
  replacesScopes?: string
} & (
  | {
      /** Draws one page of rows. The list reads them, and has the pager and the empty and error states. */
      Rows: ComponentType<RowsProps>
      Records?: never
    }
  | {
      /** Reads the records that it needs by itself. */
      Records: ComponentType<SelectionProps>
      Rows?: never
    }
)
