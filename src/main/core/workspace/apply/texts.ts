import type { Section } from '@shared/presentation'
import { findColumn } from '../lookup'
import type { ResourceModel } from '../model'
import { mistake } from './report'
import { templateOn } from './terms'

/** A layout's Markdown. Under a role that lacks one of its paths, the whole text drops out. */
export function textBlock(resource: ResourceModel, markdown: string): Section {
  templateOn(resource, markdown)
  const paths = Array.from(markdown.matchAll(/\{([^{}]+)\}/g), ([, path = '']) => path)
  for (const path of paths) findColumn(resource, path)
  for (const [, address = ''] of markdown.matchAll(/\]\(<?([^)\s>]*)/g))
    if (!/^(https?:\/\/|mailto:|\{[^{}]+\}$)/i.test(address))
      mistake(
        `The link to "${address}" must start with https://, http:// or mailto:, or be one {path}.`,
      )
  return { kind: 'text', label: '', blocks: [], text: { markdown, paths } }
}
