// Edits in a large project, through the API of a running program that tells a window of each.
import { LOCAL } from '../../src-common/data/crs';
import { newProject } from '../../test/reports/support.js';
import { startHost } from '../../test/support/host.js';
import { median, timed } from '../timing.js';

const LAYERS = 200;
const EDITS = 41;

const column = (name, at) => ({
  name,
  quantity: name,
  values: Float64Array.from({ length: 1000 }, (_, i) => at(i)),
});

/** A thousand stations, gridded again and again, with a trend removed from each grid. */
async function largeProject() {
  const { project, add, run } = newProject('large');
  const columns = [
    column('easting', (i) => 1e4 * ((0.754878 * i) % 1)),
    column('northing', (i) => 1e4 * ((0.56984 * i) % 1)),
    column('gravity', (i) => 1e-5 * Math.sin(i)),
  ];
  const stations = add({ kind: 'table', name: 'Stations', crs: LOCAL, columns });
  while (project.layers().length < LAYERS) {
    const { grid } = (await run('grid-stations', {}, { stations })).outputs;
    await run('remove-trend', {}, { data: grid });
  }
  project.close();
  return project.path;
}

/** The median time from sending an edit to having its answer. */
async function timeEdit(editAt) {
  const host = await startHost({ project: await largeProject() });
  const listening = (await host.request('/api/events')).body.pipeTo(new WritableStream());
  listening.catch(() => undefined);
  const times = [];
  for (let i = 0; i < EDITS; i++) {
    times.push((await timed(() => host.call('project/edit', editAt(i)))).seconds);
  }
  const { layers, runs } = (await host.call('state')).project;
  await host.close();
  const stale = layers.filter(({ outOfDate }) => outOfDate).length;
  const detail = `${layers.length} layers, ${runs.length} runs, ${stale} layers out of date`;
  return { seconds: median(times), elsewhere: true, detail };
}

export default [
  {
    name: `Restyle a layer in a project of ${LAYERS} layers`,
    target: { seconds: 0.02 },
    run: () =>
      timeEdit((i) => ({ type: 'change-layer', layer: 2, change: { opacity: i / EDITS } })),
  },
  {
    name: `Switch a station off above ${LAYERS} layers`,
    target: { seconds: 0.02 },
    run: () => timeEdit((i) => ({ type: 'exclude-rows', layer: 1, rows: [i], excluded: true })),
  },
];
