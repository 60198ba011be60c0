import { ActionIcon, Group, Title, Tooltip } from '@mantine/core'
import { useDocumentTitle } from '@mantine/hooks'
import { IconArrowLeft, IconChevronRight, IconLock } from '@tabler/icons-react'
import { Fragment, type ReactNode } from 'react'
import { Link, useLocation, useNavigate } from 'react-router'
import classes from './Page.module.css'
import { useScrollMemory } from './scroll-memory'
import { useHeadingFocus } from './use-heading-focus'
import { t } from '@shared/language'

export interface Crumb {
  label: string
  to: string
}

interface HeaderProps {
  title: string
  /** Stands beside the title. */
  mark?: ReactNode
  /** The pages above this one. */
  trail?: Crumb[]
  hint?: string | null
  readOnlyReason?: string | null
  /** The page's actions. */
  children?: ReactNode
}

export function PageHeader({
  title,
  trail = [],
  mark,
  hint,
  readOnlyReason,
  children,
}: HeaderProps): ReactNode {
  const navigate = useNavigate()
  const isFirstPage = useLocation().key === 'default'
  const { heading, onActionFocus } = useHeadingFocus()
  useDocumentTitle(`${title} · Backdesk`)

  return (
    <>
      <header className={classes.header}>
        <div className={classes.name}>
          <Tooltip label={t('Back')}>
            <ActionIcon
              variant="subtle"
              color="gray"
              ml={-6}
              bg="none"
              aria-label={t('Back')}
              disabled={isFirstPage}
              onClick={() => void navigate(-1)}
            >
              <IconArrowLeft size={16} />
            </ActionIcon>
          </Tooltip>
          {trail.map(({ label, to }) => (
            <Fragment key={to}>
              <Link to={to} className={classes.crumb}>
                {label}
              </Link>
              <IconChevronRight size={14} className={classes.hint} aria-hidden />
            </Fragment>
          ))}
          <Title ref={heading} order={1} tabIndex={-1} className={classes.title}>
            {title}
          </Title>
          {mark}
          {hint && (
            <span className={classes.hint} title={hint}>
              {hint}
            </span>
          )}
        </div>
        <Group gap={8} ml="auto" justify="flex-end" onFocus={onActionFocus}>
          {children}
        </Group>
      </header>
      {readOnlyReason && (
        <div className={classes.notice}>
          <IconLock size={14} aria-hidden />
          {readOnlyReason}
        </div>
      )}
    </>
  )
}

export function PageBody({ children }: { children: ReactNode }): ReactNode {
  return (
    <div ref={useScrollMemory()} className={classes.scroller}>
      <div className={classes.body}>{children}</div>
    </div>
  )
}

export function PageFooter({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.footer}>{children}</div>
}
