import { commandArguments, startCommand } from './hosts/desktop/command'
import { startDesktop } from './hosts/desktop/desktop'

const args = commandArguments(process.argv)
if (args) startCommand(args)
else startDesktop()
