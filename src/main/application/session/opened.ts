import type { ConnectionStatus } from '@shared/status'
import type { Attachments } from '../../features/attachments/attachments'
import type { Identity, SignIn } from '../../features/sign-in/sign-in'
import type { Database } from '../../platform/database/database'
import type { FullProfile } from '../../features/profiles/format'
import type { Network } from '../../features/services/services'
import type { WorkspaceChoice } from './workspace-source'

/** What a session starts from: a database that has been reached, and the terms of its profile. */
export interface Opened {
  database: Database
  description: Pick<
    ConnectionStatus,
    'name' | 'address' | 'database' | 'isDemo' | 'profile' | 'environment' | 'color'
  >
  files: Attachments
  services: Network
  workspace: WorkspaceChoice
  unlock?: FullProfile['unlock']
  signedIn?: { signIn: SignIn; identity: Identity }
  as?: string
  requireHistory?: boolean
  /** Where in the keychain a typed password may be kept. */
  account?: string
  /** For what fails in the background, where no call would log it. */
  logFailure: (error: unknown) => void
  /** Stops the demo's server. */
  release?: () => Promise<void>
}
