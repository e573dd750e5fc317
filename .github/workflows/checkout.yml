name: Checkout

# The README's two commands, on a fresh checkout.
on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  start-and-test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            browser: /usr/bin/google-chrome
          - os: macos-latest
            browser: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
          - os: windows-latest
            browser: C:\Program Files\Google\Chrome\Application\chrome.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        # A login shell has the programs of the conda environment on its path.
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: peers
          create-args: --channel conda-forge gdal gmt poppler
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: npm start serves the window
        run: |
          npm start >start.log 2>&1 &
          for _ in $(seq 600); do
            address=$(grep -o 'http://127\.0\.0\.1:[^[:space:]]*' start.log) && break
            kill -0 $! || break
            sleep 1
          done
          cat start.log
          curl --fail --silent --show-error --location --cookie-jar cookies.txt "$address" | grep '<title>Isogal'
      - name: npm test
        # With CI set, the tests demand the reference data, which are not in the repository.
        run: env -u CI npm test
        env:
          CHROMIUM: ${{ matrix.browser }}
