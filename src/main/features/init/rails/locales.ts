import { type Document, parseDocument } from 'yaml'
import type { Draft } from '../draft'
import { readSource, type Sources, Unparsable } from '../sources'

/** The texts of config/locales, by their whole key, as in `de.activerecord.models.order.one`. */
export class Locales {
  private readonly texts = new Map<string, string>()

  constructor(readonly usual: string) {}

  async read(sources: Sources, draft: Draft): Promise<void> {
    for (const file of sources.files.filter((one) => /^config\/locales\/.*\.ya?ml$/.test(one)))
      await readSource(sources, file, draft, (bytes) => this.add('', parse(bytes.toString()), 0))
  }

  /** The first of `keys` that has a text with nothing to fill in. */
  text(keys: string[], locale = this.usual): string | undefined {
    return keys
      .map((key) => this.texts.get(`${locale}.${key}`))
      .find((text) => text?.trim() && !text.includes('%{'))
  }

  private add(key: string, value: unknown, depth: number): void {
    if (typeof value === 'string') this.texts.set(key, value)
    // An alias can refer to what holds it.
    else if (typeof value === 'object' && value !== null && depth < 10)
      for (const [name, inner] of Object.entries(value))
        this.add(`${key}${key && '.'}${name.replace(/^:/, '')}`, inner, depth + 1)
  }
}

const QUOTED = /^( *[^\s#:][^:\n]*: +)("(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/gms

function parse(text: string): unknown {
  // Ruby takes the last of two equal keys.
  const read = (source: string): Document =>
    parseDocument(source, { merge: true, uniqueKeys: false, logLevel: 'silent' })
  const strict = read(text)
  const [error] = strict.errors
  // It also lets quoted text go on at any indentation, which YAML does not.
  const document = error
    ? read(
        text.replace(
          QUOTED,
          (_, key: string, quoted: string) => key + quoted.replace(/\s*\n\s*/g, ' '),
        ),
      )
    : strict
  if (error && document.errors.length > 0)
    throw new Unparsable(error.message, error.linePos?.[0].line ?? 1)
  return document.toJS({ maxAliasCount: 10_000 })
}
