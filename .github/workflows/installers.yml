name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    name: Install from a tarball and from git, and run the packed app
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: |
          sudo apt-get update
          sudo apt-get install -y xvfb dbus gnome-keyring libsecret-1-0
          # Ubuntu lets only installed programs use Chromium's sandbox.
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      - run: npm run test:install
        env:
          BACKDESK_FULL_INSTALL: 1
      - run: npm pack
      - uses: actions/upload-artifact@v5
        with:
          name: npm
          path: backdesk-*.tgz
          if-no-files-found: error

  # npm installs PostgreSQL for the computer that it runs on, so each has its own runner.
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: windows-x64, runner: windows-2025 }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x64, runner: macos-15-intel }
          - { name: linux-x64, runner: ubuntu-24.04 }
          - { name: linux-arm64, runner: ubuntu-24.04-arm }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y rpm
      - run: npm ci

      - name: Build, and sign if there is a certificate
        run: |
          # A secret that is not set arrives empty, and electron-builder would take it for a path.
          for name in CSC_LINK WIN_CSC_LINK; do
            [ -n "${!name}" ] || unset "$name"
          done
          npm run installers -- --publish never
        env:
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE || '' }}
          CSC_KEY_PASSWORD: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE_PASSWORD || '' }}
          APPLE_ID: ${{ runner.os == 'macOS' && secrets.APPLE_ID || '' }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ runner.os == 'macOS' && secrets.APPLE_APP_SPECIFIC_PASSWORD || '' }}
          APPLE_TEAM_ID: ${{ runner.os == 'macOS' && secrets.APPLE_TEAM_ID || '' }}
          WIN_CSC_LINK: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          WIN_CSC_KEY_PASSWORD: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE_PASSWORD || '' }}

      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.name }}
          path: |
            dist/backdesk-*.exe
            dist/backdesk-*.dmg
            dist/backdesk-*.deb
            dist/backdesk-*.rpm
          if-no-files-found: error

      - name: Install it, and read a record of the demo
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./dist/backdesk-*.deb
          grep x-scheme-handler/backdesk /usr/share/applications/backdesk.desktop
          backdesk --demo show categories 2 | grep Tea
      - name: Install it, and read a record of the demo
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/backdesk-*.dmg -mountpoint "$RUNNER_TEMP/image"
          cp -R "$RUNNER_TEMP/image/Backdesk.app" /Applications
          /Applications/Backdesk.app/Contents/Resources/bin/backdesk --demo show categories 2 | grep Tea
      - name: Install it, and read a record of the demo
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process -Wait (Get-Item dist/backdesk-*.exe).FullName /S
          Get-Item HKLM:\Software\Classes\backdesk\shell\open\command
          $shown = & "$env:ProgramFiles\Backdesk\resources\bin\backdesk.cmd" --demo show categories 2
          if (-not ($shown -match 'Tea')) { exit 1 }
