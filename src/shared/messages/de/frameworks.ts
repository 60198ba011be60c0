export const FRAMEWORKS: Record<string, string> = {
  '{count, plural, one {# more field} other {# more fields}}':
    '{count, plural, one {# weiteres Feld} other {# weitere Felder}}',
  '{subject} takes only a finished digest. Set the password in the application.':
    '{subject} nimmt nur einen fertigen Hash an. Setzen Sie das Passwort in der Anwendung.',
  '{subject} holds digests, and Backdesk cannot tell how the application makes them. Set the password there, or say how in the workspace, as with “hash: bcrypt”.':
    '{subject} enthält Hashes, und Backdesk kann nicht erkennen, wie die Anwendung sie bildet. Setzen Sie das Passwort dort, oder geben Sie das Verfahren im Arbeitsbereich an, etwa mit „hash: bcrypt“.',
  'Hashed as Devise does. If the application adds a pepper, it will not accept this password.':
    'Wird wie von Devise gehasht. Fügt die Anwendung einen Pepper hinzu, akzeptiert sie dieses Passwort nicht.',
  'Backdesk does not hash it. Where digests are stored, it takes only a finished digest.':
    'Backdesk hasht es nicht. Wo Hashes gespeichert sind, wird nur ein fertiger Hash angenommen.',
}
