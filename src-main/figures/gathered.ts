import type { Dataset } from '../../src-common/data/dataset';
import { unpack } from '../../src-common/data/packing';
import type { Snapshot } from './types';
import type { GatheredLayout } from '../project/layouts';
import { chartMarks } from './plots';
import { drawLayout } from './layout-page';
import type { DrawOptions, LayoutSources } from './panel';
import { snapshotMarks } from './snapshot';

/** Draws a layout from what `gatherLayout` took out of its project. */
export function drawGathered(
  { layout, layers, runs, outputs, snapshots }: GatheredLayout,
  options?: DrawOptions,
): ReturnType<typeof drawLayout> {
  const unpacked = layers.map(({ layer, bytes }) => ({ layer, dataset: unpack(bytes) as Dataset }));
  const sources: LayoutSources = {
    layer: (id) => unpacked.find(({ layer }) => layer.id === id),
    resultsOf({ layer }) {
      const run = runs.find(({ id }) => id === layer.source?.run);
      if (!run) return undefined;
      const made = Object.entries(run.outputs).map(
        ([key, id]) => [key, unpack(outputs[id]) as Dataset] as const,
      );
      return {
        tool: run.tool,
        figures: run.report?.figures ?? [],
        outputs: Object.fromEntries(made),
      };
    },
    other(panel, box) {
      if (panel.type === 'snapshot') {
        const snapshot = unpack(snapshots[panel.snapshot]) as Snapshot;
        if (snapshot.kind === 'picture' && panel.legends === false) snapshot.legends = [];
        return snapshotMarks(snapshot, box);
      }
      const chart = runs.find(({ id }) => id === panel.run)?.report?.charts[panel.chart];
      return chart && chartMarks(chart, box);
    },
  };
  return drawLayout(layout, sources, options);
}
