import type { ValueShape } from '../resource'

/** Who typed it. */
export interface Typist {
  locale: string
  timeZone: string
}

/** One value as PostgreSQL's text, or the end of a sentence that starts with the field's label. */
export type Reading =
  | {
      value: string
      /** Something that the user may not have meant, as a sentence. */
      note?: string
    }
  | { problem: string }

export interface Reader {
  read(text: string, shape: ValueShape, typist: Typist): Reading
  /** A stored value as the user would type it. Reading that gives an equal value. */
  spell?(value: string, shape: ValueShape, typist: Typist): string
}
