/**
 * Stands in for lilconfig in the build. With it, @mrleebo/prisma-ast would look for a
 * prisma-ast.config.js in the working folder, which is the application's, and run it.
 */
export function lilconfigSync(): { search(): null } {
  return { search: () => null }
}
