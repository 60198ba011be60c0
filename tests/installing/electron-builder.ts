import config from '../../packaging/electron-builder'

/** The installers' configuration, around the Electron that the tests have. */

const { PACKED_INTO, ELECTRON_DIST, ELECTRON_VERSION } = process.env
const { grantFileProtocolExtraPrivileges, ...olderFuses } = config.electronFuses

export default {
  ...config,
  directories: { ...config.directories, output: PACKED_INTO },
  electronDist: ELECTRON_DIST,
  electronVersion: ELECTRON_VERSION.trim(),
  // Electron 29 added that fuse.
  electronFuses: parseInt(ELECTRON_VERSION) < 29 ? olderFuses : config.electronFuses,
}
