import { contextBridge, ipcRenderer } from 'electron'
import { type Bridge, CHANNELS } from '@shared/bridge'

const bridge: Bridge = {
  call: (id, request) => ipcRenderer.invoke(CHANNELS.call, id, request),
  cancel: (id) => ipcRenderer.send(CHANNELS.cancel, id),
  onCommand(listener) {
    // The event stays here: it would hand the page ipcRenderer itself.
    const forward = (_: unknown, command: string): void => listener(command)
    ipcRenderer.on(CHANNELS.command, forward)
    return () => void ipcRenderer.off(CHANNELS.command, forward)
  },
}

contextBridge.exposeInMainWorld('backdesk', bridge)
