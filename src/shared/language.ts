import { z } from 'zod'
import { GERMAN } from './messages/de'

export const languageSchema = z.enum(['en', 'de'])
export type Language = z.infer<typeof languageSchema>

/** Each language's name for itself. */
export const LANGUAGE_NAMES: Record<Language, string> = { en: 'English', de: 'Deutsch' }

const CATALOGUES: Record<Language, Record<string, string>> = { en: {}, de: GERMAN }

let current: { language: Language; locale: string } = { language: 'en', locale: 'en' }

/** The system's locale is kept for numbers and dates, unless it is for another language that we have. */
export function setLanguage(choice: Language | 'auto', systemLocale: string): void {
  // Chromium can report a POSIX name such as en-US@posix, which Intl refuses.
  const tag = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?(?![a-z])/.exec(systemLocale)?.[0] ?? 'en'
  const system = languageSchema.safeParse(tag.split('-')[0]).data
  const language = choice === 'auto' ? (system ?? 'en') : choice
  current = { language, locale: system && system !== language ? language : tag }
}

export function language(): Language {
  return current.language
}

export function locale(): string {
  return current.locale
}

/** An interface string. The English text is its own key in the catalogues; `{name}` takes a value. */
export function t(
  english: string,
  values: Record<string, string | number | undefined> = {},
): string {
  const text = CATALOGUES[current.language][english] ?? english
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = values[name] ?? whole
    return typeof value === 'number' ? value.toLocaleString(current.locale) : value
  })
}
