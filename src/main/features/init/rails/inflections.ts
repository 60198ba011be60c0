import pluralize from 'pluralize'
import { namesOf } from '../ruby/tree'
import type { Settings } from './settings'

/** Rails' way from a class to a table and back, with the application's own inflections. */
export class Inflections {
  private readonly plurals = new Map<string, string>()
  private readonly acronyms: string[]

  constructor(settings: Settings) {
    for (const [one, many] of settings.all('irregular').map(namesOf))
      if (one && many) this.plurals.set(one.toLowerCase(), many.toLowerCase())
    for (const word of settings.all('uncountable').flatMap(namesOf)) this.plurals.set(word, word)
    this.acronyms = settings.all('acronym').flatMap(namesOf)
  }

  underscore(name: string): string {
    return this.acronyms
      .reduce((text, word) => text.replaceAll(word, word[0] + word.slice(1).toLowerCase()), name)
      .replaceAll('::', '/')
      .replace(/([A-Z\d]+)([A-Z][a-z])/g, '$1_$2')
      .replace(/([a-z\d])([A-Z])/g, '$1_$2')
      .toLowerCase()
  }

  /** The likeliest first. Rails and our library disagree on some words, so the database settles it. */
  pluralsOf(name: string): string[] {
    const [, start = '', word = name] = /^(.*_)?([^_]*)$/.exec(name) ?? []
    const own = this.plurals.get(name) ?? start + (this.plurals.get(word) ?? pluralize(word))
    const regular = name.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(s|x|ch|sh)$/, '$1e')
    return [own, `${regular}s`, `${name}s`, name.replace(/(?<=[ti])um$/, 'a')].filter(
      (plural, index) => index === 0 || plural !== name,
    )
  }
}

/** `line_item`, `LineItem` and `LINEItem` all give the same. */
export function spelling(name: string): string {
  return name.replaceAll('/', '::').replaceAll('_', '').toLowerCase()
}
