/** The German catalogue, keyed by the English text. A test keeps it complete. */
export const GERMAN: Record<string, string> = {
  '{field} needs at least one record.': '{field} braucht mindestens einen Datensatz.',
  'must have at least {limit} items': 'muss mindestens {limit} Einträge haben',
  'can have at most {limit} items': 'darf höchstens {limit} Einträge haben',
  'The workspace’s rules for this depend on a column that your login cannot read.':
    'Die Regeln des Arbeitsbereichs hängen hier von einer Spalte ab, die Sie nicht lesen dürfen.',
  'The server wants a password for {user}.': 'Der Server verlangt ein Passwort für {user}.',
  'The TLS CA file {name} holds no certificate in PEM format.':
    'Die TLS-CA-Datei {name} enthält kein Zertifikat im PEM-Format.',
  'The server at {host} does not offer TLS, which mode {mode} needs.':
    'Der Server {host} bietet kein TLS an, das der Modus {mode} braucht.',
  'The password for {user} is wrong, or there is no such user.':
    'Das Passwort für {user} ist falsch, oder es gibt diesen Benutzer nicht.',
  'The server has no database named "{database}".':
    'Der Server hat keine Datenbank namens „{database}“.',
  'It may accept only TLS connections.': 'Möglicherweise nimmt er nur TLS-Verbindungen an.',
  'The server refused the login: {message}.{advice}':
    'Der Server hat die Anmeldung abgelehnt: {message}.{advice}',
  'The host "{host}" was not found. Check its spelling, and your network or VPN.':
    'Der Host „{host}“ wurde nicht gefunden. Prüfen Sie die Schreibweise und Ihr Netzwerk oder VPN.',
  'The host {host} refused the connection on port {port}. Check the port, and that PostgreSQL is running.':
    'Der Host {host} hat die Verbindung auf Port {port} abgelehnt. Prüfen Sie den Port und ob PostgreSQL läuft.',
  'The host {host} did not answer on port {port} within {connectSeconds} seconds. Check your network or VPN.':
    'Der Host {host} hat auf Port {port} nicht binnen {connectSeconds} Sekunden geantwortet. Prüfen Sie Ihr Netzwerk oder VPN.',
  'The server\'s TLS certificate is not made out to "{host}". Connect by the name on the certificate.':
    'Das TLS-Zertifikat des Servers ist nicht auf „{host}“ ausgestellt. Verwenden Sie den Namen aus dem Zertifikat.',
  "The server's TLS certificate has expired.": 'Das TLS-Zertifikat des Servers ist abgelaufen.',
  "The server's TLS certificate is not trusted ({message}). Give the CA file that signed it.":
    'Das TLS-Zertifikat des Servers ist nicht vertrauenswürdig ({message}). Geben Sie die CA-Datei des Ausstellers an.',
  'The TLS handshake with {host} failed: {message}':
    'Der TLS-Handshake mit {host} ist fehlgeschlagen: {message}',
  'The host {host} did not answer like PostgreSQL on port {port} ({message}).':
    'Der Host {host} hat auf Port {port} nicht wie PostgreSQL geantwortet ({message}).',
  'Cancelled.': 'Abgebrochen.',
  'The connection to the database was lost. Nothing was changed; try again.':
    'Die Verbindung zur Datenbank ist abgerissen. Nichts wurde geändert; versuchen Sie es erneut.',
  'This connection is read-only, so nothing was changed.':
    'Diese Verbindung ist schreibgeschützt, daher wurde nichts geändert.',
  'Your database login is not allowed to do this. {sentence}':
    'Ihr Datenbankbenutzer darf das nicht. {sentence}',
  'The database was stopped before it finished; a query may take {statementSeconds} seconds. Try a narrower filter or another sort.':
    'Die Abfrage wurde vorzeitig beendet; sie darf {statementSeconds} Sekunden dauern. Versuchen Sie einen engeren Filter oder eine andere Sortierung.',
  'Someone else has this data locked. Try again shortly.':
    'Jemand anderes hat diese Daten gesperrt. Versuchen Sie es gleich noch einmal.',
  'This clashed with another change and was undone. Try again.':
    'Das ist mit einer anderen Änderung kollidiert und wurde zurückgenommen. Versuchen Sie es erneut.',
  '{sentence} The database has changed; refresh to read it anew.':
    '{sentence} Die Datenbank hat sich geändert; aktualisieren Sie, um sie neu einzulesen.',
  'The connection was lost at the moment of saving, so the change may or may not have been made. Check the record before you try again.':
    'Die Verbindung ist im Moment des Speicherns abgerissen. Ob die Änderung gespeichert wurde, ist ungewiss. Prüfen Sie den Datensatz, bevor Sie es erneut versuchen.',
  'No database is open. Connect to one first.':
    'Es ist keine Datenbank geöffnet. Stellen Sie zuerst eine Verbindung her.',
  'Backdesk was started read-only, so the demo cannot be reset.':
    'Backdesk wurde schreibgeschützt gestartet, daher lässt sich die Demo nicht zurücksetzen.',
  'On this computer': 'Auf diesem Computer',
  'Demo shop': 'Demo-Shop',
  'Backdesk could not start': 'Backdesk konnte nicht starten',
  '&File': '&Datei',
  Quit: 'Beenden',
  '&Edit': '&Bearbeiten',
  Undo: 'Rückgängig',
  Redo: 'Wiederholen',
  '&View': '&Ansicht',
  'Zoom in': 'Vergrößern',
  'Zoom out': 'Verkleinern',
  'Actual size': 'Originalgröße',
  'Full screen': 'Vollbild',
  '&Go': '&Gehe zu',
  '&Help': '&Hilfe',
  Cut: 'Ausschneiden',
  Copy: 'Kopieren',
  Paste: 'Einfügen',
  'Select all': 'Alles auswählen',
  'Close without saving?': 'Schließen, ohne zu speichern?',
  'The changes you made to this record will be lost.':
    'Ihre Änderungen an diesem Datensatz gehen verloren.',
  'Keep editing': 'Weiter bearbeiten',
  'Discard changes': 'Änderungen verwerfen',
  'Another profile already has this name.': 'Ein anderes Profil trägt bereits diesen Namen.',
  'There is no {thing} with the key {shown}. It may have been deleted.':
    '{thing} mit dem Schlüssel {shown} nicht gefunden. Der Datensatz wurde vielleicht gelöscht.',
  'The filter on {label} {problem}.': 'Der Filter auf {label} {problem}.',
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
  'must be more than {limit} characters long': 'muss länger als {limit} Zeichen sein',
  'must be after {limit}': 'muss nach {limit} liegen',
  'must be more than {limit}': 'muss größer als {limit} sein',
  'must be at least {limit} characters long': 'muss mindestens {limit} Zeichen lang sein',
  'must be no earlier than {limit}': 'darf nicht vor {limit} liegen',
  'must be at least {limit}': 'muss mindestens {limit} sein',
  'must be less than {limit} characters long': 'muss kürzer als {limit} Zeichen sein',
  'must be before {limit}': 'muss vor {limit} liegen',
  'must be less than {limit}': 'muss kleiner als {limit} sein',
  'must be at most {limit} characters long': 'darf höchstens {limit} Zeichen lang sein',
  'must be no later than {limit}': 'darf nicht nach {limit} liegen',
  'must be at most {limit}': 'darf höchstens {limit} sein',
  'This breaks the rule "{name}": {expression}.':
    'Das verstößt gegen die Regel „{name}“: {expression}.',
  'must be one of: {choices}': 'muss einer dieser Werte sein: {choices}',
  'must match the pattern {limit}': 'muss dem Muster {limit} entsprechen',
  'must not be {limit}': 'darf nicht {limit} sein',
  empty: 'leer',
  '{field} must be one of the records that its list offers.':
    '{field} muss einer der Datensätze sein, die die Auswahl anbietet.',
  'was changed by someone else': 'wurde von jemand anderem geändert',
  'is not valid': 'ist ungültig',
  'is required': 'muss ausgefüllt werden',
  'is read-only': 'ist schreibgeschützt',
  'The database did not allow this {thing} to be removed.':
    'Die Datenbank hat das Entfernen nicht zugelassen ({thing}).',
  'A chosen {thing} could not be added. It may have been deleted.':
    'Eine Auswahl ({thing}) ließ sich nicht hinzufügen. Sie wurde vielleicht gelöscht.',
  'can be at most {limit} characters long; this is {length}':
    'darf höchstens {limit} Zeichen lang sein; hier sind es {length}',
  'can have at most {limit} decimal places in its seconds':
    'darf bei den Sekunden höchstens {limit} Nachkommastellen haben',
  'must be between {min} and {max}': 'muss zwischen {min} und {max} liegen',
  'has an item that {problem}': 'hat einen ungültigen Eintrag: Er {problem}',
  'is too large: it can have at most {limit} digits before the decimal point':
    'ist zu groß: Erlaubt sind höchstens {limit} Vorkommastellen',
  'must be a multiple of {limit}': 'muss ein Vielfaches von {limit} sein',
  'must be a whole number': 'muss eine ganze Zahl sein',
  'can have at most {limit} decimal places': 'darf höchstens {limit} Nachkommastellen haben',
  'The workspace does not allow this for {label}.':
    'Der Arbeitsbereich erlaubt das für {label} nicht.',
  'Your database login is not allowed to do this.': 'Ihr Datenbankbenutzer darf das nicht.',
  'Nothing was changed: a row security rule or a trigger in the database stopped it.':
    'Nichts wurde geändert: Eine Zeilenschutzregel oder ein Trigger der Datenbank hat es verhindert.',
  'Nothing was changed: the key matches {count} records instead of one.':
    'Nichts wurde geändert: Der Schlüssel passt auf {count} Datensätze statt auf einen.',
  '{field} cannot be changed, given the record’s other values.':
    '{field} lässt sich bei den übrigen Werten des Datensatzes nicht ändern.',
  'is given twice': 'ist doppelt angegeben',
  'is filled in by the database and cannot be changed':
    'wird von der Datenbank ausgefüllt und lässt sich nicht ändern',
  'cannot be changed by your database login': 'darf Ihr Datenbankbenutzer nicht ändern',
  'cannot be set to the mask that hides it':
    'darf nicht auf die Maske gesetzt werden, die den Wert verbirgt',
  'can be at most {limit} bytes long': 'darf höchstens {limit} Bytes lang sein',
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
  'cannot take this value{why}': 'kann diesen Wert nicht annehmen{why}',
  '{path} cannot be read ({reason}). It has been left as it is.':
    '{path} lässt sich nicht lesen ({reason}). Die Datei blieb unverändert.',
  Other: 'Weitere',
  Main: 'Allgemein',
  '{label} cannot be shown until the workspace’s condition for them is mended.':
    '{label} lässt sich erst anzeigen, wenn die Bedingung im Arbeitsbereich korrigiert ist.',
  All: 'Alle',
  'The workspace allows no changes here.': 'Der Arbeitsbereich erlaubt hier keine Änderungen.',
  'an outside index': 'einem externen Index',
  'This is a view, so it is read-only.': 'Dies ist eine Sicht und daher schreibgeschützt.',
  'This table is read-only, because it has no primary key or unique NOT NULL key that your login can read, so one record cannot be told from another.':
    'Diese Tabelle ist schreibgeschützt: Sie hat keinen für Sie lesbaren Primärschlüssel oder eindeutigen NOT-NULL-Schlüssel, daher lassen sich ihre Datensätze nicht unterscheiden.',
  'Your database login can only read this table.':
    'Ihr Datenbankbenutzer darf diese Tabelle nur lesen.',
  'This connection is read-only.': 'Diese Verbindung ist schreibgeschützt.',
  'The workspace’s {option} function failed: {reason}':
    'Die Funktion {option} des Arbeitsbereichs ist fehlgeschlagen: {reason}',
  'Backdesk is no longer running. Start it again, and open the link it prints.':
    'Backdesk läuft nicht mehr. Starten Sie es neu und öffnen Sie den ausgegebenen Link.',
  Light: 'Hell',
  Dark: 'Dunkel',
  'Same as the system': 'Wie das System',
  'Read-only': 'Schreibgeschützt',
  Refresh: 'Aktualisieren',
  'Keyboard shortcuts': 'Tastenkürzel',
  Chosen: 'Gewählt',
  'Reset the demo…': 'Demo zurücksetzen…',
  Disconnect: 'Trennen',
  Home: 'Start',
  'Nothing to show': 'Nichts anzuzeigen',
  'This database has no tables or views that your login can read.':
    'Diese Datenbank hat keine Tabellen oder Sichten, die Sie lesen dürfen.',
  'An estimate': 'Eine Schätzung',
  'Go to a resource': 'Zu einer Ressource gehen',
  'Go to…': 'Gehe zu…',
  Area: 'Bereich',
  'Nothing by that name.': 'Nichts mit diesem Namen.',
  'Opening the database…': 'Die Datenbank wird geöffnet…',
  Resources: 'Ressourcen',
  'Go to the actions for the ticked rows': 'Zu den Aktionen für die markierten Zeilen',
  'Undo, while a notice offers it': 'Rückgängig, solange ein Hinweis es anbietet',
  'Move between the rows of a list': 'Zwischen den Zeilen einer Liste wechseln',
  'The workspace has errors. Its last good version is in use.':
    'Der Arbeitsbereich enthält Fehler. Seine letzte gültige Fassung bleibt in Gebrauch.',
  'The workspace has errors. Nothing is shown until they are mended.':
    'Der Arbeitsbereich enthält Fehler. Bis sie behoben sind, wird nichts angezeigt.',
  'Some of the workspace’s options are switched off.':
    'Einige Optionen des Arbeitsbereichs sind abgeschaltet.',
  Dismiss: 'Ausblenden',
  Tables: 'Tabellen',
  Views: 'Sichten',
  'Link tables': 'Verknüpfungstabellen',
  'Nothing here': 'Hier ist nichts',
  'This database has no table or view named “{name}” that you can read.':
    'Diese Datenbank hat keine für Sie lesbare Tabelle oder Sicht namens „{name}“.',
  Close: 'Schließen',
  Password: 'Passwort',
  'Keep it in the keychain': 'Im Schlüsselbund speichern',
  Connect: 'Verbinden',
  'Edit {name}': '{name} bearbeiten',
  'Connect to a database': 'Mit einer Datenbank verbinden',
  'Paste a URL': 'URL einfügen',
  'or fill in the details': 'oder die Angaben eintragen',
  Host: 'Host',
  Port: 'Port',
  Database: 'Datenbank',
  User: 'Benutzer',
  Unchanged: 'Unverändert',
  'Profile name': 'Profilname',
  '{database} on {host}': '{database} auf {host}',
  Test: 'Testen',
  Save: 'Speichern',
  'Save and connect': 'Speichern und verbinden',
  'Saved profiles': 'Gespeicherte Profile',
  'Remove {name}': '{name} entfernen',
  'Remove {name}?': '{name} entfernen?',
  Remove: 'Entfernen',
  'The profile is removed from this computer. The database is not touched.':
    'Das Profil wird von diesem Computer entfernt. Die Datenbank bleibt unberührt.',
  'The demo is as new.': 'Die Demo ist wie neu.',
  'Reset the demo?': 'Demo zurücksetzen?',
  Reset: 'Zurücksetzen',
  'Every change made to the demo shop will be lost.':
    'Alle Änderungen am Demo-Shop gehen verloren.',
  'Never encrypt.': 'Nie verschlüsseln.',
  'Encrypt only if the server insists.': 'Nur verschlüsseln, wenn der Server es verlangt.',
  'Encrypt if the server can.': 'Verschlüsseln, wenn der Server es kann.',
  'Always encrypt.': 'Immer verschlüsseln.',
  '{name} is not a certificate in PEM format.': '{name} ist kein Zertifikat im PEM-Format.',
  'TLS mode': 'TLS-Modus',
  'CA file': 'CA-Datei',
  None: 'Keine',
  'Remove the CA file': 'CA-Datei entfernen',
  'A back office for any PostgreSQL database.': 'Ein Backoffice für jede PostgreSQL-Datenbank.',
  'Try the demo': 'Demo ausprobieren',
  'Starting the shop. The first time takes a few seconds.':
    'Der Shop startet. Beim ersten Mal dauert das einige Sekunden.',
  'Open your own database, from its details or its URL.':
    'Öffnen Sie Ihre eigene Datenbank, über ihre Angaben oder ihre URL.',
  'The keychain is missing or locked, so the password is kept only until Backdesk closes.':
    'Der Schlüsselbund fehlt oder ist gesperrt, daher bleibt das Passwort nur erhalten, bis Backdesk beendet wird.',
  'Connected to PostgreSQL {version}, with TLS.': 'Mit PostgreSQL {version} verbunden, mit TLS.',
  'Connected to PostgreSQL {version}, without TLS.':
    'Mit PostgreSQL {version} verbunden, ohne TLS.',
  'The URL names a CA file. Choose that file below.':
    'Die URL nennt eine CA-Datei. Wählen Sie diese Datei unten aus.',
  'Not set': 'Nicht gesetzt',
  'Not set (NULL)': 'Nicht gesetzt (NULL)',
  'Empty text': 'Leerer Text',
  Bold: 'Fett',
  Italic: 'Kursiv',
  Heading: 'Überschrift',
  'Bullet list': 'Aufzählung',
  'Numbered list': 'Nummerierte Liste',
  Link: 'Link',
  'Opens in a new tab': 'Öffnet in einem neuen Tab',
  'Opens in the same tab': 'Öffnet im selben Tab',
  'no items': 'keine Einträge',
  'not set': 'nicht gesetzt',
  'Add an item': 'Eintrag hinzufügen',
  'No items': 'Keine Einträge',
  '{name} is {size}; a file can be at most {limit}.':
    '{name} ist {size} groß; erlaubt sind höchstens {limit}.',
  'Load from a file': 'Aus einer Datei laden',
  Yes: 'Ja',
  No: 'Nein',
  'Previous month': 'Voriger Monat',
  'Next month': 'Nächster Monat',
  'Previous year': 'Voriges Jahr',
  'Next year': 'Nächstes Jahr',
  'Previous decade': 'Voriges Jahrzehnt',
  'Next decade': 'Nächstes Jahrzehnt',
  'Open the calendar': 'Kalender öffnen',
  'This is not valid JSON yet.': 'Das ist noch kein gültiges JSON.',
  Hidden: 'Verborgen',
  'Hidden. Type to replace it.': 'Verborgen. Tippen Sie, um es zu ersetzen.',
  'Stored exactly as typed; Backdesk does not hash it.':
    'Wird genau wie eingegeben gespeichert; Backdesk bildet keinen Hash.',
  '… (too long to show in full)': '… (zu lang für die vollständige Anzeige)',
  'Your time: {reading}': 'Ihre Zeit: {reading}',
  and: 'und',
  or: 'oder',
  Filter: 'Filter',
  Filters: 'Aktive Filter',
  'Switch between “and” and “or”': 'Zwischen „und“ und „oder“ wechseln',
  Clear: 'Leeren',
  'Remove this filter': 'Diesen Filter entfernen',
  'Add a rule to this group': 'Dieser Gruppe eine Regel hinzufügen',
  Value: 'Wert',
  'Press Enter after each value': 'Nach jedem Wert Enter drücken',
  Field: 'Feld',
  'Choose a field': 'Feld wählen',
  'Field of {label}': 'Feld von {label}',
  'Or a field of {label}…': 'Oder ein Feld von {label}…',
  'No such field': 'Kein solches Feld',
  Fields: 'Felder',
  Related: 'Verknüpft',
  Keys: 'Schlüssel',
  Apply: 'Anwenden',
  'Give a value.': 'Geben Sie einen Wert an.',
  is: 'ist',
  'is not': 'ist nicht',
  contains: 'enthält',
  'does not contain': 'enthält nicht',
  'starts with': 'beginnt mit',
  'ends with': 'endet auf',
  'is more than': 'ist größer als',
  'is at least': 'ist mindestens',
  'is less than': 'ist kleiner als',
  'is at most': 'ist höchstens',
  'is any of': 'ist eines von',
  'is none of': 'ist keines von',
  'is not set': 'ist nicht gesetzt',
  'is filled in': 'ist ausgefüllt',
  'is blank': 'ist leer',
  'is after': 'ist nach',
  'is from': 'ist ab',
  'is before': 'ist vor',
  'is up to': 'ist bis',
  include: 'enthalten',
  'do not include': 'enthalten nicht',
  'include any of': 'enthalten eines von',
  'include none of': 'enthalten keines von',
  exist: 'sind vorhanden',
  'do not exist': 'sind nicht vorhanden',
  'is set': 'ist gesetzt',
  'Filled in automatically': 'Wird automatisch ausgefüllt',
  'Kind of {field}': 'Art von {field}',
  'Someone else changed this {thing}': 'Jemand anderes hat diesen Datensatz geändert ({thing})',
  'Nothing has been saved yet. Choose which value to keep; the other changes, yours and theirs, are all kept.':
    'Noch wurde nichts gespeichert. Wählen Sie, welcher Wert bleibt; alle übrigen Änderungen beider Seiten bleiben erhalten.',
  Theirs: 'Der andere Wert',
  Yours: 'Ihr Wert',
  'Back to the form': 'Zurück zum Formular',
  'Save these choices': 'Diese Auswahl speichern',
  'Too long to edit here.': 'Zu lang, um es hier zu bearbeiten.',
  'Use empty text': 'Leerer Text',
  'Save and add another': 'Speichern und weitere anlegen',
  Cancel: 'Abbrechen',
  'Unsaved changes': 'Ungespeicherte Änderungen',
  'This cannot be changed': 'Das lässt sich nicht ändern',
  'New {thing}': '{thing} anlegen',
  'Created {name}.': '{name} wurde angelegt.',
  'Saved {name}.': '{name} wurde gespeichert.',
  Edit: 'Bearbeiten',
  'Change {field} of {name}': '{field} von {name} ändern',
  'Leave without saving?': 'Verlassen, ohne zu speichern?',
  'Search to add…': 'Suchen und hinzufügen…',
  'Find among the linked {things}': 'Verknüpfte {things} durchsuchen',
  'and more': 'und weitere',
  'To be removed: {names}': 'Wird entfernt: {names}',
  'There are more than {limit} {things}, so edit them from the record’s page.':
    'Es gibt mehr als {limit} {things}; bearbeiten Sie sie daher von der Seite des Datensatzes aus.',
  'Move {name} up': '{name} nach oben',
  'Move {name} down': '{name} nach unten',
  '{name} will be deleted.': '{name} wird gelöscht.',
  'Keep it': 'Behalten',
  'Add {thing}': '{thing} hinzufügen',
  'Someone else changed this to “{value}”. Save again to replace that.':
    'Jemand anderes hat dies in „{value}“ geändert. Speichern Sie erneut, um das zu ersetzen.',
  Columns: 'Spalten',
  'Find a column': 'Spalte finden',
  'Use the default columns': 'Standardspalten verwenden',
  'Page size': 'Seitengröße',
  '{size} a page': '{size} je Seite',
  'Reset this list': 'Diese Liste zurücksetzen',
  'This page is now empty': 'Diese Seite ist inzwischen leer',
  'Go to the first page': 'Zur ersten Seite',
  'No {things} yet': 'Noch keine {things}',
  'No {things} match': 'Keine passenden {things}',
  'Clear the search and filters': 'Suche und Filter leeren',
  'First page': 'Erste Seite',
  'Previous page': 'Vorige Seite',
  'Next page': 'Nächste Seite',
  'Last page': 'Letzte Seite',
  'could not be counted': 'Zählung fehlgeschlagen',
  'counting…': 'wird gezählt…',
  'Count exactly': 'Genau zählen',
  Open: 'Öffnen',
  'Open {name}': '{name} öffnen',
  Scopes: 'Ausschnitte',
  'Search {things}': '{things} durchsuchen',
  'Looks in: {fields}': 'Sucht in: {fields}',
  'Clear the search': 'Suche leeren',
  Sort: 'Sortieren',
  Back: 'Zurück',
  'Loading…': 'Wird geladen…',
  'Not found': 'Nicht gefunden',
  'No connection': 'Keine Verbindung',
  'This could not be shown': 'Das ließ sich nicht anzeigen',
  'Try again': 'Erneut versuchen',
  'You cannot see this record': 'Sie können diesen Datensatz nicht sehen',
  'Deleted {name}.': '{name} wurde gelöscht.',
  '{name} cannot be deleted': '{name} lässt sich nicht löschen',
  'Delete {name}?': '{name} löschen?',
  'Delete {thing}': '{thing} löschen',
  OK: 'OK',
  'Checking what depends on it…': 'Abhängigkeiten werden geprüft…',
  'Delete those records first, or move them off this {thing}.':
    'Löschen Sie zuerst diese Datensätze, oder ändern Sie ihre Zuordnung ({thing}).',
  'Nothing else depends on it.': 'Nichts anderes hängt davon ab.',
  'This cannot be undone.': 'Das lässt sich nicht rückgängig machen.',
  'Copy {field}': '{field} kopieren',
  'Copy the stored value': 'Den gespeicherten Wert kopieren',
  'Open its page': 'Seite öffnen',
  Delete: 'Löschen',
  'No {things}.': 'Keine {things}.',
  'Type at least {count} characters': 'Geben Sie mindestens {count} Zeichen ein',
  'Nothing matches': 'Keine Treffer',
  'Searching…': 'Wird gesucht…',
  'Search…': 'Suchen…',
  Matches: 'Treffer',
  'New record': 'Neuer Datensatz',
  'Edit record': 'Datensatz bearbeiten',
  'Search this list': 'Diese Liste durchsuchen',
  'Add a filter': 'Filter hinzufügen',
  Forward: 'Vorwärts',
  'Switch between light and dark': 'Zwischen hell und dunkel wechseln',
  'A filter can have at most {limit} rules.': 'Ein Filter darf höchstens {limit} Regeln haben.',
  'The URL lists several hosts. Give one.': 'Die URL nennt mehrere Hosts. Geben Sie einen an.',
  'The URL has a % that starts no escape. Write a literal % as %25.':
    'Die URL enthält ein %, das keine Escape-Folge beginnt. Schreiben Sie ein % als %25.',
  'The port is not a number from 1 to 65535. In a password, write / as %2F.':
    'Der Port ist keine Zahl von 1 bis 65535. Schreiben Sie in einem Passwort / als %2F.',
  'sslmode must be one of {options}.': 'sslmode muss einer dieser Werte sein: {options}.',
  'Use at most 255 characters.': 'Verwenden Sie höchstens 255 Zeichen.',
  'A NUL character is not allowed.': 'Ein NUL-Zeichen ist nicht erlaubt.',
  'A port is a whole number from 1 to 65535.': 'Ein Port ist eine ganze Zahl von 1 bis 65535.',
  'Enter the host.': 'Geben Sie den Host an.',
  'Enter the name of the database.': 'Geben Sie den Namen der Datenbank an.',
  'Enter the user.': 'Geben Sie den Benutzer an.',
  'Enter a name for this profile.': 'Geben Sie diesem Profil einen Namen.',
  'cannot hold a NUL character': 'darf kein NUL-Zeichen enthalten',
  'holds half of a character, which cannot be stored':
    'enthält ein halbes Zeichen, das sich nicht speichern lässt',
  'must be a number, such as {example}': 'muss eine Zahl sein, etwa {example}',
  'must be true or false': 'muss true oder false sein',
  'must be a date, written as 2026-12-31': 'muss ein Datum sein, geschrieben als 2026-12-31',
  'must be a UUID: 32 digits and letters from a to f':
    'muss eine UUID sein: 32 Ziffern und Buchstaben von a bis f',
  'must be valid JSON': 'muss gültiges JSON sein',
  'must be \\x followed by pairs of hex digits':
    'muss aus \\x und Paaren von Hexadezimalziffern bestehen',
  'must be a date and time, written as 2026-12-31 14:30':
    'muss Datum und Uhrzeit sein, geschrieben als 2026-12-31 14:30',
  'has no time zone, so leave out "{zone}"': 'hat keine Zeitzone; lassen Sie „{zone}“ weg',
  '1 byte': '1 Byte',
  '{bytes} bytes': '{bytes} Bytes',
  'more than {records}': 'mehr als {records}',
  'about {records}': 'etwa {records}',
  'Also deletes {description}': 'Löscht auch {description}',
  'Unlinks {description}, which is kept':
    'Löst die Verknüpfung zu {description}; der Datensatz bleibt erhalten',
  'Unlinks {description}, which are kept': 'Löst Verknüpfungen; erhalten bleiben {description}',
  'Blocked by {description}': 'Dem Löschen im Weg: {description}',
  'TLS mode verify-ca needs a CA file. To trust the public authorities, use verify-full.':
    'Der TLS-Modus verify-ca braucht eine CA-Datei. Um den öffentlichen Ausstellern zu vertrauen, verwenden Sie verify-full.',
  'Encrypt, and check who signed the certificate.':
    'Verschlüsseln und den Aussteller des Zertifikats prüfen.',
  'Encrypt, and check the certificate and its host.':
    'Verschlüsseln und das Zertifikat samt Host prüfen.',
  'A small shop in a real database, on this computer.':
    'Ein kleiner Shop in einer echten Datenbank, auf diesem Computer.',
  'Read-only: have PostgreSQL refuse every change':
    'Schreibgeschützt: PostgreSQL lehnt jede Änderung ab',
  'Hex, such as \\x00ff, or a file': 'Hexadezimal, etwa \\x00ff, oder eine Datei',
  'A connection URL looks like postgres://user:password@host:5432/database.':
    'Eine Verbindungs-URL hat die Form postgres://benutzer:passwort@host:5432/datenbank.',
  'YYYY-MM-DD': 'JJJJ-MM-TT',
  'YYYY-MM-DD HH:MM': 'JJJJ-MM-TT HH:MM',
  'Restores version {version}': 'Stellt Version {version} wieder her',
  'Open the workspace to publish with --workspace.':
    'Öffnen Sie den zu veröffentlichenden Arbeitsbereich mit --workspace.',
  'Only a YAML or JSON workspace can be published: code never runs from the database.':
    'Nur ein YAML- oder JSON-Arbeitsbereich kann veröffentlicht werden: Code aus der Datenbank wird nie ausgeführt.',
  'This needs Backdesk’s own tables, which this database does not have yet.':
    'Dafür braucht es Backdesks eigene Tabellen, die diese Datenbank noch nicht hat.',
  'Nothing was changed: {reason}': 'Es wurde nichts geändert: {reason}',
  'The login {user} may not create or change Backdesk’s tables. Use the database’s owner or a superuser.':
    'Der Login {user} darf Backdesks Tabellen weder anlegen noch ändern. Verwenden Sie den Eigentümer der Datenbank oder einen Superuser.',
  'The login {user} may not change Backdesk’s tables. Use their owner, {owner}, or a superuser.':
    'Der Login {user} darf Backdesks Tabellen nicht ändern. Verwenden Sie deren Eigentümer {owner} oder einen Superuser.',
  'The provider did not send the claim “{claim}”.':
    'Der Anbieter hat den Claim „{claim}“ nicht gesendet.',
  'Your user record could not be stored. {reason}':
    'Ihr Benutzereintrag konnte nicht gespeichert werden. {reason}',
  'You are in too many groups for the provider to list, so your roles cannot be read. Your administrator can send only the application’s groups, or use app roles.':
    'Sie sind in so vielen Gruppen, dass der Anbieter sie nicht aufzählt; Ihre Rollen sind daher nicht lesbar. Ihre Administration kann nur die Gruppen der Anwendung senden oder App-Rollen verwenden.',
  'The profile reads roles from the access token, but that is not a JWT.':
    'Das Profil liest Rollen aus dem Zugriffstoken, doch dieses ist kein JWT.',
  'Signing in needs port {port}, which another program is using.':
    'Die Anmeldung braucht Port {port}, den ein anderes Programm belegt.',
  'The sign-in was not finished in time. Try again.':
    'Die Anmeldung wurde nicht rechtzeitig abgeschlossen. Versuchen Sie es erneut.',
  'This is not the sign-in that Backdesk is waiting for.':
    'Dies ist nicht die Anmeldung, auf die Backdesk wartet.',
  'You can close this tab and return to Backdesk.':
    'Sie können diesen Tab schließen und zu Backdesk zurückkehren.',
  'The sign-in provider at {host} cannot be reached ({reason}).':
    'Der Anmeldeanbieter unter {host} ist nicht erreichbar ({reason}).',
  'The provider’s answer was refused: {reason}.':
    'Die Antwort des Anbieters wurde abgelehnt: {reason}.',
  'The provider names an endpoint that does not use https.':
    'Der Anbieter nennt einen Endpunkt, der kein https verwendet.',
  'You do not have access to this back office. Ask your administrator.':
    'Sie haben keinen Zugang zu diesem Backoffice. Wenden Sie sich an Ihre Administration.',
  'Your session has ended. Sign in again.': 'Ihre Sitzung ist beendet. Melden Sie sich erneut an.',
  'Sign in to continue.': 'Melden Sie sich an, um fortzufahren.',
  'This login has not been given Backdesk’s table of users, which signing in needs.':
    'Dieser Login hat keinen Zugriff auf Backdesks Benutzertabelle, die die Anmeldung braucht.',
  'Signing in needs Backdesk’s own tables, which this database does not have yet.':
    'Die Anmeldung braucht Backdesks eigene Tabellen, die diese Datenbank noch nicht hat.',
  'The server does not accept the client certificate for {user}.':
    'Der Server akzeptiert das Client-Zertifikat für {user} nicht.',
  'The server did not accept the token as the password for {user}.':
    'Der Server hat das Token nicht als Passwort für {user} akzeptiert.',
  'Only an administrator, logged in as the database’s owner or a superuser, can do this.':
    'Das kann nur ein Administrator, der als Eigentümer der Datenbank oder als Superuser verbunden ist.',
  'The workspace has no roles.': 'Der Arbeitsbereich hat keine Rollen.',
  'This profile has a sign-in, so name a privileged database login to do this with.':
    'Dieses Profil hat eine Anmeldung. Geben Sie dafür einen privilegierten Datenbank-Login an.',
  '“{name}” is managed by your organisation, so it cannot be changed.':
    '„{name}“ wird von Ihrer Organisation verwaltet und kann nicht geändert werden.',
  'Backdesk is locked. Sign in to carry on where you left off.':
    'Backdesk ist gesperrt. Melden Sie sich an, um dort weiterzumachen, wo Sie waren.',
  'This database has a published workspace with roles, so only an administrator can use another.':
    'Diese Datenbank hat einen veröffentlichten Arbeitsbereich mit Rollen; einen anderen kann nur ein Administrator verwenden.',
  'This profile does not let you unlock writing.':
    'Dieses Profil erlaubt Ihnen nicht, das Schreiben freizugeben.',
  'Your role can only read this.': 'Ihre Rolle darf dies nur lesen.',
  'You do not hold the role “{role}”, so you cannot preview it.':
    'Sie haben die Rolle „{role}“ nicht und können sie daher nicht als Vorschau sehen.',
  'The workspace has no role “{role}”. Its roles: {names}.':
    'Der Arbeitsbereich hat keine Rolle „{role}“. Seine Rollen: {names}.',
  Users: 'Benutzer',
  'Everyone who has signed in. Roles come from the provider.':
    'Alle, die sich angemeldet haben. Die Rollen kommen vom Anbieter.',
  'You cannot disable yourself.': 'Sie können sich nicht selbst deaktivieren.',
  'it printed nothing': 'es hat nichts ausgegeben',
  'there is no such program': 'dieses Programm gibt es nicht',
  'it took too long': 'es hat zu lange gedauert',
  'The password command {program} failed: {reason}':
    'Der Passwortbefehl {program} ist fehlgeschlagen: {reason}',
  'profiles of your own': 'eigene Profile',
  'connecting by URL': 'Verbindungen per URL',
  'workspaces of your own': 'eigene Arbeitsbereiche',
  'the demo': 'die Demo',
  'Your organisation does not allow {thing} on this computer.':
    'Ihre Organisation erlaubt {thing} auf diesem Computer nicht.',
  'This profile has settings that only its file can change.':
    'Dieses Profil hat Einstellungen, die sich nur in seiner Datei ändern lassen.',
  'The SSH server {server} cannot reach {host} on port {port} ({reason}).':
    'Der SSH-Server {server} erreicht {host} auf Port {port} nicht ({reason}).',
  'The SSH tunnel needs a keyFile, or an SSH agent that is running.':
    'Der SSH-Tunnel braucht ein keyFile oder einen laufenden SSH-Agenten.',
  'The SSH key {file} cannot be read ({reason}).':
    'Der SSH-Schlüssel {file} kann nicht gelesen werden ({reason}).',
  'The SSH server {host} presented the key {fingerprint}, which is not the expected one. Nothing was sent to it.':
    'Der SSH-Server {host} hat den Schlüssel {fingerprint} vorgelegt, nicht den erwarteten. Es wurde nichts an ihn gesendet.',
  'The SSH server {host} is not known. If {fingerprint} is its key, add that to the profile’s hostKeys.':
    'Der SSH-Server {host} ist unbekannt. Wenn {fingerprint} sein Schlüssel ist, tragen Sie ihn in hostKeys des Profils ein.',
  'The SSH key {file} has a passphrase. Add it to your SSH agent, and leave keyFile out.':
    'Der SSH-Schlüssel {file} hat eine Passphrase. Fügen Sie ihn Ihrem SSH-Agenten hinzu und lassen Sie keyFile weg.',
  'The SSH server {host} did not accept the key for {user}.':
    'Der SSH-Server {host} hat den Schlüssel für {user} nicht akzeptiert.',
  'The SSH tunnel through {host} could not be opened: {reason}':
    'Der SSH-Tunnel über {host} konnte nicht geöffnet werden: {reason}',
  'Your role does not allow this for {label}.': 'Ihre Rolle erlaubt das für {label} nicht.',
  'Your role does not allow this for this {thing}.':
    'Ihre Rolle erlaubt das für diesen Datensatz ({thing}) nicht.',
  'With these values the {thing} would be outside what your role allows, so nothing was saved.':
    'Mit diesen Werten läge der Datensatz ({thing}) außerhalb dessen, was Ihre Rolle erlaubt. Es wurde nichts gespeichert.',
  'is read-only for your role': 'ist für Ihre Rolle schreibgeschützt',
  'must be a record that you can see': 'muss ein Datensatz sein, den Sie sehen dürfen',
  'Installed, and an upgrade is ready.': 'Installiert; eine Aktualisierung steht bereit.',
  'Installed and up to date.': 'Installiert und aktuell.',
  'Installed by a newer Backdesk. This one uses the part that it knows.':
    'Von einem neueren Backdesk installiert. Dieses verwendet den Teil, den es kennt.',
  Administration: 'Verwaltung',
  'Backdesk’s tables': 'Backdesks Tabellen',
  'Set up': 'Einrichten',
  'Set up Backdesk’s tables': 'Backdesks Tabellen einrichten',
  'They go into a schema of their own, backdesk. Enter the database’s owner or a superuser; the password is used once and not kept.':
    'Sie kommen in ein eigenes Schema, backdesk. Geben Sie den Eigentümer der Datenbank oder einen Superuser an; das Passwort wird einmal verwendet und nicht gespeichert.',
  'Policy in PostgreSQL': 'Richtlinie in PostgreSQL',
  'Roles bind Backdesk. To bind a personal login in psql too, run the policy’s SQL.':
    'Rollen binden Backdesk. Damit sie einen persönlichen Login auch in psql binden, führen Sie das SQL der Richtlinie aus.',
  'Check the logins': 'Logins prüfen',
  'Show the SQL': 'SQL anzeigen',
  'No more than their roles allow: {logins}.': 'Nicht mehr, als ihre Rollen erlauben: {logins}.',
  'No login other than an administrator holds a role, so there was nothing to check.':
    'Außer Administratoren hat kein Login eine Rolle; es gab nichts zu prüfen.',
  Copied: 'Kopiert',
  'Version {version} is published.': 'Version {version} ist veröffentlicht.',
  'Published workspace': 'Veröffentlichter Arbeitsbereich',
  'Every desk with no workspace of its own uses the latest version. To publish a YAML file, open it with --workspace.':
    'Jeder Arbeitsplatz ohne eigenen Arbeitsbereich verwendet die neueste Version. Um eine YAML-Datei zu veröffentlichen, öffnen Sie sie mit --workspace.',
  'Publish {file}…': '{file} veröffentlichen…',
  'Version {version}': 'Version {version}',
  'Restore…': 'Wiederherstellen…',
  'Publish to every desk?': 'Für alle Arbeitsplätze veröffentlichen?',
  Publish: 'Veröffentlichen',
  'What changed': 'Was sich geändert hat',
  'You have no role that lets you see anything here. Ask your administrator.':
    'Sie haben keine Rolle, mit der Sie hier etwas sehen dürfen. Wenden Sie sich an Ihre Administration.',
  'Writing is unlocked until {time}': 'Schreiben ist bis {time} freigegeben',
  'Lock now': 'Jetzt sperren',
  'Unlock writing…': 'Schreiben freigeben…',
  'Viewing as {role}': 'Ansicht als {role}',
  'End the preview': 'Vorschau beenden',
  'Unlock writing to production': 'Schreiben in der Produktion freigeben',
  Reason: 'Grund',
  'It is recorded in the database’s history, with your name.':
    'Er wird mit Ihrem Namen im Verlauf der Datenbank festgehalten.',
  'Unlock for {minutes} min': 'Für {minutes} Min. freigeben',
  Production: 'Produktion',
  Staging: 'Staging',
  Testing: 'Test',
  Development: 'Entwicklung',
  'Set them up…': 'Einrichten…',
  Environment: 'Umgebung',
  'Production opens read-only.': 'Die Produktion wird schreibgeschützt geöffnet.',
  Managed: 'Verwaltet',
  'All profiles': 'Alle Profile',
  'For a client certificate, add the profile with “backdesk profiles add”.':
    'Für ein Client-Zertifikat legen Sie das Profil mit „backdesk profiles add“ an.',
  'You are not allowed to do this.': 'Das dürfen Sie nicht.',
  'No role': 'Keine Rolle',
  'Full access': 'Voller Zugriff',
  'This sign-in is not kept in a keychain, so it ends when Backdesk closes.':
    'Diese Anmeldung liegt in keinem Schlüsselbund und endet, wenn Backdesk geschlossen wird.',
  'View as {role}': 'Ansicht als {role}',
  Lock: 'Sperren',
  'Sign out': 'Abmelden',
  'Finish signing in with your browser.': 'Schließen Sie die Anmeldung im Browser ab.',
  'Open the sign-in page': 'Anmeldeseite öffnen',
  'Sign in with {provider}': 'Anmelden mit {provider}',
  'Use at most {limit} characters.': 'Verwenden Sie höchstens {limit} Zeichen.',
  'Say why you need to write.': 'Geben Sie an, warum Sie schreiben müssen.',
  'May affect {description} that you cannot see':
    'Kann {description} betreffen, die Sie nicht sehen dürfen',
  Inspector: 'Inspektor',
  'Active Storage’s service “{name}” is not set up here. Name it under “storage” in the profile.':
    'Der Active-Storage-Dienst „{name}“ ist hier nicht eingerichtet. Tragen Sie ihn im Profil unter „storage“ ein.',
  'This file’s key leads outside its storage, so it is not used.':
    'Der Schlüssel dieser Datei führt aus ihrem Speicher hinaus und wird daher nicht verwendet.',
  'The storage folder {root} cannot be reached.': 'Der Speicherordner {root} ist nicht erreichbar.',
  '{name} could not be stored: {reason}': '{name} konnte nicht gespeichert werden: {reason}',
  'Backdesk does not open this kind of file. Save it instead.':
    'Backdesk öffnet diese Art von Datei nicht. Speichern Sie sie stattdessen.',
  'The storage service {name} failed: {reason}':
    'Der Speicherdienst {name} ist fehlgeschlagen: {reason}',
  'there are no credentials for it': 'es gibt keine Zugangsdaten dafür',
  'Too many files are waiting to be saved.': 'Zu viele Dateien warten auf das Speichern.',
  '{name} could not be read in: {reason}': '{name} konnte nicht eingelesen werden: {reason}',
  '{name} has not arrived whole.': '{name} ist nicht vollständig angekommen.',
  'The upload was cancelled.': 'Das Hochladen wurde abgebrochen.',
  'A chart can cover at most {limit} years.': 'Ein Diagramm kann höchstens {limit} Jahre umfassen.',
  'This widget is no longer there.': 'Dieses Element gibt es nicht mehr.',
  'This connection is read-only. A profile can be migrated by naming a privileged login.':
    'Diese Verbindung ist schreibgeschützt. Ein Profil lässt sich mit einem privilegierten Login migrieren.',
  'There is no display to open it on. Save it instead.':
    'Es gibt keinen Bildschirm, auf dem sie geöffnet werden könnte. Speichern Sie sie stattdessen.',
  'Only a query has a plan.': 'Nur eine Abfrage hat einen Plan.',
  'This statement is no longer kept. Refresh the page.':
    'Diese Anweisung wird nicht mehr vorgehalten. Aktualisieren Sie die Seite.',
  'The file is missing.': 'Die Datei fehlt.',
  'holds one file, and has one already. Replace or remove that one':
    'fasst eine Datei und hat schon eine. Ersetzen oder entfernen Sie diese',
  'cannot be changed while the record has files':
    'kann nicht geändert werden, solange der Datensatz Dateien hat',
  'This change would show you a field that your role hides, so nothing was saved.':
    'Diese Änderung würde Ihnen ein Feld zeigen, das Ihre Rolle verbirgt. Es wurde nichts gespeichert.',
  'takes files, not a value': 'nimmt Dateien an, keinen Wert',
  'This list cannot be saved as a view: it names something that is not there, or is too large.':
    'Diese Liste lässt sich nicht als Ansicht speichern: Sie nennt etwas, das es nicht gibt, oder ist zu groß.',
  'Only whoever shared this view can change it.':
    'Nur wer diese Ansicht geteilt hat, kann sie ändern.',
  'New {things}': 'Neue {things}',
  'Latest {things}': 'Neueste {things}',
  'It changes what these logins can do, since they hold a role: {logins}.':
    'Es ändert, was diese Logins dürfen, da sie eine Rolle haben: {logins}.',
  'The file could not be transferred.': 'Die Datei konnte nicht übertragen werden.',
  'The database is still working.': 'Die Datenbank arbeitet noch.',
  'Stop the query': 'Abfrage abbrechen',
  'Show as a chart': 'Als Diagramm zeigen',
  'Show the figures': 'Zahlen zeigen',
  'There is no page named “{name}” that you can open.':
    'Es gibt keine Seite namens „{name}“, die Sie öffnen dürfen.',
  'against {value} the period before': 'gegenüber {value} im Zeitraum davor',
  'Last 7 days': 'Letzte 7 Tage',
  'Last 30 days': 'Letzte 30 Tage',
  'Last 90 days': 'Letzte 90 Tage',
  'Last 12 months': 'Letzte 12 Monate',
  'This month': 'Dieser Monat',
  'This year': 'Dieses Jahr',
  Period: 'Zeitraum',
  'Chosen days': 'Gewählte Tage',
  'That is a lot of records': 'Das sind sehr viele Datensätze',
  'Count them anyway': 'Trotzdem zählen',
  'Home reads at most {limit} by itself.': 'Die Startseite liest von sich aus höchstens {limit}.',
  'Only the first {limit} rows are shown.': 'Nur die ersten {limit} Zeilen werden gezeigt.',
  'See all': 'Alle zeigen',
  'Preview {name}': 'Vorschau von {name}',
  'This field holds one file. Replace or remove the one that it has.':
    'Dieses Feld fasst eine Datei. Ersetzen oder entfernen Sie die vorhandene.',
  'Replace {name}': '{name} ersetzen',
  'Add files': 'Dateien hinzufügen',
  'Add a file': 'Datei hinzufügen',
  'or drop or paste': 'oder ablegen, einfügen',
  Uploading: 'Wird hochgeladen',
  'Cancel the upload': 'Hochladen abbrechen',
  'Previous file': 'Vorige Datei',
  'Next file': 'Nächste Datei',
  'Open in its application': 'Im zugehörigen Programm öffnen',
  'Save a copy…': 'Kopie speichern…',
  'Page {number} of {count}': 'Seite {number} von {count}',
  'There is no preview of this file.': 'Für diese Datei gibt es keine Vorschau.',
  'This is only the start of the file.': 'Dies ist nur der Anfang der Datei.',
  'This field holds one file.': 'Dieses Feld fasst eine Datei.',
  'Follow this link': 'Diesem Link folgen',
  'Go to': 'Gehe zu',
  Actions: 'Aktionen',
  'Search records, pages and actions': 'Datensätze, Seiten und Aktionen suchen',
  Shared: 'Geteilt',
  'Save this list as a view…': 'Diese Liste als Ansicht speichern…',
  'Save as a view': 'Als Ansicht speichern',
  Name: 'Name',
  'Pin it to the menu': 'Im Menü anheften',
  'Share it with everyone who can see this list': 'Mit allen teilen, die diese Liste sehen dürfen',
  'Take over the filters, sort and columns now on screen':
    'Die jetzt gezeigten Filter, Sortierung und Spalten übernehmen',
  'This link is for {name}. It will be followed when you open that.':
    'Dieser Link gehört zu {name}. Er wird geöffnet, sobald Sie diese Verbindung öffnen.',
  'The link is copied.': 'Der Link ist kopiert.',
  'A file is still being uploaded. Wait for it, or cancel it.':
    'Eine Datei wird noch hochgeladen. Warten Sie darauf oder brechen Sie es ab.',
  'Raw record': 'Rohdaten',
  'Close the inspector': 'Inspektor schließen',
  'Copy as JSON': 'Als JSON kopieren',
  'Copy as INSERT': 'Als INSERT kopieren',
  'Left out': 'Ausgelassen',
  'Records that refer to it': 'Datensätze, die darauf verweisen',
  'This page has run no SQL': 'Diese Seite hat kein SQL ausgeführt',
  'Running…': 'Läuft…',
  'Rows: {rows}': 'Zeilen: {rows}',
  Explain: 'Erklären',
  'This goes through {table}, about {size} rows, one by one.':
    'Dies geht {table} mit etwa {size} Zeilen einzeln durch.',
  'This index may help:': 'Dieser Index könnte helfen:',
  'Search everything': 'Alles durchsuchen',
  'Copy a link to this page': 'Link zu dieser Seite kopieren',
  'A day is written as 2026-12-31.': 'Ein Tag wird als 2026-12-31 geschrieben.',
  'The range must not end before it starts.': 'Der Zeitraum darf nicht vor seinem Beginn enden.',
  '{name} is {type}, and this field takes only {types}.':
    '{name} ist {type}; dieses Feld nimmt nur {types} an.',
  'This is not a link to a page in Backdesk.': 'Dies ist kein Link zu einer Seite in Backdesk.',
  'Enter a name.': 'Geben Sie einen Namen ein.',
  '{period} (part)': '{period} (teilweise)',
  'Not searched': 'Nicht durchsucht',
  'Really delete': 'Wirklich löschen',
  NULL: 'NULL',
  'Its file is deleted with it.': 'Die zugehörige Datei wird mit gelöscht.',
  'Its {count} files are deleted with it.': 'Die {count} zugehörigen Dateien werden mit gelöscht.',
  'A batch can have at most {limit} records. Narrow the list first.':
    'Ein Stapel darf höchstens {limit} Datensätze haben. Grenzen Sie die Liste zuerst ein.',
  '“{label}” is possible only while it is {states}.':
    '„{label}“ ist nur im Zustand {states} möglich.',
  'It does not meet the condition of “{label}”.': 'Die Bedingung für „{label}“ ist nicht erfüllt.',
  'This action is not possible now, or not for your database login.':
    'Diese Aktion ist jetzt oder für Ihren Datenbank-Login nicht möglich.',
  'Choose a field to change.': 'Wählen Sie ein Feld, das geändert werden soll.',
  'cannot be changed in a batch': 'lässt sich nicht im Stapel ändern',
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
  'The old value of {fields} is not recorded, so undo cannot bring it back.':
    'Der alte Wert von {fields} wird nicht aufgezeichnet und lässt sich nicht wiederherstellen.',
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
  '{name} is not a setting of {label}.': '{name} ist keine Einstellung von {label}.',
  'changes only through its events': 'ändert sich nur durch seine Ereignisse',
  '{label} has no record yet, and this connection is read-only.':
    '{label} hat noch keinen Datensatz, und diese Verbindung ist schreibgeschützt.',
  'A page can have at most {limit} settings.':
    'Eine Seite darf höchstens {limit} Einstellungen haben.',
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
  History: 'Verlauf',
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
  Deleted: 'Gelöscht',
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
  'Nothing has been changed here through Backdesk yet.':
    'Hier wurde über Backdesk noch nichts geändert.',
  'Write a comment': 'Kommentar schreiben',
  Comment: 'Kommentar',
  'Remove this comment?': 'Diesen Kommentar entfernen?',
  Layout: 'Ansicht',
  List: 'Liste',
  Board: 'Board',
  'Select this page': 'Diese Seite auswählen',
  Progress: 'Fortschritt',
  '{done} of {total}': '{done} von {total}',
  '{done} so far': 'Bisher {done}',
  'There is nothing to fill in. Saving creates the record.':
    'Es gibt nichts auszufüllen. Speichern legt den Datensatz an.',
  'The database of this page has been closed, so nothing was done. Reload the page.':
    'Die Datenbank dieser Seite wurde geschlossen, daher wurde nichts getan. Laden Sie die Seite neu.',
  'You can undo this.': 'Sie können das rückgängig machen.',
  Text: 'Text',
  'Long text': 'Langer Text',
  'Whole number': 'Ganze Zahl',
  Number: 'Zahl',
  'Yes or no': 'Ja oder nein',
  JSON: 'JSON',
  'Add a setting': 'Einstellung hinzufügen',
  Type: 'Typ',
  'The application will no longer find this setting.':
    'Die Anwendung findet diese Einstellung dann nicht mehr.',
  'What is stored does not fit this setting: {value}':
    'Der gespeicherte Wert passt nicht zu dieser Einstellung: {value}',
  'No settings yet': 'Noch keine Einstellungen',
  'Write something first.': 'Schreiben Sie zuerst etwas.',
  '{label} is masked, so it cannot be exported.':
    '{label} ist maskiert und kann deshalb nicht exportiert werden.',
  'Choose at least one column.': 'Wählen Sie mindestens eine Spalte.',
  '{encoding} has no “{character}”. Export as UTF-8 instead.':
    '{encoding} enthält kein „{character}“. Exportieren Sie stattdessen als UTF-8.',
  'A sheet holds at most {limit} rows. Narrow the list, or export it as CSV.':
    'Ein Blatt fasst höchstens {limit} Zeilen. Grenzen Sie die Liste ein oder exportieren Sie sie als CSV.',
  'A value of {label} is longer than the {limit} characters that a cell holds. Leave that column out, or export as CSV.':
    'Ein Wert von {label} ist länger als die {limit} Zeichen, die eine Zelle fasst. Lassen Sie die Spalte weg oder exportieren Sie als CSV.',
  'Your database login cannot read all that this deletes, so you cannot undo it.':
    'Ihr Datenbank-Login kann nicht alles lesen, was hier gelöscht wird. Sie können es daher nicht rückgängig machen.',
  'An undo runs the workspace’s hooks for a new record again.':
    'Beim Rückgängigmachen laufen die Hooks des Workspace für neue Datensätze erneut.',
  'A trigger in the database keeps {things} from coming back as they were, so nothing was undone.':
    'Ein Trigger in der Datenbank verhindert, dass {things} unverändert zurückkommen. Es wurde nichts rückgängig gemacht.',
  'This import needs {name} of a parent record. Start it from that record’s list.':
    'Dieser Import braucht {name} eines übergeordneten Datensatzes. Starten Sie ihn aus dessen Liste.',
  'This would be a new record, and you cannot create {things}.':
    'Das wäre ein neuer Datensatz, und Sie dürfen keine {things} anlegen.',
  'It is read as {encoding}, which gives “{example}”.':
    'Sie wird als {encoding} gelesen; das ergibt „{example}“.',
  'The file is not UTF-8 (line {line}), and its text does not settle the encoding.':
    'Die Datei ist kein UTF-8 (Zeile {line}), und ihr Text verrät die Kodierung nicht.',
  'A quote inside a quoted value must be doubled.':
    'Ein Anführungszeichen in einem Wert mit Anführungszeichen muss verdoppelt sein.',
  'A quote on line {line} is never closed.':
    'Ein Anführungszeichen in Zeile {line} wird nie geschlossen.',
  'Its lines end in {ends}.': 'Ihre Zeilen enden mit {ends}.',
  'Line {line} has more than {limit} characters, which is the limit.':
    'Zeile {line} überschreitet die Grenze von {limit} Zeichen.',
  'Line {line} is nested more than {limit} deep, which is the limit.':
    'Zeile {line} überschreitet die Grenze von {limit} Ebenen.',
  'The file has more than {limit} columns, which is the limit.':
    'Die Datei überschreitet die Grenze von {limit} Spalten.',
  'The file is empty.': 'Die Datei ist leer.',
  'Line {line} is empty, so it cannot be the header.':
    'Zeile {line} ist leer und kann nicht die Kopfzeile sein.',
  'This row has a value that no header stands over. A separator inside a value needs quotes around it.':
    'Diese Zeile hat einen Wert ohne Überschrift. Ein Trennzeichen in einem Wert braucht Anführungszeichen.',
  'The file ends in the middle of this row. It may have been cut off.':
    'Die Datei endet mitten in dieser Zeile. Vielleicht wurde sie abgeschnitten.',
  'The lines above line {line} are taken for a title.':
    'Die Zeilen über Zeile {line} gelten als Titel.',
  'The file has no records in “{name}”.': 'Die Datei hat in „{name}“ keine Datensätze.',
  'The file has several lists of records.': 'Die Datei enthält mehrere Listen von Datensätzen.',
  'The file ends in the middle, after line {line}. It may have been cut off.':
    'Die Datei endet mittendrin, nach Zeile {line}. Vielleicht ist sie abgeschnitten.',
  'The file starts with a comment or a code fence, which JSON does not allow.':
    'Die Datei beginnt mit einem Kommentar oder einem Codeblock, was JSON nicht erlaubt.',
  'The file is not valid JSON on line {line}.': 'Die Datei ist in Zeile {line} kein gültiges JSON.',
  'This record is not valid JSON ({reason}).':
    'Dieser Datensatz ist kein gültiges JSON ({reason}).',
  'A record must be a JSON object.': 'Ein Datensatz muss ein JSON-Objekt sein.',
  'This record has “{name}” twice.': 'Dieser Datensatz enthält „{name}“ zweimal.',
  'Say which of the ZIP’s files to import.':
    'Geben Sie an, welche Datei aus dem ZIP importiert werden soll.',
  '{name} is not an XLSX workbook.': '{name} ist keine XLSX-Arbeitsmappe.',
  '{name} is an older or another kind of office file, or has a password. Save it as XLSX or CSV.':
    '{name} ist eine ältere oder andere Office-Datei oder hat ein Passwort. Speichern Sie sie als XLSX oder CSV.',
  'The file is not valid {encoding}. Choose another encoding.':
    'Die Datei ist kein gültiges {encoding}. Wählen Sie eine andere Kodierung.',
  'There is no encoding “{name}”.': 'Es gibt keine Kodierung „{name}“.',
  'The file is UTF-8, except on line {line}. Mend that line, or choose an encoding.':
    'Die Datei ist UTF-8, außer in Zeile {line}. Korrigieren Sie die Zeile oder wählen Sie eine Kodierung.',
  '{name} is not a CSV, XLSX, JSON, XML or ZIP file.':
    '{name} ist keine CSV-, XLSX-, JSON-, XML- oder ZIP-Datei.',
  'The workbook’s texts take more than {limit}, which is the limit. Save it as CSV.':
    'Die Texte der Arbeitsmappe überschreiten die Grenze von {limit}. Speichern Sie sie als CSV.',
  'The workbook has no sheet “{name}”.': 'Die Arbeitsmappe hat kein Blatt „{name}“.',
  'The workbook has several sheets with data.': 'Die Arbeitsmappe hat mehrere Blätter mit Daten.',
  'The sheet has more than {limit} merged cells, which is the limit.':
    'Das Blatt hat mehr als {limit} verbundene Zellen; das ist die Grenze.',
  'a formula that has not been calculated': 'eine noch nicht berechnete Formel',
  'The file is not valid XML on line {line}: {reason}':
    'Die Datei ist in Zeile {line} kein gültiges XML: {reason}',
  'The file declares XML entities of its own, which are not expanded.':
    'Die Datei deklariert eigene XML-Entitäten; diese werden nicht aufgelöst.',
  'Several elements of the file repeat.': 'In der Datei wiederholen sich mehrere Elemente.',
  'text mixed with elements': 'Text, gemischt mit Elementen',
  'a wrong checksum': 'falsche Prüfsumme',
  '{name} is damaged or cut off ({reason}).':
    '{name} ist beschädigt oder abgeschnitten ({reason}).',
  '{name} is protected by a password. Unpack it first.':
    '{name} ist durch ein Passwort geschützt. Entpacken Sie die Datei zuerst.',
  '{name} unpacks to {size}. The limit is {limit}, and {ratio} times the packed size.':
    '{name} ist entpackt {size} groß. Die Grenze ist {limit} und das {ratio}-Fache der gepackten Größe.',
  '{name} holds more than {limit} files, which is the limit.':
    '{name} überschreitet die Grenze von {limit} Dateien.',
  'decimal comma': 'Dezimalkomma',
  'decimal point': 'Dezimalpunkt',
  'day first': 'Tag zuerst',
  'month first': 'Monat zuerst',
  'year first': 'Jahr zuerst',
  'years up to {year}': 'Jahre bis {year}',
  'times in {zone}': 'Zeiten in {zone}',
  'times in the server’s zone': 'Zeiten in der Zone des Servers',
  'stored as UTC': 'gespeichert als UTC',
  'is the key, which an import cannot change':
    'ist der Schlüssel, den ein Import nicht ändern kann',
  '{field} “{text}” matches several {things}.': '{field} „{text}“ passt auf mehrere {things}.',
  '{field} “{text}” matches none of the {things}.':
    '{field} „{text}“ passt auf keinen Eintrag in {things}.',
  'The file has no column “{header}”. It has: {headers}.':
    'Die Datei hat keine Spalte „{header}“. Sie hat: {headers}.',
  'There is no field “{name}” to import into.':
    'Es gibt kein Feld „{name}“, in das importiert werden kann.',
  '“{first}” and “{second}” both go into {field}. Skip one of them.':
    '„{first}“ und „{second}“ gehen beide in {field}. Überspringen Sie eine der Spalten.',
  'Importing takes a role that can import {things}, and create or update them.':
    'Zum Import braucht es eine Rolle, die {things} importieren und anlegen oder ändern darf.',
  '{field} has a constant and a column. Leave one of them out.':
    '{field} hat einen festen Wert und eine Spalte. Lassen Sie eines davon weg.',
  'None of the file’s columns matches a field: {headers}. Map them, or name them if the file has no header.':
    'Keine Spalte der Datei passt zu einem Feld: {headers}. Ordnen Sie sie zu, oder benennen Sie sie, wenn die Kopfzeile fehlt.',
  'These columns match no field: {headers}. Map them or skip them.':
    'Diese Spalten passen zu keinem Feld: {headers}. Ordnen Sie sie zu oder überspringen Sie sie.',
  'Several unique keys could tell a duplicate.':
    'Mehrere eindeutige Schlüssel könnten ein Duplikat erkennen.',
  'To tell duplicates, the file needs the columns of a unique key: {keys}.':
    'Um Duplikate zu erkennen, braucht die Datei die Spalten eines eindeutigen Schlüssels: {keys}.',
  'The file has no column for {fields}, which every record needs.':
    'Die Datei hat keine Spalte für {fields}; jeder Datensatz braucht diese Angabe.',
  'Line {line}: {reason}': 'Zeile {line}: {reason}',
  'Replacing takes the right to delete {things}.':
    'Zum Ersetzen braucht es das Recht, {things} zu löschen.',
  'The records cannot be replaced.': 'Die Datensätze können nicht ersetzt werden.',
  'The file has no rows to import, so nothing was replaced.':
    'Die Datei hat keine Zeilen zum Importieren, daher wurde nichts ersetzt.',
  'Your database login cannot move the sequence behind {field} past the file’s values, so later records would collide with them. Skip that column.':
    'Ihr Datenbank-Login kann die Sequenz hinter {field} nicht über die Werte der Datei hinaus setzen; spätere Datensätze würden mit ihnen kollidieren. Überspringen Sie die Spalte.',
  '“{text}” in “{header}” on line {line} can be read in two ways, and nothing in the file settles which.':
    '„{text}“ in „{header}“ in Zeile {line} lässt sich auf zwei Arten lesen, und nichts in der Datei entscheidet es.',
  '“{header}” has both “{first}” and “{second}”, which are written in different ways.':
    '„{header}“ enthält „{first}“ und „{second}“, die verschieden geschrieben sind.',
  'has no value in the file, only {text}': 'hat in der Datei keinen Wert, nur {text}',
  'takes one value, and this record has {count}':
    'nimmt einen Wert auf, und dieser Datensatz hat {count}',
  'is {text}, whose last digits the spreadsheet has lost. Format the column as text, and enter it again':
    'ist {text}; die letzten Ziffern hat die Tabellenkalkulation verloren. Formatieren Sie die Spalte als Text und geben Sie den Wert neu ein',
  'must be a list such as a, b or ["a", "b"], not “{text}”':
    'muss eine Liste wie a, b oder ["a", "b"] sein, nicht „{text}“',
  'has both ticks and “x” in the file. Say whether “x” is a word for yes or for no':
    'hat in der Datei sowohl Häkchen als auch „x“. Geben Sie an, ob „x“ ja oder nein heißt',
  'is in “{zone}”, which several time zones are called. Write its offset, such as +05:30':
    'ist in „{zone}“ angegeben, und so heißen mehrere Zeitzonen. Schreiben Sie den Versatz, etwa +05:30',
  'must be yes or no, and “{text}” is neither':
    'muss ja oder nein sein, und „{text}“ ist keines von beiden',
  'must be a number such as {example}, not “{text}”':
    'muss eine Zahl wie {example} sein, nicht „{text}“',
  'holds only a time, so the day in “{text}” would be lost':
    'speichert nur die Uhrzeit; der Tag in „{text}“ ginge verloren',
  'holds only a day, so the time in “{text}” would be lost':
    'speichert nur den Tag; die Uhrzeit in „{text}“ ginge verloren',
  'must be one of: {choices}, not “{text}”': 'muss eines hiervon sein: {choices}, nicht „{text}“',
  'is “{text}”, which can be read in two ways. Say which decimal mark and date order the file has':
    'ist „{text}“, was sich auf zwei Arten lesen lässt. Geben Sie Dezimalzeichen und Datumsfolge der Datei an',
  'must be a date such as 2026-12-31, not “{text}”':
    'muss ein Datum wie 2026-12-31 sein, nicht „{text}“',
  'Under this name its secret would be shown.': 'Unter diesem Namen würde das Geheimnis angezeigt.',
  'the disk is full.': 'Der Datenträger ist voll.',
  'you have no permission there.': 'Ihnen fehlt dort die Berechtigung.',
  'the file or its folder does not exist.': 'Die Datei oder ihr Ordner existiert nicht.',
  'that is a folder.': 'Das ist ein Ordner.',
  'another program has it open.': 'Ein anderes Programm hat sie geöffnet.',
  Imported: 'Importiert',
  'Open as a list': 'Als Liste öffnen',
  Column: 'Spalte',
  'First values': 'Erste Werte',
  'Goes into': 'Geht in',
  'Field for {header}': 'Feld für {header}',
  'No match, so it is skipped': 'Kein Treffer, wird übersprungen',
  'Worked out by the database': 'Wird von der Datenbank berechnet',
  Skipped: 'Übersprungen',
  'Skip {header}': '{header} überspringen',
  'The same value in every row': 'Derselbe Wert in jeder Zeile',
  'If a record exists already': 'Wenn ein Datensatz schon existiert',
  'It is an error': 'Das ist ein Fehler',
  'Skip the row': 'Zeile überspringen',
  'Update the record': 'Datensatz aktualisieren',
  'Told by': 'Erkannt an',
  'Exported {records}.': '{records} exportiert.',
  'Export {things}': '{things} exportieren',
  Format: 'Format',
  'Every stored field': 'Alle gespeicherten Felder',
  'Those on screen': 'Die angezeigten',
  Header: 'Kopfzeile',
  'Field names': 'Feldnamen',
  Labels: 'Beschriftungen',
  Separator: 'Trennzeichen',
  Encoding: 'Kodierung',
  'Start with a byte order mark, for Excel': 'Mit Byte-Order-Mark beginnen, für Excel',
  Export: 'Exportieren',
  'Import {name}': '{name} importieren',
  'Import {things}': '{things} importieren',
  'Choose a file': 'Datei wählen',
  'or drop one here: CSV, XLSX, JSON, XML, or a ZIP with one':
    'oder hier ablegen: CSV, XLSX, JSON, XML oder ein ZIP damit',
  'Get a template': 'Vorlage holen',
  'Imported {records}.': '{records} importiert.',
  'Reading the file…': 'Die Datei wird gelesen …',
  'Another file': 'Andere Datei',
  'Try it': 'Ausprobieren',
  'Replace the records': 'Datensätze ersetzen',
  'Import only the good rows': 'Nur die guten Zeilen importieren',
  Import: 'Importieren',
  New: 'Neu',
  Updated: 'Aktualisiert',
  'Bad rows': 'Fehlerhafte Zeilen',
  'The good rows are imported.': 'Die guten Zeilen sind importiert.',
  'Nothing has been changed yet. This is what importing would do.':
    'Noch ist nichts geändert. Das würde der Import bewirken.',
  'It stopped at the limit of bad rows, so these figures are for a part of the file.':
    'Die Grenze für fehlerhafte Zeilen ist erreicht; die Zahlen gelten für einen Teil der Datei.',
  'Save them to mend': 'Zum Korrigieren speichern',
  Line: 'Zeile',
  'The first {count} updates': 'Die ersten {count} Änderungen',
  Before: 'Vorher',
  After: 'Nachher',
  'header on line {line}': 'Kopfzeile in Zeile {line}',
  Detected: 'Erkannt',
  'How it is read': 'Wie sie gelesen wird',
  File: 'Datei',
  Sheet: 'Blatt',
  Records: 'Datensätze',
  Quotes: 'Anführungszeichen',
  'Header line, or 0': 'Kopfzeile oder 0',
  'Trim spaces': 'Leerzeichen entfernen',
  Numbers: 'Zahlen',
  Dates: 'Datumsangaben',
  'Time zone': 'Zeitzone',
  'More words for yes': 'Weitere Wörter für Ja',
  'More words for no': 'Weitere Wörter für Nein',
  Comma: 'Komma',
  Semicolon: 'Semikolon',
  Tab: 'Tabulator',
  Bar: 'Senkrechter Strich',
  'The change that was under way when the connection was lost has been saved after all. This one was held back, in case it is the same.':
    'Die Änderung, die beim Verbindungsabbruch unterwegs war, wurde doch gespeichert. Diese wurde zurückgehalten, falls es dieselbe ist.',
  'The replica is not a streaming standby, so it is not used.':
    'Das Replikat ist kein Streaming-Standby und wird deshalb nicht verwendet.',
  'The replica is behind, so it is not used until it catches up.':
    'Das Replikat ist im Rückstand und wird erst verwendet, wenn es aufgeholt hat.',
  'The keychain is locked, so the saved sign-in could not be removed. Unlock it, and sign out again.':
    'Der Schlüsselbund ist gesperrt, daher konnte die gespeicherte Anmeldung nicht entfernt werden. Entsperren Sie ihn, und melden Sie sich erneut ab.',
  'PostgreSQL answers.': 'PostgreSQL antwortet.',
  'Not tried, because of the above.': 'Wegen des obigen Fehlers nicht geprüft.',
  'Passwords and sign-ins can be kept.': 'Passwörter und Anmeldungen können gespeichert werden.',
  'The keychain is locked. Unlock it, or nothing can be read from it or kept.':
    'Der Schlüsselbund ist gesperrt. Entsperren Sie ihn, sonst kann nichts gelesen oder gespeichert werden.',
  'There is no keychain, so passwords and sign-ins last only until Backdesk is closed.':
    'Es gibt keinen Schlüsselbund. Passwörter und Anmeldungen gelten nur, bis Backdesk geschlossen wird.',
  'There is no sign-in.': 'Es gibt keine Anmeldung.',
  'The provider answers.': 'Der Anbieter antwortet.',
  'Encrypted, and the certificate is checked.': 'Verschlüsselt, und das Zertifikat wird geprüft.',
  'Encrypted, but the certificate is not checked. Use verify-full.':
    'Verschlüsselt, aber das Zertifikat wird nicht geprüft. Verwenden Sie verify-full.',
  'Not encrypted, on this computer or through a tunnel.':
    'Nicht verschlüsselt, auf diesem Computer oder durch einen Tunnel.',
  'Not encrypted.': 'Nicht verschlüsselt.',
  'Logged in as {user} to PostgreSQL {version}.': 'Als {user} bei PostgreSQL {version} angemeldet.',
  'The replica is current.': 'Das Replikat ist aktuell.',
  'There is no replica.': 'Es gibt kein Replikat.',
  'Backdesk’s own tables are up to date.': 'Die Tabellen von Backdesk sind aktuell.',
  'Backdesk’s own tables are not installed, so there is no history. Run: backdesk migrate':
    'Die Tabellen von Backdesk sind nicht installiert, daher gibt es keinen Verlauf. Befehl: backdesk migrate',
  'Backdesk’s own tables are from an earlier version. Run: backdesk migrate':
    'Die Tabellen von Backdesk stammen aus einer älteren Version. Befehl: backdesk migrate',
  'Backdesk’s own tables are from a later version. Update Backdesk.':
    'Die Tabellen von Backdesk stammen aus einer neueren Version. Aktualisieren Sie Backdesk.',
  'The keychain is locked. Unlock it and try again, or type the password.':
    'Der Schlüsselbund ist gesperrt. Entsperren Sie ihn und versuchen Sie es erneut, oder geben Sie das Passwort ein.',
  'Check the connection': 'Verbindung prüfen',
  Profile: 'Profil',
  Keychain: 'Schlüsselbund',
  'Sign-in': 'Anmeldung',
  Network: 'Netzwerk',
  'Database login': 'Datenbank-Login',
  Schema: 'Schema',
  Replica: 'Replikat',
  Warning: 'Warnung',
  Failed: 'Fehlgeschlagen',
  'The log is {path}': 'Das Protokoll liegt in {path}',
  'These fields are no longer there. Copy what you typed if you need it.':
    'Diese Felder gibt es nicht mehr. Kopieren Sie Ihre Eingabe, falls Sie sie brauchen.',
  'Leave them out': 'Weglassen',
  'A field that you changed is no longer there, so nothing was saved.':
    'Ein Feld, das Sie geändert haben, gibt es nicht mehr. Es wurde nichts gespeichert.',
  'The window had to be reloaded. What you had typed is back, and not yet saved.':
    'Das Fenster musste neu geladen werden. Ihre Eingaben sind wieder da, aber noch nicht gespeichert.',
  '{count} more': '{count} weitere',
  'The database is starting or stopping. Try again shortly.':
    'Die Datenbank startet gerade oder wird beendet. Versuchen Sie es gleich noch einmal.',
  'Type {filter} to filter': 'Zum Filtern {filter} eingeben',
  'Version {version} has roles and this has none, so everyone would get full access.':
    'Version {version} hat Rollen und diese keine. Alle bekämen also vollen Zugriff.',
  'Nothing has changed since version {version}.':
    'Seit Version {version} hat sich nichts geändert.',
  'Give everyone full access': 'Allen vollen Zugriff geben',
  'There is no sign-in provider at {issuer} (HTTP {status}). Check the issuer.':
    'Unter {issuer} gibt es keinen Anmeldedienst (HTTP {status}). Prüfen Sie den Issuer.',
  'The profile names the issuer {issuer}, but the provider calls itself {own}.':
    'Das Profil nennt den Issuer {issuer}, der Anmeldedienst nennt sich aber {own}.',
  'The server did not accept what the profile’s command printed as the password for {user}.':
    'Der Server hat die Ausgabe des Profilbefehls nicht als Passwort für {user} angenommen.',
  Workspace: 'Arbeitsbereich',
  'Not tried, because nobody is signed in. Run: backdesk login':
    'Nicht geprüft, da niemand angemeldet ist. Führen Sie aus: backdesk login',
  'To try the sign-in itself, run: backdesk login':
    'Um die Anmeldung selbst zu prüfen, führen Sie aus: backdesk login',
  'Run: backdesk migrate --login OWNER': 'Führen Sie aus: backdesk migrate --login EIGENTÜMER',
  'The workspace has no roles, so whoever signs in has full access.':
    'Der Arbeitsbereich hat keine Rollen. Wer sich anmeldet, hat also vollen Zugriff.',
  'It fits the database.': 'Er passt zur Datenbank.',
  'Your role grants nothing that the database login can read. Ask your administrator.':
    'Ihre Rolle erlaubt nichts, was das Datenbank-Login lesen darf. Wenden Sie sich an Ihre Administration.',
  'Delete every record in this list first': 'Zuerst alle Datensätze dieser Liste löschen',
  'Not installed. History, undo, sign-in, publishing and unlocking production need them.':
    'Nicht installiert. Verlauf, Rückgängig, Anmeldung, Veröffentlichen und das Entsperren der Produktion brauchen sie.',
  'Nothing was changed; try again.': 'Es wurde nichts geändert; versuchen Sie es erneut.',
  'The connection to {host} on port {port} was cut. Check your network or VPN.':
    'Die Verbindung zu {host} auf Port {port} wurde getrennt. Prüfen Sie Ihr Netzwerk oder VPN.',
  'Moves {description} to the default that the database has':
    'Setzt {description} auf den Standardwert der Datenbank',
  'Leaves {description} pointing at nothing': 'Lässt {description} ins Leere zeigen',
  'Done.': 'Erledigt.',
  'The database’s tables have been altered, so nothing was changed. Refresh and try again.':
    'Die Tabellen der Datenbank wurden umgebaut, daher wurde nichts geändert. Aktualisieren Sie und versuchen Sie es erneut.',
  'Restoring takes the permission import_restore on {things}, and the right to create them.':
    'Zum Wiederherstellen braucht es die Berechtigung import_restore für {things} und das Recht, sie anzulegen.',
  'A restore only adds records. It cannot update those that exist.':
    'Eine Wiederherstellung fügt nur Datensätze hinzu. Vorhandene kann sie nicht ändern.',
  'A row that gives it another value is refused.':
    'Eine Zeile mit einem anderen Wert dafür wird abgelehnt.',
  'A file cannot bring {fields}, so a new record that needs them is refused.':
    'Eine Datei kann {fields} nicht mitbringen; ein neuer Datensatz, der das braucht, wird abgelehnt.',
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
  'It is now “{value}”. Run it again to replace that.':
    'Jetzt steht dort „{value}“. Führen Sie es erneut aus, um das zu ersetzen.',
  'Before and after, for the first {count}': 'Vorher und nachher, für die ersten {count}',
  'Before and after': 'Vorher und nachher',
  'Replace {name}?': '{name} ersetzen?',
  Replace: 'Ersetzen',
  'The old file is deleted. This cannot be undone.':
    'Die alte Datei wird gelöscht. Das lässt sich nicht rückgängig machen.',
  'Saving deletes the files that you have removed or replaced.':
    'Beim Speichern werden die entfernten und ersetzten Dateien gelöscht.',
  'This does more than you were shown': 'Das bewirkt mehr, als Ihnen gezeigt wurde',
  'Go ahead': 'Fortfahren',
  'Nothing has been changed yet.': 'Noch wurde nichts geändert.',
  'You will not be asked about this again while this database is open.':
    'Solange diese Datenbank geöffnet ist, werden Sie dazu nicht mehr gefragt.',
  Record: 'Datensatz',
  'Undone only in part.': 'Nur teilweise rückgängig gemacht.',
  'Restore an export as it was': 'Einen Export unverändert wiederherstellen',
  'States and read-only fields are taken too. No rules, validations or hooks apply.':
    'Auch Zustände und schreibgeschützte Felder werden übernommen. Regeln, Prüfungen und Hooks gelten nicht.',
  'It has {records} now.': 'Sie enthält jetzt {records}.',
  'Mend the bad rows first. Their records would be deleted and not put back.':
    'Korrigieren Sie zuerst die fehlerhaften Zeilen. Ihre Datensätze würden gelöscht und nicht wieder angelegt.',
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
  'PostgreSQL cannot write through this view.':
    'PostgreSQL kann durch diese Sicht nicht schreiben.',
}
