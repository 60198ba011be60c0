; electron-builder registers `protocols` on macOS and Linux, but not in an NSIS installer.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\backdesk" "" "URL:Backdesk link"
  WriteRegStr SHELL_CONTEXT "Software\Classes\backdesk" "URL Protocol" ""
  WriteRegStr SHELL_CONTEXT "Software\Classes\backdesk\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  ; After `--`, Chromium takes nothing in a link for a flag.
  WriteRegStr SHELL_CONTEXT "Software\Classes\backdesk\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\backdesk"
!macroend
