import { z } from 'zod'
import { literal, options, path } from './parts'

/** Options for forms and record pages, which field.ts and resource.ts take in. */

export const formFieldShape = {
  multiselect: z
    .boolean()
    .optional()
    .describe("Choose a has-many's records on this form, from those that exist."),
  actionText: z
    .union([
      z.boolean(),
      options({
        recordType: z
          .string()
          .optional()
          .describe('The Rails model, if it is not named after the table.'),
      }),
    ])
    .optional()
    .describe('It is a has_rich_text of Action Text. false switches one off that was found.'),
}

export const ruleValues = z.record(path, literal.nullable()).optional()

export const suggestions = ruleValues.describe(
  'Values that the form fills in, and that the user can change.',
)

export const layoutText = z
  .string()
  .optional()
  .describe('Markdown, with {path} for a value of the record.')
