name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: release/linux-unpacked/isogal-desktop
            display: xvfb-run --auto-servernum
          - os: macos-latest
            app: release/mac-arm64/Isogal.app/Contents/MacOS/Isogal
          - os: windows-latest
            app: release/win-unpacked/Isogal.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      # On Node 24 no package needs its install script.
      - run: npm ci --ignore-scripts
      - run: npm run build
      - run: npx electron-builder --publish never
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      # The deb installs an AppArmor profile for Chromium's sandbox; the unpacked folder has none.
      - if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      # With ISOGAL_APP set the test cannot skip: it fails if the program is not there.
      - name: Smoke test of the packaged program
        run: ${{ matrix.display }} npx vitest run test/hosts/smoke.test.js
        env:
          ISOGAL_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: isogal-${{ matrix.os }}
          path: release/Isogal-*
          if-no-files-found: error
