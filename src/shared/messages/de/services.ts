export const SERVICES: Record<string, string> = {
  'A service’s name has letters, digits, - and _, and starts with a letter.':
    'Der Name eines Dienstes besteht aus Buchstaben, Ziffern, - und _ und beginnt mit einem Buchstaben.',
  'Name a host, such as cdn.example.com or *.example.com, with no https://.':
    'Nennen Sie einen Host wie cdn.example.com oder *.example.com, ohne https://.',
  Refused: 'Abgelehnt',
  'Outcome unknown': 'Ausgang unbekannt',
  'Not sent': 'Nicht gesendet',
  'This connection is read-only, so no service is called.':
    'Diese Verbindung ist schreibgeschützt, deshalb wird kein Dienst aufgerufen.',
  'No service is called while you preview a role.':
    'In der Vorschau einer Rolle wird kein Dienst aufgerufen.',
  'This calls the application, so it cannot be undone.':
    'Dies ruft die Anwendung auf und lässt sich deshalb nicht rückgängig machen.',
  'There is no such record to open.': 'Es gibt keinen solchen Datensatz zum Öffnen.',
  'Its outcome is not on record. That needs the latest version of Backdesk’s own tables.':
    'Der Ausgang ist nicht aufgezeichnet. Dafür braucht es die neueste Version von Backdesks eigenen Tabellen.',
  '“{service}” could not be reached.': '„{service}“ war nicht erreichbar.',
  'The record is gone, and the call needs its values.':
    'Den Datensatz gibt es nicht mehr, und der Aufruf braucht seine Werte.',
  'A value of the record is empty, or does not fit in the call’s address.':
    'Ein Wert des Datensatzes ist leer oder passt nicht in die Adresse des Aufrufs.',
  'The desk that tried it could not get the secret of “{service}”.':
    'Der Arbeitsplatz, der es versucht hat, kam nicht an das Geheimnis von „{service}“.',
  'The workspace does not declare this call.': 'Der Arbeitsbereich sieht diesen Aufruf nicht vor.',
  'It could not be delivered.': 'Er konnte nicht zugestellt werden.',
  'The service “{name}” is not set up here. Add it to the profile.':
    'Der Dienst „{name}“ ist hier nicht eingerichtet. Fügen Sie ihn dem Profil hinzu.',
  'It waits for {user} to sign in. Retry sends it in your name.':
    'Er wartet, bis sich {user} anmeldet. „Wiederholen“ sendet ihn in Ihrem Namen.',
  'The outbox needs the latest version of Backdesk’s own tables.':
    'Der Postausgang braucht die neueste Version von Backdesks eigenen Tabellen.',
  'Another service has this name.': 'Ein anderer Dienst hat schon diesen Namen.',
  'Enter the service’s address.': 'Geben Sie die Adresse des Dienstes ein.',
  'A secret belongs to one address. Enter it again for the new one.':
    'Ein Geheimnis gehört zu einer Adresse. Geben Sie es für die neue noch einmal ein.',
  'The keychain has no secret for the service “{name}”, or is locked. Give it in the profile’s form, or with “backdesk profiles service”.':
    'Der Schlüsselbund hat kein Geheimnis für den Dienst „{name}“ oder ist gesperrt. Geben Sie es im Formular des Profils oder mit „backdesk profiles service“ an.',
  'Sign in first.': 'Melden Sie sich zuerst an.',
  '{program} gave no secret for the service “{name}” (exit: {code}).':
    '{program} hat kein Geheimnis für den Dienst „{name}“ geliefert (Ende: {code}).',
  'Use an https:// URL. Plain http is only for this computer.':
    'Verwenden Sie eine https://-URL. Einfaches http ist nur für diesen Computer.',
  'A service’s address has no user, password, ? or #.':
    'Die Adresse eines Dienstes enthält weder Benutzer noch Passwort, ? oder #.',
  '“{service}” answered with status {status}.': '„{service}“ hat mit Status {status} geantwortet.',
  '“{service}” could not be reached ({code}), so nothing was sent.':
    '„{service}“ war nicht erreichbar ({code}), deshalb wurde nichts gesendet.',
  '“{service}” did not answer in time.': '„{service}“ hat nicht rechtzeitig geantwortet.',
  'The wait for “{service}” was cancelled.': 'Das Warten auf „{service}“ wurde abgebrochen.',
  'The connection to “{service}” broke before it answered.':
    'Die Verbindung zu „{service}“ brach vor der Antwort ab.',
  '“{service}” answered with a redirect that Backdesk does not follow.':
    '„{service}“ hat mit einer Weiterleitung geantwortet, der Backdesk nicht folgt.',
  '“{service}” redirected to a web page, perhaps its sign-in page.':
    '„{service}“ hat auf eine Webseite weitergeleitet, vielleicht die Anmeldeseite.',
  'The reply of “{service}” is too large.': 'Die Antwort von „{service}“ ist zu groß.',
  'This is no web or mail address, so it is not opened.':
    'Das ist keine Web- oder E-Mail-Adresse und wird deshalb nicht geöffnet.',
  '“.” and “..” cannot be a part of an address.':
    '„.“ und „..“ können nicht Teil einer Adresse sein.',
  'An address can have at most {limit} characters.':
    'Eine Adresse darf höchstens {limit} Zeichen haben.',
  'The value of {name} does not fit in an address.':
    'Der Wert von {name} passt nicht in eine Adresse.',
  'The address needs {name}, which is empty.':
    'Die Adresse braucht {name}, aber der Wert ist leer.',
  'The reply of “{service}” is not a list of options, each with its “{value}”.':
    'Die Antwort von „{service}“ ist keine Liste von Optionen mit je einem „{value}“.',
  'Only a picture at an https:// address is shown.':
    'Angezeigt wird nur ein Bild unter einer https://-Adresse.',
  'The profile does not allow pictures from {host}.': 'Das Profil erlaubt keine Bilder von {host}.',
  'This address has no picture.': 'Unter dieser Adresse liegt kein Bild.',
  'The picture has moved to a host that the profile does not allow.':
    'Das Bild ist auf einen Host umgezogen, den das Profil nicht erlaubt.',
  'A picture can be at most {limit}.': 'Ein Bild darf höchstens {limit} groß sein.',
  'The picture could not be loaded ({code}).': 'Das Bild konnte nicht geladen werden ({code}).',
  'The secret of the service “{name}” must be one line of ASCII.':
    'Das Geheimnis des Dienstes „{name}“ muss eine Zeile in ASCII sein.',
  'Not known to be done: {records}': 'Nicht als erledigt bestätigt: {records}',
  'Open {address}': '{address} öffnen',
  'Services and pictures': 'Dienste und Bilder',
  'A workspace calls your application by a service’s name. Its secret is kept in the keychain.':
    'Ein Arbeitsbereich ruft Ihre Anwendung über den Namen eines Dienstes auf. Sein Geheimnis liegt im Schlüsselbund.',
  'Service {number}': 'Dienst {number}',
  Service: 'Dienst',
  Address: 'Adresse',
  Secret: 'Geheimnis',
  'Remove the service {name}': 'Den Dienst {name} entfernen',
  'Add a service': 'Dienst hinzufügen',
  'Hosts of pictures': 'Hosts für Bilder',
  'Undelivered calls': 'Nicht zugestellte Aufrufe',
  'No call is waiting any more.': 'Es wartet kein Aufruf mehr.',
  'These changes are saved, and the application may not have heard of them.':
    'Diese Änderungen sind gespeichert, aber die Anwendung hat vielleicht nichts davon erfahren.',
  Retry: 'Wiederholen',
  'Discard…': 'Verwerfen …',
  'Retry all': 'Alle wiederholen',
  'Discard this call?': 'Diesen Aufruf verwerfen?',
  'Discard the call': 'Aufruf verwerfen',
  'The change stays, and the application will not be told of it.':
    'Die Änderung bleibt, und die Anwendung erfährt nichts davon.',
  'It is waiting to be delivered.': 'Er wartet auf die Zustellung.',
  'next try from {time}': 'nächster Versuch ab {time}',
  'not tried again by itself': 'wird nicht von selbst wiederholt',
  '{count, plural, one {# call to the application has} other {# calls to the application have}} not been delivered.':
    '{count, plural, one {# Aufruf der Anwendung wurde} other {# Aufrufe der Anwendung wurden}} nicht zugestellt.',
  'Show the calls': 'Aufrufe anzeigen',
  'Only the first options are shown.': 'Es werden nur die ersten Optionen angezeigt.',
  'Nothing found': 'Nichts gefunden',
  'A change to {label} calls the application, which needs the latest version of Backdesk’s own tables. An administrator has to migrate them.':
    'Eine Änderung an {label} ruft die Anwendung auf. Dafür braucht es die neueste Version von Backdesks eigenen Tabellen. Ein Administrator muss sie aktualisieren.',
  'Cancelled before its call was made.': 'Vor dem Aufruf abgebrochen.',
  'Not called, because an earlier call failed.':
    'Nicht aufgerufen, weil ein früherer Aufruf fehlschlug.',
  'The outcome is unknown: it may or may not have been done. Check before you try again.':
    'Der Ausgang ist unbekannt: Es kann ausgeführt worden sein oder auch nicht. Prüfen Sie das, bevor Sie es erneut versuchen.',
  'The outcome could not be recorded, so the history says that it is unknown.':
    'Der Ausgang konnte nicht aufgezeichnet werden und steht im Verlauf als unbekannt.',
  'It was done, but the reply was too large, cut off or not valid JSON.':
    'Es wurde ausgeführt, aber die Antwort war zu groß, abgeschnitten oder kein gültiges JSON.',
  'The reply names a page that is no full web address, so it is not opened.':
    'Die Antwort nennt eine Seite ohne vollständige Webadresse, deshalb wird sie nicht geöffnet.',
  'The application was called, but the action’s own changes were not saved: {reason}':
    'Die Anwendung wurde aufgerufen, aber die eigenen Änderungen der Aktion wurden nicht gespeichert: {reason}',
  'The options are still loading. Choose one when they are here.':
    'Die Optionen werden noch geladen. Wählen Sie eine, sobald sie da sind.',
  'Such as cdn.example.com, *.example.com': 'Zum Beispiel cdn.example.com, *.example.com',
  '{count, plural, one {{outcome}} other {{outcome}, for # records}}':
    '{count, plural, one {{outcome}} other {{outcome}, für # Datensätze}}',
}
