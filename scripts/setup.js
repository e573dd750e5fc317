// Makes a checkout ready to run: installs what is missing and builds what is out of date.
// With --tests it also installs the programs that the tests compare with or drive.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Each command that the tests need, and the Debian package that has it. */
const TEST_PROGRAMS = {
  chromium: 'chromium',
  gdalinfo: 'gdal-bin',
  gmt: 'gmt',
  pdftotext: 'poppler-utils',
};

const SOURCES = [
  'src-common',
  'src-compute',
  'src-main',
  'src-renderer',
  'assets',
  'docs',
  'scripts',
];

function run(command, ...args) {
  const shell = process.platform === 'win32';
  const { status } = spawnSync(command, args, { stdio: 'inherit', shell });
  if (status !== 0) process.exit(status ?? 1);
}

function onPath(command) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) =>
    ['', '.exe'].some((end) => existsSync(join(folder, command + end))),
  );
}

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function installPrograms() {
  const missing = Object.entries(TEST_PROGRAMS)
    .filter(([command]) => !onPath(command) && !(command === 'chromium' && process.env.CHROMIUM))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  if (!onPath('apt-get')) {
    console.error(`The tests need ${missing.join(', ')}; install them and run this again.`);
    process.exit(1);
  }
  console.log(`Installing ${missing.join(', ')} for the tests.`);
  const apt = [
    ...(process.getuid() === 0 ? [] : ['sudo']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
  ];
  run(...apt, 'update');
  run(...apt, 'install', '-y', ...missing);
}

/** Only the SQLite for a Node without Node-API 10 needs its install script. */
function installPackages() {
  run('npm', 'ci', '--include=dev', '--ignore-scripts');
  if (Number(process.versions.napi) < 10) run('npm', 'rebuild', 'better-sqlite3-node20');
}

function buildIsStale() {
  const built = changed('dist/renderer/index.html');
  return SOURCES.filter(existsSync).some((folder) =>
    readdirSync(folder, { recursive: true }).some((name) => changed(join(folder, name)) > built),
  );
}

if (process.argv.includes('--tests')) installPrograms();
if (!existsSync('node_modules/.package-lock.json')) installPackages();
if (buildIsStale()) run('npm', 'run', 'build');
