/**
 * What the preload gives the desktop window. Calls cross as JSON text, as they do over HTTP,
 * so both hosts measure and check the same thing.
 */
export interface Bridge {
  call(id: number, request: string): Promise<string>
  cancel(id: number): void
  /** Returns the function that stops listening. */
  onCommand(listener: (command: string) => void): () => void
}

export const CHANNELS = {
  call: 'backdesk:call',
  cancel: 'backdesk:cancel',
  command: 'backdesk:command',
} as const

/** Where the browser host takes calls. */
export const CALL_PATH = '/api'

/** Sent like a command when the system has handed Backdesk a link. */
export const LINK_ARRIVED = 'linkArrived'
