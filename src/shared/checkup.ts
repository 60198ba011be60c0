/** One line of `backdesk doctor`. */
export interface Check {
  name:
    | 'profile'
    | 'keyring'
    | 'provider'
    | 'network'
    | 'tls'
    | 'login'
    | 'schema'
    | 'workspace'
    | 'replica'
  /** A check is skipped when it does not apply, or an earlier one has failed. */
  status: 'ok' | 'warning' | 'failed' | 'skipped'
  message: string
}

export interface Checkup {
  checks: Check[]
  /** Where the log is. */
  log: string
}
