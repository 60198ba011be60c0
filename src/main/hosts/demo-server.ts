/** The demo's database alone, for scripts/demo-sso.mjs. */
export { openDemo } from '../demo/demo'
export { homeFolder } from '../storage/home'
