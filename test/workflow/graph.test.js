/** Random edits of random graphs, beside a model that marks what lies downstream as each is made. */
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LOCAL } from '../../src-common/data/crs';
import { makeGrid } from '../../src-common/data/grid';
import { packDataset } from '../../src-compute/process/messages';
import { Project } from '../../src-main/project/project';
import { tempFolder } from '../support/cli.js';

const TOOL = { title: 'Trial', outputs: [{ key: 'a' }, { key: 'b' }] };
const REPORT = { figures: [], charts: [], warnings: [], notes: [] };
const LATTICE = { nx: 1, ny: 1, x0: 0, y0: 0, dx: 1, dy: 1 };

let count = 0;

/** All have one name and one tool, so that only the links can tell them apart. */
const newData = () =>
  packDataset(
    makeGrid({ crs: LOCAL, lattice: LATTICE }, 'grid', 'depth', Float64Array.of(++count)),
  );

class Model {
  project = new Project(join(tempFolder(), 'random.isogal'), 'create');
  imports = [];
  /** Each with its `step`, the layers of its `inputs` and `outputs`, and whether it is `stale`. */
  steps = [];
  removed = new Set();
  /** By layer: its latest dataset. */
  datasets = new Map();

  get layers() {
    return [...this.datasets.keys()].filter((id) => !this.removed.has(id));
  }

  markBelow(layers) {
    for (const step of this.steps.filter(({ inputs }) =>
      inputs.some((id) => layers.includes(id)),
    )) {
      step.stale = true;
      this.markBelow(step.outputs);
    }
  }

  run(inputs, step) {
    const links = inputs.map((layer, i) => [
      `in${i}`,
      { layer, dataset: this.datasets.get(layer) },
    ]);
    const request = { tool: 'trial', parameters: {}, inputs: Object.fromEntries(links) };
    const id = this.project.startRun(request, step);
    this.project.finishRun(id, TOOL, { outputs: { a: newData(), b: newData() }, report: REPORT });
    const { layers, outputs } = this.project.state().runs.at(-1);
    for (const key of ['a', 'b']) this.datasets.set(layers[key], outputs[key]);
    const stale = this.steps.some(
      (each) => each.stale && each.outputs.some((id) => inputs.includes(id)),
    );
    return { step: step ?? id, inputs, outputs: Object.values(layers), stale };
  }

  /** The steps that a layer still depends on. */
  needed() {
    const wanted = new Set(this.layers);
    return this.steps.toReversed().filter(({ inputs, outputs }) => {
      const isNeeded = outputs.some((id) => wanted.has(id));
      if (isNeeded) for (const id of inputs) wanted.add(id);
      return isNeeded;
    });
  }
}

const MOVES = {
  import(model) {
    const { id, dataset } = model.project.addLayer(newData());
    model.imports.push(id);
    model.datasets.set(id, dataset);
  },
  run(model, pick) {
    model.steps.push(model.run([pick(model.layers), pick(model.layers)]));
  },
  replace(model, pick) {
    const id = pick(model.imports.filter((each) => !model.removed.has(each)));
    const { dataset } = model.project.reviseLayer(
      model.project.layer(id),
      { data: newData() },
      { label: 'Replace' },
    );
    model.datasets.set(id, dataset);
    model.markBelow([id]);
  },
  repeat(model, pick) {
    const step = pick(model.steps);
    if (!step) return;
    Object.assign(step, model.run(step.inputs, step.step));
    model.markBelow(step.outputs);
  },
  remove(model, pick) {
    const layer = pick(model.layers.slice(1));
    if (!layer) return;
    model.project.edit({ type: 'remove-layer', layer });
    model.removed.add(layer);
  },
  rename(model, pick) {
    model.project.edit({
      type: 'change-layer',
      layer: pick(model.layers),
      change: { name: `Name ${++count}` },
    });
  },
  undone(model, pick) {
    const layer = model.project.layer(pick(model.layers));
    model.project.reviseLayer(layer, { data: newData() }, { label: 'Replace' });
    model.project.undo();
  },
};

const move = fc.tuple(
  fc.constantFrom(...Object.keys(MOVES), 'run', 'run', 'repeat'),
  fc.nat(),
  fc.nat(),
);

it('marks exactly what is downstream, and orders each step after its inputs', () => {
  const seen = { stale: 0, fresh: 0 };
  const property = fc.property(fc.array(move, { minLength: 30, maxLength: 40 }), (moves) => {
    const model = new Model();
    MOVES.import(model);
    for (const [name, ...choices] of moves) {
      MOVES[name](model, (all) => all[choices.pop() % all.length]);
      const { runs, layers } = model.project.state();
      const stale = model.needed().filter((each) => each.stale);
      const sorted = (numbers) => numbers.sort((a, b) => a - b);
      expect(sorted(runs.filter((run) => run.outOfDate).map(({ step }) => step))).toEqual(
        sorted(stale.map(({ step }) => step)),
      );
      expect(sorted(layers.filter((layer) => layer.outOfDate).map(({ id }) => id))).toEqual(
        sorted(stale.flatMap(({ outputs }) => outputs).filter((id) => !model.removed.has(id))),
      );
      seen.stale += stale.length;
      seen.fresh += model.needed().length - stale.length;
    }
    const made = new Set(model.imports);
    for (const { inputs, layers } of model.project.graph().steps()) {
      expect(Object.values(inputs).filter(({ layer }) => !made.has(layer))).toEqual([]);
      for (const id of Object.values(layers)) made.add(id);
    }
    model.project.close();
  });
  fc.assert(property, { seed: 2024, numRuns: 12 });
  expect(Math.min(seen.stale, seen.fresh)).toBeGreaterThan(200);
});
