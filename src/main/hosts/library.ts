/**
 * What `import … from 'backdesk'` loads outside Backdesk, as in a project's own tests. It imports
 * nothing, so that it loads none of the app. Its types come from scripts/emit-types.ts.
 */
export function defineWorkspace<Workspace>(workspace: Workspace): Workspace {
  return workspace
}
