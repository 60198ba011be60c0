import { z } from 'zod'
import { fieldSchema, lookSchema } from './field'
import { options, otherCondition } from './parts'
import { menuSchema, resourceSchema } from './resource'

const grantSchema = options({
  can: z.array(z.string()),
  where: otherCondition.optional(),
  hidden: z.array(z.string()).optional(),
  readonly: z.array(z.string()).optional(),
})

export const workspaceSchema = options({
  $schema: z.string().optional(),
  version: z.literal(1, 'This Backdesk reads version 1 of the format.').optional(),
  title: z.string().optional().describe('Shown at the top of the menu.'),
  menu: menuSchema.optional().describe('Resources, links and folders, in order.'),
  namespaces: z
    .record(z.string(), options({ label: z.string().optional(), menu: menuSchema }))
    .optional()
    .describe('Separate areas, each with a menu.'),
  resources: z.record(z.string(), resourceSchema).optional().meta({ typescript: 'unknown' }),
  looks: z.record(z.string(), lookSchema).optional().describe('Looks of your own.'),
  types: z
    .record(z.string(), fieldSchema)
    .optional()
    .describe('Field types of your own: named sets of field options.'),
  translations: z
    .record(z.string(), z.record(z.string(), z.string()))
    .optional()
    .describe('For each language, labels and what they become.'),
  roles: z.record(z.string(), z.record(z.string(), grantSchema)).optional(),
})
export type WorkspaceOptions = z.infer<typeof workspaceSchema>

/** Gives a TypeScript workspace its types. It is checked when it is loaded. */
export function defineWorkspace(workspace: WorkspaceOptions): WorkspaceOptions {
  return workspace
}
