import { t } from '@shared/language'
import { byteSize } from '@shared/wording'

/** Action Text stores an attachment as an empty element, which Rails fills in as it renders. */

const TAG = 'action-text-attachment'
/** Active Record Encryption's envelope, which `has_rich_text encrypted: true` stores. */
const ENCRYPTED = /^\{"p":"[\w+/=]*","h":\{/

/** The HTML with a name in each attachment's place. It has still to be sanitised. */
export function withAttachmentsNamed(html: string): string {
  const isEncrypted = ENCRYPTED.test(html)
  if (!isEncrypted && !html.includes(`<${TAG}`)) return html
  const { body } = new DOMParser().parseFromString(html, 'text/html')
  const note = (text: string): HTMLElement =>
    Object.assign(body.ownerDocument.createElement('em'), { textContent: text })
  if (isEncrypted) return note(t('Encrypted by the application.')).outerHTML

  for (const node of Array.from(body.querySelectorAll(TAG))) {
    const isRule = node.getAttribute('content-type')?.includes('rubyonrails.horizontal-rule')
    if (isRule) node.replaceWith(body.ownerDocument.createElement('hr'))
    else node.replaceWith(note(`[${nameOf(node)}]`), ' ')
  }
  return body.innerHTML
}

function nameOf(node: Element): string {
  const [caption, filename, size, url, content, sgid] = [
    'caption',
    'filename',
    'filesize',
    'url',
    'content',
    'sgid',
  ].map((name) => node.getAttribute(name) ?? '')
  const name =
    filename ||
    url ||
    (content && new DOMParser().parseFromString(content, 'text/html').body.textContent.trim()) ||
    recordIn(sgid ?? '') ||
    t('Attachment')
  const bytes = /^\d+$/.test(size ?? '') && byteSize(Number(size))
  return [caption, name, bytes].filter(Boolean).join(' · ')
}

/** A signed global id is Base64 and a signature. Some versions of Rails wrap it in a second layer. */
function recordIn(sgid: string): string | undefined {
  const outer = decoded(sgid.replace(/--[\da-f]+$/, ''))
  const inner = decoded(/"message":"([^"]+)"/.exec(outer)?.[1] ?? '')
  const [, model, id] = /gid:\/\/[^/]+\/([\w:]+)\/([\w-]+)/.exec(`${outer} ${inner}`) ?? []
  return model && `${model} ${id}`
}

function decoded(base64: string): string {
  try {
    return atob(base64.replaceAll('-', '+').replaceAll('_', '/'))
  } catch {
    return ''
  }
}
