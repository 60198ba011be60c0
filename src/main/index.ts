import { startDesktop } from './hosts/desktop/desktop'

startDesktop()
