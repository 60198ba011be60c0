/** Writes, actions and the history. */
export const RECORDS: Record<string, string> = {
  '{field} needs at least one record.': '{field} braucht mindestens einen Datensatz.',
  '{subject} must have at least {limit, plural, one {# item} other {# items}}.':
    '{subject} muss mindestens {limit, plural, one {# Eintrag} other {# Einträge}} haben.',
  '{subject} can have at most {limit, plural, one {# item} other {# items}}.':
    '{subject} darf höchstens {limit, plural, one {# Eintrag} other {# Einträge}} haben.',
  'There is no {thing} with the key {shown}. It may have been deleted.':
    '{thing} mit dem Schlüssel {shown} nicht gefunden. Der Datensatz wurde vielleicht gelöscht.',
  '{label} has no order to compare by.':
    '{label} hat keine Reihenfolge, nach der sich vergleichen ließe.',
  'The filter on {label} names {day}, which is not a day.':
    'Der Filter auf {label} nennt {day}; diesen Tag gibt es nicht.',
  'No stored text holds a NUL character.': 'Kein gespeicherter Text enthält ein NUL-Zeichen.',
  'This cursor does not belong to this list and sort. Start from the first page.':
    'Dieser Cursor gehört nicht zu dieser Liste und Sortierung. Beginnen Sie auf der ersten Seite.',
  '{label} is masked, so it can only be tested for being set.':
    '{label} ist maskiert; prüfen lässt sich nur, ob ein Wert gesetzt ist.',
  '{field} is worked out outside the database, so at most {limit} records can be sorted by it. Narrow the list first.':
    '{field} wird außerhalb der Datenbank berechnet, daher lassen sich höchstens {limit} Datensätze danach sortieren. Grenzen Sie die Liste zuerst ein.',
  '{label} has no order to sort by.':
    '{label} hat keine Reihenfolge, nach der sich sortieren ließe.',
  '{subject} must be more than {limit, plural, one {# character} other {# characters}} long.':
    '{subject} muss länger als {limit} Zeichen sein.',
  '{subject} must be after {limit}.': '{subject} muss nach {limit} liegen.',
  '{subject} must be more than {limit}.': '{subject} muss größer als {limit} sein.',
  '{subject} must be at least {limit, plural, one {# character} other {# characters}} long.':
    '{subject} muss mindestens {limit} Zeichen lang sein.',
  '{subject} must be no earlier than {limit}.': '{subject} darf nicht vor {limit} liegen.',
  '{subject} must be at least {limit}.': '{subject} muss mindestens {limit} sein.',
  '{subject} must be less than {limit, plural, one {# character} other {# characters}} long.':
    '{subject} muss kürzer als {limit} Zeichen sein.',
  '{subject} must be before {limit}.': '{subject} muss vor {limit} liegen.',
  '{subject} must be less than {limit}.': '{subject} muss kleiner als {limit} sein.',
  '{subject} must be at most {limit, plural, one {# character} other {# characters}} long.':
    '{subject} darf höchstens {limit} Zeichen lang sein.',
  '{subject} must be no later than {limit}.': '{subject} darf nicht nach {limit} liegen.',
  '{subject} must be at most {limit}.': '{subject} darf höchstens {limit} sein.',
  'This breaks the rule "{name}": {expression}.':
    'Das verstößt gegen die Regel „{name}“: {expression}.',
  '{subject} must match the pattern {limit}.': '{subject} muss dem Muster {limit} entsprechen.',
  '{subject} must not be {limit}.': '{subject} darf nicht {limit} sein.',
  '{field} must be one of the records that its list offers.':
    '{field} muss einer der Datensätze sein, die die Auswahl anbietet.',
  '{subject} is not valid.': '{subject} ist ungültig.',
  '{subject} is required.': '{subject} muss ausgefüllt werden.',
  'The database did not allow this {thing} to be removed.':
    'Die Datenbank hat das Entfernen nicht zugelassen ({thing}).',
  'A chosen {thing} could not be added. It may have been deleted.':
    'Eine Auswahl ({thing}) ließ sich nicht hinzufügen. Sie wurde vielleicht gelöscht.',
  '{subject} can be at most {limit, plural, one {# character} other {# characters}} long; this is {length}.':
    '{subject} darf höchstens {limit} Zeichen lang sein; hier sind es {length}.',
  '{subject} can have at most {limit, plural, one {# decimal place} other {# decimal places}} in its seconds.':
    '{subject} darf bei den Sekunden höchstens {limit, plural, one {# Nachkommastelle} other {# Nachkommastellen}} haben.',
  '{subject} must be between {min} and {max}.': '{subject} muss zwischen {min} und {max} liegen.',
  '{subject} is too large: it can have at most {limit, plural, one {# digit} other {# digits}} before the decimal point.':
    '{subject} ist zu groß: Erlaubt sind höchstens {limit} Vorkommastellen.',
  '{subject} must be a multiple of {limit}.': '{subject} muss ein Vielfaches von {limit} sein.',
  '{subject} can have at most {limit, plural, one {# decimal place} other {# decimal places}}.':
    '{subject} darf höchstens {limit, plural, one {# Nachkommastelle} other {# Nachkommastellen}} haben.',
  'Nothing was changed: a row security rule or a trigger in the database stopped it.':
    'Nichts wurde geändert: Eine Zeilenschutzregel oder ein Trigger der Datenbank hat es verhindert.',
  'Nothing was changed: the key matches {count} records instead of one.':
    'Nichts wurde geändert: Der Schlüssel passt auf {count} Datensätze statt auf einen.',
  '{subject} is given twice.': '{subject} ist doppelt angegeben.',
  '{subject} is filled in by the database and cannot be changed.':
    '{subject} wird von der Datenbank ausgefüllt und lässt sich nicht ändern.',
  '{subject} cannot be changed by your database login.':
    '{subject} darf Ihr Datenbankbenutzer nicht ändern.',
  '{subject} cannot be set to the mask that hides it.':
    '{subject} darf nicht auf die Maske gesetzt werden, die den Wert verbirgt.',
  '{subject} can be at most {limit} bytes long.':
    '{subject} darf höchstens {limit} Bytes lang sein.',
  "The {what} that the database handed out is already taken. Ask its administrator to move the table's sequence past the existing records.":
    'Der Wert, den die Datenbank für {what} vergeben hat, ist schon belegt. Bitten Sie die Administration, die Sequenz der Tabelle hinter die vorhandenen Datensätze zu setzen.',
  'Another {thing} already has this {what}.':
    '{what} ist bereits an einen anderen Datensatz ({thing}) vergeben.',
  'Another {thing} clashes with this {what}.':
    '{what} überschneidet sich mit einem anderen Datensatz ({thing}).',
  'The table has no partition for these values. Ask the database’s administrator to add one.':
    'Die Tabelle hat keine Partition für diese Werte. Bitten Sie die Administration, eine anzulegen.',
  '{field} must be an existing {parent}; this one was not found.':
    '{field} muss auf einen vorhandenen Datensatz ({parent}) verweisen; dieser wurde nicht gefunden.',
  'This cannot be deleted while {users} depend on it.':
    'Das lässt sich nicht löschen, solange {users} davon abhängen.',
  'This cannot be changed while {users} refer to it.':
    'Das lässt sich nicht ändern, solange {users} darauf verweisen.',
  'You cannot see this record': 'Sie können diesen Datensatz nicht sehen',
  '{name} cannot be deleted': '{name} lässt sich nicht löschen',
  'Delete {thing}': '{thing} löschen',
  'Checking what depends on it…': 'Abhängigkeiten werden geprüft…',
  'Delete those records first, or move them off this {thing}.':
    'Löschen Sie zuerst diese Datensätze, oder ändern Sie ihre Zuordnung ({thing}).',
  'Nothing else depends on it.': 'Nichts anderes hängt davon ab.',
  'Copy {field}': '{field} kopieren',
  'Copy the stored value': 'Den gespeicherten Wert kopieren',
  'Open its page': 'Seite öffnen',
  'No {things}.': 'Keine {things}.',
  'Your role does not allow this for this {thing}.':
    'Ihre Rolle erlaubt das für diesen Datensatz ({thing}) nicht.',
  'With these values the {thing} would be outside what your role allows, so nothing was saved.':
    'Mit diesen Werten läge der Datensatz ({thing}) außerhalb dessen, was Ihre Rolle erlaubt. Es wurde nichts gespeichert.',
  '{subject} is read-only for your role.': '{subject} ist für Ihre Rolle schreibgeschützt.',
  '{subject} must be a record that you can see.':
    '{subject} muss ein Datensatz sein, den Sie sehen dürfen.',
  'The file is missing.': 'Die Datei fehlt.',
  '{subject} holds one file, and has one already. Replace or remove that one.':
    '{subject} fasst eine Datei und hat schon eine. Ersetzen oder entfernen Sie diese.',
  '{subject} cannot be changed while the record has files.':
    '{subject} kann nicht geändert werden, solange der Datensatz Dateien hat.',
  'This change would show you a field that your role hides, so nothing was saved.':
    'Diese Änderung würde Ihnen ein Feld zeigen, das Ihre Rolle verbirgt. Es wurde nichts gespeichert.',
  '{subject} takes files, not a value.': '{subject} nimmt Dateien an, keinen Wert.',
  'A batch can have at most {limit} records. Narrow the list first.':
    'Ein Stapel darf höchstens {limit} Datensätze haben. Grenzen Sie die Liste zuerst ein.',
  '“{label}” is possible only while it is {states}.':
    '„{label}“ ist nur im Zustand {states} möglich.',
  'It does not meet the condition of “{label}”.': 'Die Bedingung für „{label}“ ist nicht erfüllt.',
  'This action is not possible now, or not for your database login.':
    'Diese Aktion ist jetzt oder für Ihren Datenbank-Login nicht möglich.',
  'Choose a field to change.': 'Wählen Sie ein Feld, das geändert werden soll.',
  '{subject} cannot be changed in a batch.': '{subject} lässt sich nicht im Stapel ändern.',
  'Give a reason.': 'Geben Sie einen Grund an.',
  'It is now {records} instead of {expected}, so nothing was changed. Look again.':
    'Es sind jetzt {records} statt {expected}, daher wurde nichts geändert. Prüfen Sie es noch einmal.',
  'And {count} more.': 'Und {count} weitere.',
  'Nothing was changed.': 'Es wurde nichts geändert.',
  'Undo cannot take back what a function does outside Backdesk, such as sending a message or running SQL on other records.':
    'Was eine Funktion außerhalb von Backdesk tut, etwa Nachrichten senden oder SQL auf anderen Datensätzen ausführen, lässt sich nicht rückgängig machen.',
  'Undo restores the chosen records, and nothing else that this action’s SQL changes.':
    'Rückgängig stellt die gewählten Datensätze wieder her, aber nichts anderes, was das SQL dieser Aktion ändert.',
  'Undo does not bring back or take away attached files.':
    'Rückgängig bringt angehängte Dateien nicht zurück und entfernt sie nicht.',
  'Undo cannot bring back related records that your login cannot read, or more than {limit} of them.':
    'Rückgängig bringt keine verknüpften Datensätze zurück, die Ihr Login nicht lesen kann, und nicht mehr als {limit}.',
  'This runs SQL of its own, so it cannot be undone.':
    'Dies führt eigenes SQL aus und lässt sich nicht rückgängig machen.',
  'This database keeps no history, so this cannot be undone.':
    'Diese Datenbank führt keinen Verlauf, daher lässt sich das nicht rückgängig machen.',
  'You cannot create {things}, so you cannot undo this.':
    'Sie dürfen keine {things} anlegen und können das daher nicht rückgängig machen.',
  'A record can have at most {limit} comments.':
    'Ein Datensatz darf höchstens {limit} Kommentare haben.',
  'This comment is gone, or is not yours to remove.':
    'Dieser Kommentar ist nicht mehr da, oder Sie dürfen ihn nicht entfernen.',
  'The history has no entry {id} that you can see.':
    'Im Verlauf gibt es keinen Eintrag {id}, den Sie sehen dürfen.',
  '{label} have no key, so they have no history of their own.':
    '{label} haben keinen Schlüssel und daher keinen eigenen Verlauf.',
  'It has been deleted since.': 'Wurde inzwischen gelöscht.',
  '{label} has since been emptied.': '{label} wurde inzwischen geleert.',
  '{label} has since been changed to “{value}”.': '{label} wurde inzwischen zu „{value}“ geändert.',
  'It has been changed since.': 'Wurde inzwischen geändert.',
  'A record with its key exists again.': 'Es gibt wieder einen Datensatz mit diesem Schlüssel.',
  'Other records': 'Andere Datensätze',
  '{things} have come to refer to it since.': '{things} verweisen inzwischen darauf.',
  'Files have been attached to it since.': 'Inzwischen wurden Dateien angehängt.',
  'The data has changed since, so nothing was undone.':
    'Die Daten haben sich inzwischen geändert, daher wurde nichts rückgängig gemacht.',
  'A related record': 'Ein verknüpfter Datensatz',
  'This changed data that your database login cannot read, or that is no longer there, so it cannot be undone from here.':
    'Dies betraf Daten, die Ihr Datenbank-Login nicht lesen kann oder die es nicht mehr gibt. Von hier aus lässt es sich nicht rückgängig machen.',
  'Undoing this takes a permission for {label} that you do not have.':
    'Um das rückgängig zu machen, fehlt Ihnen eine Berechtigung für {label}.',
  'Nothing in this entry can be undone.': 'In diesem Eintrag lässt sich nichts rückgängig machen.',
  'This has been undone already, by entry {id}.':
    'Das wurde schon durch Eintrag {id} rückgängig gemacht.',
  'This profile writes only where the history is kept, and this database does not have it yet.':
    'Dieses Profil schreibt nur, wo ein Verlauf geführt wird, und diese Datenbank hat noch keinen.',
  'Another setting already has this name.': 'Eine andere Einstellung hat schon diesen Namen.',
  '{label} has exactly one record, so none can be added or deleted.':
    '{label} hat genau einen Datensatz; es lässt sich keiner anlegen oder löschen.',
  'A name starts with a letter, and has only letters and digits with _ . : or - between them, {limit} at most.':
    'Ein Name beginnt mit einem Buchstaben und hat nur Buchstaben und Ziffern mit _ . : oder - dazwischen, höchstens {limit}.',
  '{subject} changes only through its events.': '{subject} ändert sich nur durch seine Ereignisse.',
  'More actions': 'Weitere Aktionen',
  '{action}: done for {name}.': '{action}: erledigt für {name}.',
  'Skipped: {records}': 'Übersprungen: {records}',
  'Fields to change': 'Zu ändernde Felder',
  'Every record gets the same value. A field left blank is emptied.':
    'Jeder Datensatz erhält denselben Wert. Ein leer gelassenes Feld wird geleert.',
  'It will leave out {records}:': 'Ausgelassen werden {records}:',
  'Selected records': 'Ausgewählte Datensätze',
  'Selected: {records}': 'Ausgewählt: {records}',
  'Select all that match': 'Alle Treffer auswählen',
  'Clear the selection': 'Auswahl aufheben',
  'Select {name}': '{name} auswählen',
  'Actions for {name}': 'Aktionen für {name}',
  'Show more': 'Mehr anzeigen',
  'Optional, for the history': 'Optional, für den Verlauf',
  'Reason (optional)': 'Grund (optional)',
  became: 'wurde zu',
  created: 'angelegt',
  deleted: 'gelöscht',
  'secret, not recorded': 'geheim, nicht aufgezeichnet',
  'too large to record': 'zu groß zum Aufzeichnen',
  'Undone.': 'Rückgängig gemacht.',
  'Undo #{id}?': '#{id} rückgängig machen?',
  'and more records': 'und weitere Datensätze',
  Created: 'Angelegt',
  Edited: 'Bearbeitet',
  'Edited in a batch': 'Im Stapel bearbeitet',
  'Undid #{id}': '#{id} rückgängig gemacht',
  'Unlocked writing': 'Schreiben entsperrt',
  'Removed a comment': 'Kommentar entfernt',
  '{identity}, as {login}': '{identity}, als {login}',
  '#{id}, undone by #{other}': '#{id}, rückgängig gemacht durch #{other}',
  'Undo #{id}': '#{id} rückgängig machen',
  'Every change made through Backdesk': 'Jede Änderung über Backdesk',
  'Search the history': 'Verlauf durchsuchen',
  'Who, why, a name or a value': 'Wer, warum, ein Name oder Wert',
  Resource: 'Ressource',
  'All resources': 'Alle Ressourcen',
  'From this day': 'Ab diesem Tag',
  'Up to this day': 'Bis zu diesem Tag',
  'No entries match': 'Keine passenden Einträge',
  'Nothing has been changed yet': 'Es wurde noch nichts geändert',
  'Show earlier': 'Frühere anzeigen',
  Activity: 'Aktivität',
  'Write a comment': 'Kommentar schreiben',
  Comment: 'Kommentar',
  'Remove this comment?': 'Diesen Kommentar entfernen?',
  'You can undo this.': 'Sie können das rückgängig machen.',
  'Your database login cannot read all that this deletes, so you cannot undo it.':
    'Ihr Datenbank-Login kann nicht alles lesen, was hier gelöscht wird. Sie können es daher nicht rückgängig machen.',
  'An undo runs the workspace’s hooks for a new record again.':
    'Beim Rückgängigmachen laufen die Hooks des Workspace für neue Datensätze erneut.',
  'A trigger in the database keeps {things} from coming back as they were, so nothing was undone.':
    'Ein Trigger in der Datenbank verhindert, dass {things} unverändert zurückkommen. Es wurde nichts rückgängig gemacht.',
  'This would be a new record, and you cannot create {things}.':
    'Das wäre ein neuer Datensatz, und Sie dürfen keine {things} anlegen.',
  '{subject} is the key, which an import cannot change.':
    '{subject} ist der Schlüssel, den ein Import nicht ändern kann.',
  'Under this name its secret would be shown.': 'Unter diesem Namen würde das Geheimnis angezeigt.',
  Imported: 'Importiert',
  'Open as a list': 'Als Liste öffnen',
  'The old value of {fields} is too large to record, so undo cannot bring it back.':
    'Der alte Wert von {fields} ist zu groß für den Verlauf und lässt sich nicht zurückholen.',
  '{things} are a view, so undo can take back only what that shows.':
    '{things} sind eine Sicht; rückgängig machen lässt sich nur, was sie zeigt.',
  'A trigger in the database keeps {fields} of {things} from coming back as before.':
    'Ein Trigger der Datenbank verhindert, dass {fields} ({things}) wie zuvor zurückkommt.',
  'The database would not take these {things} back, so this cannot be undone.':
    'Die Datenbank würde diese {things} nicht wieder annehmen, daher lässt sich das nicht rückgängig machen.',
  'Backdesk cannot count what else the database changes, and undo leaves that as it is.':
    'Backdesk kann nicht zählen, was die Datenbank sonst noch ändert; das bleibt beim Rückgängigmachen, wie es ist.',
  'Undo cannot bring back {records} that the history does not hold.':
    'Nicht im Verlauf und daher nicht zurückzuholen: {records}.',
  'The database also adds {records}, which undo does not remove.':
    'Die Datenbank legt außerdem {records} an; das bleibt beim Rückgängigmachen bestehen.',
  'The database also changes {records}, which undo may not change back.':
    'Die Datenbank ändert außerdem {records}; das wird vielleicht nicht rückgängig gemacht.',
  'Before and after': 'Vorher und nachher',
  'This does more than you were shown': 'Das bewirkt mehr, als Ihnen gezeigt wurde',
  'Go ahead': 'Fortfahren',
  'Nothing has been changed yet.': 'Noch wurde nichts geändert.',
  'You will not be asked about this again while this database is open.':
    'Solange diese Datenbank geöffnet ist, werden Sie dazu nicht mehr gefragt.',
  Record: 'Datensatz',
  'Undone only in part.': 'Nur teilweise rückgängig gemacht.',
  'You cannot delete {things}, so you cannot undo this.':
    'Sie dürfen keine {things} löschen und können das daher nicht rückgängig machen.',
  'Your role will not let you undo this.':
    'Mit Ihrer Rolle können Sie das nicht rückgängig machen.',
  'Instead of deleting, the database keeps and changes {records}.':
    'Statt zu löschen, behält und ändert die Datenbank {records}.',
  '{records} had these values already.': 'Schon mit diesen Werten: {records}.',
  'The database stores {records} in {tables}.': 'Die Datenbank speichert {records} in {tables}.',
  'For {records}, the database writes something else instead.':
    'Für {records} schreibt die Datenbank stattdessen etwas anderes.',
  'Nothing was changed yet, because this does more than you were shown.':
    'Noch wurde nichts geändert, denn das bewirkt mehr, als Ihnen gezeigt wurde.',
  'An item of {subject}': 'Ein Eintrag von {subject}',
  'Logged in as {user} to PostgreSQL {version}. To try the sign-in itself, run: backdesk login':
    'Als {user} bei PostgreSQL {version} angemeldet. Um die Anmeldung selbst zu prüfen, führen Sie aus: backdesk login',
  '{reason} Run: backdesk migrate --login OWNER':
    '{reason} Führen Sie aus: backdesk migrate --login EIGENTÜMER',
  '{subject} cannot take this value.': '{subject} kann diesen Wert nicht annehmen.',
  '{subject} cannot take this value: {why}.': '{subject} kann diesen Wert nicht annehmen: {why}.',
  'Did you mean "{name}"?': 'Meinten Sie „{name}“?',
  'The filter on {label}': 'Der Filter auf {label}',
  '{subject} changes only through its events: {events}.':
    '{subject} ändert sich nur durch seine Ereignisse: {events}.',
  '{label} is no date, so it cannot be within a period.':
    '{label} ist kein Datum und kann daher in keinem Zeitraum liegen.',
  'Sum of {label}': 'Summe von {label}',
  'Average of {label}': 'Durchschnitt von {label}',
  'Minimum of {label}': 'Minimum von {label}',
  'Maximum of {label}': 'Maximum von {label}',
  'Count of {label}': 'Anzahl von {label}',
  'One save can hold at most {limit} cells. Use Import for more.':
    'Auf einmal lassen sich höchstens {limit} Zellen speichern. Nutzen Sie für mehr den Import.',
  '{label} cannot be exported.': '{label} lassen sich nicht exportieren.',
  Total: 'Gesamt',
  '{label} cannot be put in order by you.': 'Sie können {label} nicht umordnen.',
  'Some of these records share a position or have none, so they have to be numbered anew first.':
    'Einige dieser Datensätze haben dieselbe oder keine Position und müssen zuerst neu nummeriert werden.',
  'That would move more than {limit} records. Narrow the list first.':
    'Das würde mehr als {limit} Datensätze verschieben. Grenzen Sie die Liste zuerst ein.',
  'Nothing was saved. At least {count} records have problems.':
    'Nichts wurde gespeichert. Mindestens {count} Datensätze haben Fehler.',
  '{count, plural, one {Nothing was saved. # record has a problem.} other {Nothing was saved. # records have problems.}}':
    '{count, plural, one {Nichts wurde gespeichert. # Datensatz hat einen Fehler.} other {Nichts wurde gespeichert. # Datensätze haben Fehler.}}',
  'is within': 'liegt in',
  'Records cannot be grouped by {label}.': 'Datensätze lassen sich nicht nach {label} gruppieren.',
  '{label} is worked out outside the database, so it can only be sorted by on its own.':
    '{label} wird außerhalb der Datenbank berechnet, daher lässt sich nur danach allein sortieren.',
  'That makes more than {limit} groups. Narrow the list, or group by less.':
    'Das ergibt mehr als {limit} Gruppen. Grenzen Sie die Liste ein, oder gruppieren Sie gröber.',
  'Nothing was changed; try again. {reason}':
    'Es wurde nichts geändert; versuchen Sie es erneut. {reason}',
  '{thing}: It has been deleted since.': '{thing}: Wurde inzwischen gelöscht.',
}
