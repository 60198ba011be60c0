import type { Complaint } from '../language'

/** What a reader needs to know of the column. */
export interface StoredShape {
  /** The type as PostgreSQL prints it, such as `numeric(10,2)`. */
  databaseType: string
  /** Set for PostgreSQL's money type, which is written as the server's locale says. */
  decimalMark?: string
  /** A power of ten. The value is the amount that people see and type, times this. */
  divideBy?: number
  /** A timestamp that carries its zone. */
  zoned: boolean
}

/** Who typed it. */
export interface Typist {
  locale: string
  timeZone: string
}

/** One value as PostgreSQL's text, or what is wrong with the text. */
export type Reading =
  | {
      value: string
      /** Something that the user may not have meant, as a sentence. */
      note?: string
    }
  | { problem: Complaint }

export interface Reader {
  read(text: string, shape: StoredShape, typist: Typist): Reading
  /** A stored value as the user would type it. Reading that gives an equal value. */
  spell?(value: string, shape: StoredShape, typist: Typist): string
}

/** A reader is given trimmed text, so this one only drops the spaces around a value. */
export const TRIMMING_READER: Reader = { read: (value) => ({ value }) }
