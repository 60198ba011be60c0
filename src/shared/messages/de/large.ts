export const LARGE: Record<string, string> = {
  '{count, plural, one {The table {names} is} other {The tables {names} are}} locked by another session, such as a migration. Try again when that has finished.':
    '{count, plural, one {Die Tabelle {names} ist} other {Die Tabellen {names} sind}} von einer anderen Sitzung gesperrt, etwa einer Migration. Versuchen Sie es erneut, wenn diese beendet ist.',
  'Current tenant': 'Aktueller Mandant',
  'Outside the tenants: {schema}': 'Außerhalb der Mandanten: {schema}',
  'Tenant: {schema}': 'Mandant: {schema}',
  Tenant: 'Mandant',
  'There is no tenant “{schema}”.': 'Es gibt keinen Mandanten „{schema}“.',
}
