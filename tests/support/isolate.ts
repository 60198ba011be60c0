// No test may reach the developer's own database, keyring or settings.
for (const name of Object.keys(process.env)) {
  if (/^(PG|AWS_|DATABASE_URL$|BACKDESK_(HOME|MANAGED)$|SSH_AUTH_SOCK$)/.test(name))
    Reflect.deleteProperty(process.env, name)
}
process.env.DBUS_SESSION_BUS_ADDRESS = 'unix:path=/nonexistent'
process.env.LC_ALL = process.env.LANGUAGE = 'en_US.UTF-8'
process.env.PGPASSFILE = '/nonexistent'
