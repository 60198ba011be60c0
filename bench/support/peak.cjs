// Loaded into a command, to leave its peak resident memory, in kilobytes, in a file.
process.on('exit', () =>
  process
    .getBuiltinModule('node:fs')
    .writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)),
)
