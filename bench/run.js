// Runs the cases under bench/cases, each in a process of its own so that its memory is its own.
// npm run bench -- [WORD...] [--yardstick SECONDS]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { judge, rounded } from './target.js';

/** A case whose whole process is quicker than this runs three times, and the median stands. */
const QUICK_MS = 3000;

const root = fileURLToPath(new URL('..', import.meta.url));
const { values: flags, positionals: words } = parseArgs({
  options: { yardstick: { type: 'string' }, one: { type: 'string' } },
  allowPositionals: true,
});

const casesOf = async (file) =>
  (await import(pathToFileURL(`${root}generated/bench/${file}`))).default;

async function runOne({ file, index, side }) {
  const chosen = (await casesOf(file))[index];
  const result = await (side === 'peer' ? chosen.peer : chosen).run();
  // Work done in other processes says so, for their memory is not this one's.
  const elsewhere = result.elsewhere ?? side === 'peer';
  const { seconds, error, detail, skipped, met } = result;
  const megabytes =
    result.megabytes ?? (elsewhere ? undefined : process.resourceUsage().maxRSS / 1024);
  const line = JSON.stringify({ seconds, megabytes, error, detail, skipped, met });
  process.stdout.write(`\n${line}`, () => process.exit());
}

function measureOnce(which) {
  const args = [fileURLToPath(import.meta.url), '--one', JSON.stringify(which)];
  const child = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (child.status === 0) return JSON.parse(child.stdout.split('\n').at(-1));
  process.exitCode = 1;
  return { failed: true };
}

function measure({ file, index }, side) {
  const once = () => measureOnce({ file, index, side });
  const start = performance.now();
  const first = once();
  if (!first.seconds || performance.now() - start > QUICK_MS) return first;
  const all = [first, once(), once()];
  return all.find(({ failed }) => failed) ?? all.sort((a, b) => a.seconds - b.seconds)[1];
}

function inWords({ failed, skipped, seconds, megabytes, error, detail }) {
  if (failed || skipped) return failed ? 'failed' : `skipped: ${skipped}`;
  const memory = megabytes && `${Math.round(megabytes)} MB`;
  const inexact = error && `error ${error}`;
  return [`${rounded(seconds)} s`, memory, inexact, detail].filter(Boolean).join(', ');
}

async function allCases() {
  const files = readdirSync(`${root}bench/cases`).filter((name) => name.endsWith('.js'));
  const { build } = await import('esbuild');
  await build({
    entryPoints: files.map((name) => `${root}bench/cases/${name}`),
    outdir: `${root}generated/bench`,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
  });
  const cases = [];
  for (const file of files) {
    cases.push(...(await casesOf(file)).map((each, index) => ({ ...each, file, index })));
  }
  return cases;
}

function isChosen({ file, name }) {
  const text = `${file} ${name}`.toLowerCase();
  return words.length === 0 || words.some((word) => text.includes(word.toLowerCase()));
}

async function runAll() {
  const cases = await allCases();
  const chosen = cases.filter(isChosen);
  const peers = new Map();
  const peerOf = (each) => peers.get(each) ?? peers.set(each, measure(each, 'peer')).get(each);

  console.log(`${cpus().length} × ${cpus()[0].model.trim()}, Node ${process.version}`);
  let yardstick = Number(flags.yardstick);
  if (!yardstick && chosen.some(({ target }) => target?.ofYardstick)) {
    yardstick = peerOf(cases.find(({ peer }) => peer?.yardstick)).seconds;
  }
  if (yardstick) console.log(`T = ${rounded(yardstick)} s`);

  console.log('\n| Work | Target | Met | Isogal | Peer |\n|---|---|---|---|---|');
  for (const each of chosen) {
    const ours = measure(each, 'ours');
    const theirs = each.peer && peerOf(each);
    const target = judge(each.target, ours, yardstick, theirs);
    const verdicts = ours.skipped ? [] : [target.met, ours.met].filter((met) => met !== undefined);
    const met = verdicts.length === 0 ? '' : verdicts.every(Boolean) ? 'yes' : '**no**';
    const peer = theirs ? `${each.peer.name}: ${inWords(theirs)}` : '';
    console.log(`| ${each.name} | ${target.words} | ${met} | ${inWords(ours)} | ${peer} |`);
  }
}

await (flags.one ? runOne(JSON.parse(flags.one)) : runAll());
