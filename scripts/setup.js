// Makes a checkout ready to run: installs what is missing and builds what is out of date.
// With --tests it also installs the programs that the tests compare with or drive.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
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

const COMPILED_SQLITE = 'node_modules/better-sqlite3-node20/build/Release/better_sqlite3.node';

/** Says what it does. The command's own output is shown only if it fails, followed by `advice`. */
async function step(doing, command, advice) {
  console.error(doing);
  const child = spawn(command, { shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => output.push(data));
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`${Buffer.concat(output)}\n${advice}`);
}

/** npm only warns of a Node outside `engines`, and leaves out packages that the build needs. */
function checkNode() {
  const { engines } = JSON.parse(readFileSync('package.json', 'utf8'));
  const [major, minor] = process.versions.node.split('.').map(Number);
  const allowed = [...engines.node.matchAll(/(\^|>=)(\d+)\.(\d+)/g)].some(([, sign, ...from]) =>
    major === Number(from[0]) ? minor >= Number(from[1]) : sign === '>=' && major > Number(from[0]),
  );
  if (!allowed) {
    throw new Error(`Isogal cannot be built with Node ${process.versions.node}; install Node 24.`);
  }
}

function onPath(command) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) =>
    ['', '.exe'].some((end) => existsSync(join(folder, command + end))),
  );
}

async function installPrograms() {
  const missing = Object.entries(TEST_PROGRAMS)
    .filter(([command]) => !onPath(command) && !(command === 'chromium' && process.env.CHROMIUM))
    .map(([, name]) => name);
  if (missing.length === 0) return;
  const advice = `The tests need ${missing.join(', ')}; docs/install.md says how to get them.`;
  if (!onPath('apt-get')) throw new Error(advice);
  const sudo = process.getuid() === 0 ? '' : 'sudo ';
  const apt = `${sudo}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  const command = `${apt} update && ${apt} install -y ${missing.join(' ')}`;
  await step(`Installing ${missing.join(', ')} for the tests.`, command, advice);
}

async function installPackages() {
  if (existsSync('node_modules/.package-lock.json')) return;
  await step(
    'Installing packages from npm, for the first start only.',
    'npm ci --include=dev --ignore-scripts --no-audit --loglevel=error',
    'The packages could not be installed; the first start needs the network.',
  );
}

/** SQLite comes ready-built for Node-API 10. No other package needs its install script. */
async function compileSqlite() {
  if (Number(process.versions.napi) >= 10 || existsSync(COMPILED_SQLITE)) return;
  await step(
    `Preparing SQLite for Node ${process.versions.node}, which can take two minutes or more. ` +
      'Node 22.14 and later skip this.',
    'npm rebuild better-sqlite3-node20',
    'SQLite could not be compiled. Install Node 24, or else Python, make and a C++ compiler.',
  );
}

async function build() {
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const built = changed('dist/renderer/index.html');
  const stale = SOURCES.filter(existsSync).some((folder) =>
    readdirSync(folder, { recursive: true }).some((name) => changed(join(folder, name)) > built),
  );
  if (stale) await step('Building Isogal.', 'npm run build', 'Isogal could not be built.');
}

try {
  checkNode();
  await installPackages();
  await Promise.all([
    build(),
    compileSqlite(),
    process.argv.includes('--tests') && installPrograms(),
  ]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
