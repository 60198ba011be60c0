@echo off
rem The backdesk command of the app on Windows, where it is installed in resources\bin.
"%~dp0..\..\Backdesk.exe" --command-line --log-level=3 -- %*
