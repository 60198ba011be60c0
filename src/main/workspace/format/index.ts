/** What a TypeScript workspace imports as 'backdesk'. */
export type { HookContext } from './resource'
export { defineWorkspace } from './workspace'
