// The least that an Electron app can be.
const { app, BrowserWindow } = require('electron')

app.setPath('userData', process.env.BACKDESK_HOME)
void app
  .whenReady()
  .then(() => new BrowserWindow({ width: 1280, height: 800 }).loadURL('data:text/html,<h1>Empty'))
