// Compiles the AssemblyScript kernels into generated/simd.js, unless they have not changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const root = join(dirname(script), '..');
const folder = join(root, 'src-compute');
const target = join(root, 'generated/simd.js');

/** The memory's limits, in pages. The first pages hold the compiler's constant tables. */
const PAGES = { initial: 2, maximum: 65535 };

const OPTIONS = [
  ...['--optimizeLevel', '3', '--shrinkLevel', '0', '--noAssert', '--debug'],
  ...['--enable', 'simd,threads', '--runtime', 'stub', '--use', 'abort='],
  ...['--importMemory', '--sharedMemory', '--noExportMemory'],
  ...['--initialMemory', `${PAGES.initial}`, '--maximumMemory', `${PAGES.maximum}`],
];

/** Kernels are in folders named `assembly`; what they share is in the `lib` inside one. */
const sources = (withShared) =>
  readdirSync(folder, { recursive: true })
    .map((name) => name.replaceAll(sep, '/'))
    .filter((name) => (withShared ? /\/assembly\/.+\.ts$/ : /\/assembly\/[^/]+\.ts$/).test(name))
    .sort();

const read = (name) => readFileSync(join(folder, name), 'utf8');

function fingerprint() {
  const { version } = createRequire(import.meta.url)('assemblyscript/package.json');
  const texts = [version, readFileSync(script, 'utf8'), ...sources(true).map(read)];
  return `// ${createHash('sha256').update(texts.join('\0')).digest('hex')}\n`;
}

/** The compiler would keep one of two kernels with the same name, and say nothing. */
function checkNames() {
  const names = sources(false).flatMap((name) => read(name).match(/^export function \w+/gm) ?? []);
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice) throw new Error(`Two kernel files have "${twice}".`);
}

/**
 * TypeScript's tools reject a decorator on a function, so sources write `@inline` as a comment.
 * They also ask for imports of types to be marked, which AssemblyScript rejects.
 */
function readFile(name, base) {
  const path = resolve(base, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8')
    .replace(/^\/\/ @inline\b/gm, '@inline')
    .replace(/^import [^;]+;/gm, (statement) => statement.replace(/\btype /g, ''));
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error } = await asc.main(
    [...sources(false), '--baseDir', folder, '--outFile', 'simd.wasm', ...OPTIONS],
    { stderr: process.stderr, readFile, writeFile: (_, bytes) => void (binary = bytes) },
  );
  if (error) throw new Error(`The kernels do not compile: ${error.message}`);
  return Buffer.from(binary).toString('base64');
}

const stamp = fingerprint();
if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(stamp)) {
  checkNames();
  const binary = { pages: PAGES, base64: await compile() };
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, `${stamp}export default ${JSON.stringify(binary)};\n`);
}
