// Backdesk, with a user who closes the window before its page has loaded.
const { app } = require('electron')

app.on('browser-window-created', (_, window) =>
  window.webContents.once('did-navigate', () => window.close()),
)
require('../../out/main/index.js')
