export const PRUNING: Record<string, string> = {
  'Values in this entry have been erased, so it cannot be undone.':
    'Werte in diesem Eintrag wurden getilgt, daher kann er nicht rückgängig gemacht werden.',
  'Removing from the history needs the latest version of Backdesk’s own tables.':
    'Um etwas aus dem Verlauf zu entfernen, wird die neueste Version von Backdesks eigenen Tabellen benötigt.',
  'Pruning stopped partway, and entry {entry} says how much it had removed. Run it again to go on. Its last step failed: {reason}':
    'Das Kürzen wurde unterbrochen. Eintrag {entry} nennt, wie viel schon entfernt war. Starten Sie es erneut, um fortzufahren. Der letzte Schritt schlug fehl: {reason}',
  'Erased old values': 'Alte Werte getilgt',
  'Pruned the history': 'Verlauf gekürzt',
  erased: 'getilgt',
  'Erase old values': 'Alte Werte tilgen',
  'The old values have been erased.': 'Die alten Werte wurden getilgt.',
  'Erase this record’s old values?': 'Die alten Werte dieses Datensatzes tilgen?',
  Erase: 'Tilgen',
  'The history holds no values of this record.':
    'Der Verlauf enthält keine Werte dieses Datensatzes.',
  '{count, plural, one {# entry loses} other {# entries lose}} this record’s values, with the input and the reasons given for it, and can no longer be undone.':
    '{count, plural, one {# Eintrag verliert die Werte dieses Datensatzes samt den Eingaben und Gründen dazu und kann} other {# Einträge verlieren die Werte dieses Datensatzes samt den Eingaben und Gründen dazu und können}} nicht mehr rückgängig gemacht werden.',
  '{count, plural, one {# comment is removed.} other {# comments are removed.}}':
    '{count, plural, one {# Kommentar wird entfernt.} other {# Kommentare werden entfernt.}}',
  'The record itself stays as it is, and so does the history of related records. The erasure is recorded, and cannot be undone.':
    'Der Datensatz selbst bleibt, wie er ist, ebenso der Verlauf zugehöriger Datensätze. Das Tilgen wird festgehalten und kann nicht rückgängig gemacht werden.',
  'The history holds no changes to this record.':
    'Der Verlauf enthält keine Änderungen an diesem Datensatz.',
  'Some of this entry has been erased or pruned from the history, so it cannot be undone.':
    'Ein Teil dieses Eintrags wurde aus dem Verlauf entfernt, daher kann er nicht rückgängig gemacht werden.',
}
