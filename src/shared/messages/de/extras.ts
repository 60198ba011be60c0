export const EXTRAS: Record<string, string> = {
  '{rows} cannot be changed, given the values of their {owner}.':
    '{rows}: Die Werte des übergeordneten Datensatzes ({owner}) lassen keine Änderung zu.',
  'A {thing} cannot be removed here, only moved: it must belong somewhere.':
    'Ein Datensatz ({thing}) kann hier nicht entfernt, nur verschoben werden: Er braucht eine Zuordnung.',
  'Saving takes {name} from the {thing} that has it now.':
    'Beim Speichern verliert {name} die bisherige Zuordnung ({thing}).',
  'Saving takes {name} from {parent}.': 'Beim Speichern verliert {name} die Zuordnung zu {parent}.',
  'Suggested. You can change it.': 'Ein Vorschlag, der sich ändern lässt.',
  'Encrypted by the application.': 'Von der Anwendung verschlüsselt.',
  Attachment: 'Anhang',
  'now with {name}': 'derzeit bei {name}',
  '{field} is required for every {thing}.':
    '{field} ist für jeden Datensatz ({thing}) erforderlich.',
  '{name} was given to another record meanwhile. Take it off this list, or pick it again.':
    '{name} wurde inzwischen anders zugeordnet. Entfernen Sie den Eintrag aus der Liste, oder wählen Sie ihn erneut.',
  'With this type its secret would be shown.': 'Mit diesem Typ würde das Geheimnis angezeigt.',
}
