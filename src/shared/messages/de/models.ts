export const MODELS: Record<string, string> = {
  'It is deleted.': 'Der Datensatz ist gelöscht.',
  'It is not deleted.': 'Der Datensatz ist nicht gelöscht.',
  '{field} is read as an amount, so 1 in the file is stored as {stored}.':
    '{field} wird als Betrag gelesen: 1 in der Datei wird als {stored} gespeichert.',
  'Restored {name}.': '{name} wiederhergestellt.',
  Restored: 'Wiederhergestellt',
  'Open {name}, which is deleted': '{name} öffnen (gelöscht)',
  'It is kept under Deleted, where it can be restored.':
    'Der Datensatz bleibt unter „Gelöscht“ erhalten und lässt sich dort wiederherstellen.',
  'Nothing was changed. The workspace’s {option} for {label} has a mistake, or names something that your database login cannot read.':
    'Es wurde nichts geändert. {option} für {label} enthält im Arbeitsbereich einen Fehler oder nennt etwas, das Ihr Datenbankbenutzer nicht lesen darf.',
  'More than {limit} {things} depend on this. Deal with some of them first.':
    'Mehr als {limit} {things} hängen hiervon ab. Kümmern Sie sich zuerst um einen Teil davon.',
  '{thing}: {reason}': '{thing}: {reason}',
  'This {thing} is deleted. It can only be restored.':
    'Dieser Datensatz ({thing}) ist gelöscht. Er lässt sich nur wiederherstellen.',
  'A change to {things} also changes their {parent}, which your database login cannot update.':
    'Eine Änderung an {things} ändert auch den zugehörigen Datensatz ({parent}), den Ihr Datenbankbenutzer nicht ändern darf.',
  'Not deleted': 'Nicht gelöscht',
  'They are kept under Deleted, where they can be restored.':
    'Sie bleiben unter „Gelöscht“ erhalten und lassen sich dort wiederherstellen.',
  Restore: 'Wiederherstellen',
}
