import { marked } from 'marked'
import type { TextValue } from '@shared/presentation'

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
    const used = Array.from(href.matchAll(marks), ([, place]) => values[Number(place)]?.exact)
    // With a part missing, or a part that a browser reads as a folder, it would lead to another page.
    if (used.some((value) => !value || /^\.\.?$/.test(value)))
      link.replaceWith(...Array.from(link.childNodes))
    else
      link.setAttribute(
        'href',
        href.replace(marks, (whole, place: string) => {
          const value = values[Number(place)]?.exact ?? ''
          return whole === href
            ? value
            : encodeURIComponent(value).replace(/%40/g, href.startsWith('mailto:') ? '@' : '$&')
        }),
      )
  }
  const texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT)
  for (let node = texts.nextNode(); node; node = texts.nextNode())
    node.nodeValue = (node.nodeValue ?? '').replace(
      marks,
      (_, place: string) => values[Number(place)]?.shown ?? '',
    )
  return page.body.innerHTML
}
