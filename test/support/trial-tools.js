/** Stands in for the tool list: tools that spin, crash and echo, to try the frame around them. */
import { GEOGRAPHIC } from '../../src-common/data/crs';
import { InputError } from '../../src-common/data/errors';
import { makeGrid } from '../../src-common/data/grid';
import { metric } from '../../src-common/data/run';
import * as p from '../../src-compute/tools/kit/parameters';
import { defineTool } from '../../src-compute/tools/kit/tool';

const text = (label) => ({ label, help: 'For trials.' });
const about = (name, title) => ({
  name,
  title,
  summary: 'A trial.',
  group: 'grid',
  keywords: '',
  manual: name,
});
const seen = new WeakSet();

const shift = defineTool({
  ...about('shift', 'Shift'),
  parameters: {
    gravity: p.dataset({ ...text('Gravity'), kinds: ['grid'], quantities: ['gravity'] }),
    by: p.measure({ ...text('Shift'), quantity: 'gravity', max: 1e-3 }),
    controlPoints: p
      .dataset({ ...text('Control'), kinds: ['table'], quantities: ['depth'] })
      .optional(),
    depth: p.measure({ ...text('Depth'), quantity: 'depth' }).default(35e3),
    at: p.measures({ ...text('At'), quantity: 'number' }).optional(),
    crs: p.crs({ ...text('System'), advanced: true }).optional(),
    noChange: p.flag(text('No change')),
  },
  outputs: { shifted: { label: 'Shifted' }, residual: { label: 'Residual', diverging: true } },
  suggest: ({ gravity }) => ({ by: gravity?.values[0] }),
  run({ gravity, by, controlPoints }, context) {
    context.warn('This is a trial.');
    const control = controlPoints?.columns.find(({ name }) => name === controlPoints.main);
    const values = gravity.values.map((value) => value + by);
    const figures = [
      metric('first', 'First value', values[0], 'gravity'),
      metric('pid', 'Process', process.pid),
      metric('seen', 'Input seen before', +seen.has(gravity)),
      ...(control ? [metric('control', 'First control', control.values[0], 'depth')] : []),
    ];
    seen.add(gravity);
    const residual = { ...gravity, name: 'Residual', values: values.map(() => by) };
    return { outputs: { shifted: { ...gravity, name: 'Shifted', values }, residual }, figures };
  },
});

const spin = defineTool({
  ...about('spin', 'Spin'),
  parameters: {},
  outputs: { never: { label: 'Never' } },
  run(_, context) {
    context.progress({ message: 'Turn 0' });
    context.progress({ message: 'Turn 1', chart: { title: 'Convergence' } });
    context.progress({ message: `Spinning in ${process.pid}` });
    for (;;);
  },
});

const fail = defineTool({
  ...about('fail', 'Fail'),
  parameters: { how: p.choice({ ...text('How'), options: { exit: '', refuse: '', reject: '' } }) },
  outputs: { never: { label: 'Never' } },
  run({ how }) {
    if (how === 'exit') process.exit(7);
    if (how === 'refuse') throw new InputError('That will not do.', 'how');
    return new Promise(() => void Promise.reject(new RangeError('Nobody caught this')));
  },
});

const twoShifts = {
  name: 'two-shifts',
  title: 'Two shifts: a trial',
  summary: 'A trial.',
  async run(context) {
    const frame = { crs: GEOGRAPHIC, lattice: { nx: 2, ny: 2, x0: 0, y0: 0, dx: 1, dy: 1 } };
    const gravity = context.keep(makeGrid(frame, 'synthetic', 'gravity', new Float64Array(4)));
    const first = await context.run('shift', { by: 1e-5 }, { gravity });
    const second = await context.run('shift', { by: 2e-5 }, { gravity: first.outputs.shifted });
    return [{ ...second.figures[0], truth: 3e-5, published: 3.1e-5 }];
  },
};

const endless = {
  ...twoShifts,
  name: 'endless',
  async run(context) {
    await twoShifts.run(context);
    await context.run('spin', {}, {});
  },
};

export const TOOLS = [shift, spin, fail];
export const EXAMPLES = [twoShifts, endless];
export const findTool = (name) => TOOLS.find(({ description }) => description.name === name);
export const findExample = (name) => EXAMPLES.find((example) => example.name === name);
