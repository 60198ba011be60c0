import { marked } from 'marked'
import type { TextValue } from '@shared/presentation'

export const LINKABLE = /^(https?:\/\/|mailto:)/i

/**
 * Markdown as HTML, with each `{path}` filled in. The values go in after the Markdown has been read, so
 * they stay text. The result has still to be sanitised.
 */
export function filledMarkdown(markdown: string, values: TextValue[]): string {
  // Letters and digits pass through Markdown unchanged, in text and in addresses.
  const mark = `v${crypto.randomUUID().replaceAll('-', '')}`
  const marks = new RegExp(`${mark}(\\d+)v`, 'g')
  const source = markdown.replace(/\{([^{}]+)\}/g, (whole, path: string) => {
    const place = values.findIndex((one) => one.path === path)
    return place < 0 ? whole : `${mark}${place}v`
  })
  const page = new DOMParser().parseFromString(marked.parse(source, { async: false }), 'text/html')

  for (const link of Array.from(page.querySelectorAll('a[href]'))) {
    const href = link.getAttribute('href') ?? ''
    const exactAt = (place = ''): string => values[Number(place)]?.exact ?? ''
    const address = href.replace(marks, (whole, place: string) =>
      whole === href ? exactAt(place) : encoded(exactAt(place), href),
    )
    // With a part missing, or a part that a browser reads as a folder, it would lead to another page.
    const isWhole = Array.from(href.matchAll(marks)).every(
      ([, place]) => !/^\.{0,2}$/.test(exactAt(place)),
    )
    if (isWhole && LINKABLE.test(address)) link.setAttribute('href', address)
    else link.replaceWith(...Array.from(link.childNodes))
  }
  const texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT)
  for (let node = texts.nextNode(); node; node = texts.nextNode())
    node.nodeValue = (node.nodeValue ?? '').replace(
      marks,
      (_, place: string) => values[Number(place)]?.shown ?? '',
    )
  return page.body.innerHTML
}

function encoded(value: string, href: string): string {
  const text = encodeURIComponent(value)
  return href.startsWith('mailto:') ? text.replaceAll('%40', '@') : text
}
