export const READS: Record<string, string> = {
  'No index serves this, so it would read about {millions} million rows.':
    'Dafür gibt es keinen Index, es würden also etwa {millions} Mio. Zeilen gelesen.',
  'No index serves this, so it would read a great many rows.':
    'Dafür gibt es keinen Index, es würden also sehr viele Zeilen gelesen.',
  'This is a heavy read on production': 'Das belastet die Produktionsdatenbank stark',
  'Read them anyway': 'Trotzdem lesen',
  'not counted': 'nicht gezählt',
  'The other records were not searched. {reason}':
    'Die übrigen Datensätze wurden nicht durchsucht. {reason}',
  'Still searching the other records…': 'Die übrigen Datensätze werden noch durchsucht …',
}
