import { SaxesParser } from 'saxes'
import { t } from '@shared/language'
import { LIMITS } from '@shared/limits'
import { tooDeep, tooLong, unreadable } from './grid'

export interface XmlHandlers {
  /** `path` is the open elements, this one last. */
  open?(path: string[], attributes: Record<string, string>, line: number): void
  text?(text: string, isCdata: boolean): void
  close?(path: string[]): void
}

/** Feeds XML to `handlers`, and pauses after each piece. No entity is ever fetched or expanded. */
export async function* feedXml(
  texts: AsyncIterable<string>,
  handlers: XmlHandlers,
): AsyncIterable<void> {
  const parser = new SaxesParser()
  const path: string[] = []
  /** Lines before the declaration, which some exporters leave and XML forbids. */
  let skipped = 0
  let [sinceTag, hasBegun] = [0, false]
  const line = (): number => parser.line + skipped
  parser.on('error', ({ message }) => {
    throw unreadable(
      t('The file is not valid XML on line {line}: {reason}', {
        line: String(line()),
        reason: message.replace(/^\d+:\d+: /, ''),
      }),
    )
  })
  parser.on('doctype', (text) => {
    if (text.includes('<!ENTITY'))
      throw unreadable(t('The file declares XML entities of its own, which are not expanded.'))
  })
  parser.on('opentag', ({ name, attributes }) => {
    if (path.push(name) > LIMITS.importDepth) throw tooDeep(line())
    sinceTag = 0
    handlers.open?.(path, attributes, line())
  })
  parser.on('closetag', () => {
    handlers.close?.(path)
    path.pop()
  })
  parser.on('text', (text) => handlers.text?.(text, false))
  parser.on('cdata', (text) => handlers.text?.(text, true))
  for await (const piece of texts) {
    const text: string = hasBegun ? piece : piece.trimStart()
    skipped += piece.slice(0, piece.length - text.length).split('\n').length - 1
    hasBegun ||= text !== ''
    parser.write(text)
    if ((sinceTag += text.length) > LIMITS.importRow) throw tooLong(line())
    yield
  }
  parser.close()
}

export async function readXml(texts: AsyncIterable<string>, handlers: XmlHandlers): Promise<void> {
  const pauses = feedXml(texts, handlers)[Symbol.asyncIterator]()
  while (!(await pauses.next()).done);
}

export function localName(name = ''): string {
  return name.slice(name.indexOf(':') + 1)
}
