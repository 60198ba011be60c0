import { type BrowserWindow, ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import { CHANNELS } from '@shared/bridge'
import type { Api } from '../../api/api'
import { APP_URL } from './app-protocol'

/** Serves the contract to the top frame of `window`, while it shows our page, and to nothing else. */
export function serveIpc(api: Api, window: BrowserWindow): void {
  const running = new Map<unknown, AbortController>()
  const isOurs = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    !window.isDestroyed() &&
    sender === window.webContents &&
    senderFrame?.parent === null &&
    senderFrame.url.startsWith(APP_URL)

  ipcMain.handle(CHANNELS.call, async (event, id: unknown, request: unknown) => {
    if (!isOurs(event)) throw new Error('Backdesk answers only its own window.')
    const controller = new AbortController()
    running.set(id, controller)
    try {
      return await api.answer(request, controller.signal)
    } finally {
      if (running.get(id) === controller) running.delete(id)
    }
  })
  // A page that has gone waits for nothing, and its successor numbers its calls afresh.
  const abandon = (): void => running.forEach((controller) => controller.abort())
  window.webContents.on('render-process-gone', abandon).on('did-navigate', abandon)
  ipcMain.on(CHANNELS.cancel, (event, id: unknown) => {
    if (isOurs(event)) running.get(id)?.abort()
  })
}
