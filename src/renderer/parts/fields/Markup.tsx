import { Typography } from '@mantine/core'
import DOMPurify from 'dompurify'
import { marked } from 'marked'
import type { ReactNode } from 'react'
import type { TextValue } from '@shared/presentation'
import { withAttachmentsNamed } from './action-text'
import { filledMarkdown, LINKABLE } from './filled-markdown'
import { TextCell } from './TextDisplay'
import type { DisplayProps } from './views'

// Text and its structure only: nothing that runs, loads, submits or restyles the page.
const SAFE = {
  ALLOWED_TAGS:
    'a b blockquote br code del div em h1 h2 h3 h4 h5 h6 hr i li ol p pre s span strong sub sup table tbody td th thead tr u ul'.split(
      ' ',
    ),
  ALLOWED_ATTR: ['href'],
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
  ALLOWED_URI_REGEXP: LINKABLE,
}

DOMPurify.addHook('afterSanitizeAttributes', (node) => {
  if (node instanceof HTMLAnchorElement)
    Object.assign(node, { target: '_blank', rel: 'noreferrer' })
})

/** Stored Markdown or HTML, sanitised. `asLine` gives only its words. */
export default function Markup({
  syntax,
  asLine,
  ...props
}: DisplayProps & { syntax: 'markdown' | 'html'; asLine?: boolean }): ReactNode {
  const html =
    syntax === 'markdown'
      ? marked.parse(props.value, { async: false })
      : withAttachmentsNamed(props.value)
  if (asLine) {
    const spaced = DOMPurify.sanitize(html.replace(/<\/(p|li|h\d|div)>|<br/g, ' $&'), SAFE)
    const words = new DOMParser().parseFromString(spaced, 'text/html').body.textContent
    return <TextCell {...props} value={words.replace(/\s+/g, ' ').trim()} />
  }
  return <Sanitised html={html} />
}

export function MarkdownText({ text }: { text: string }): ReactNode {
  return <Sanitised html={marked.parse(text, { async: false })} />
}

export function FilledText({
  markdown,
  values,
}: {
  markdown: string
  values: TextValue[]
}): ReactNode {
  return <Sanitised html={filledMarkdown(markdown, values)} />
}

function Sanitised({ html }: { html: string }): ReactNode {
  return <Typography fz="sm" dangerouslySetInnerHTML={{ __html: DOMPurify.sanitize(html, SAFE) }} />
}
