// The ore trial beside SimPEG. ISOGAL_SIMPEG names a Python that has simpeg and choclo.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ORE_COMMANDS, oreOverlap } from '../../test/density/ore-trial.js';
import { command } from '../peer';

const TRIALS = '../shared/trials';
const ORE = `${TRIALS}/ore`;

/** Runs a program that writes a model's cells to the file it is given, and scores those. */
function scored(kind, run, scale) {
  if (!existsSync(ORE)) return { skipped: `${ORE} is absent` };
  const folder = mkdtempSync(join(tmpdir(), 'isogal-bench-'));
  try {
    const out = join(folder, 'model.csv');
    const { seconds, megabytes } = run(out);
    const overlap = oreOverlap(ORE, readFileSync(out, 'utf8'), kind, scale);
    return { seconds, megabytes, elsewhere: true, detail: `overlap ${overlap.toFixed(2)}` };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default ['gravity', 'gradients', 'magnetic'].map((kind) => ({
  name: `Compact inversion of the ore trial's ${kind} data, from the command line`,
  target: { timesPeer: 8, ofPeerMemory: 1 / 3 },
  run: () =>
    scored(kind, (out) =>
      command(process.execPath, ['bin/isogal.js', ...ORE_COMMANDS[kind](ORE), '--out', out]),
    ),
  peer: {
    name: 'SimPEG',
    run() {
      const python = process.env.ISOGAL_SIMPEG;
      if (!python) return { skipped: 'ISOGAL_SIMPEG is not set' };
      const run = (out) => command(python, [`${TRIALS}/simpeg-ore.py`, ORE, kind, out]);
      // Its densities are in g/cm³.
      return scored(kind, run, kind === 'magnetic' ? 1 : 1000);
    },
  },
}));
