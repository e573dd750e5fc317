// Gathers the licence of every package that is installed with Isogal or built into it.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** A package that these name is taken to be built in, which errs on the side of listing it. */
const SOURCES = ['src-common', 'src-compute', 'src-main', 'src-renderer'];
const GENERATORS = [
  'scripts/atlas.js',
  'scripts/atlas-outlines.js',
  'scripts/epsg.js',
  'scripts/fonts.js',
  'scripts/simd.js',
];

/** The text for a package that has no copy, by its licence or else by its name. */
const STANDARD_TEXTS = {
  'Apache-2.0': 'node_modules/typescript/LICENSE.txt',
  'MPL-2.0': 'node_modules/axe-core/LICENSE',
  MIT: 'LICENSE',
  // It has the same author and licence.
  'stream-source': 'node_modules/slice-source/LICENSE',
};

const read = (...path) => readFileSync(join(...path), 'utf8');
const manifestOf = (folder) => JSON.parse(read(folder, 'package.json'));

function builtIn({ devDependencies }) {
  const sources = SOURCES.flatMap((tree) =>
    readdirSync(join(root, tree), { recursive: true }).map((name) => join(tree, name)),
  ).filter((path) => /\.(ts|svelte|css)$/.test(path));
  const text = [...sources, ...GENERATORS].map((path) => read(root, path)).join('\n');
  // Electron carries its own notices.
  return Object.keys(devDependencies).filter(
    (name) => name !== 'electron' && new RegExp(`['\`/]${name}['/]`).test(text),
  );
}

/** The folder in which Node finds `name` from the folder `from`. */
function locate(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : locate(name, dirname(from));
}

function gather(names, from, found = new Set()) {
  for (const name of names.filter((each) => !each.startsWith('@types/'))) {
    const folder = locate(name, from);
    if (!folder || found.has(folder)) continue;
    gather(Object.keys(manifestOf(folder).dependencies ?? {}), folder, found.add(folder));
  }
  return found;
}

function licenceText(folder, { name, license, author }) {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^((un)?licen[cs]e|copying|notice)/i.test(entry.name),
  );
  if (files.length > 0) return files.map((file) => read(folder, file.name).trim()).join('\n\n');
  const standard = STANDARD_TEXTS[license] ?? STANDARD_TEXTS[name];
  if (!standard) return 'The package has no licence text.';
  const holder = author?.name ?? author ?? `The authors of ${name}`;
  return read(root, standard).replace('The Isogal authors', holder).trim();
}

function notice(folder) {
  const manifest = manifestOf(folder);
  const { name, version, license = 'see below' } = manifest;
  return `${'='.repeat(80)}\n${name} ${version} (${license})\n\n${licenceText(folder, manifest)}\n`;
}

const own = manifestOf(root);
// The optional package is another release of better-sqlite3, with the same licence.
const folders = gather([...Object.keys(own.dependencies), ...builtIn(own)], root);
const notices = new Set([...folders].map(notice).sort());
writeFileSync(
  join(root, 'dist/third-party-licences.txt'),
  [read(root, 'THIRD-PARTY-NOTICES.md'), ...notices].join('\n'),
);
