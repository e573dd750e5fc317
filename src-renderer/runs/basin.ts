/** What the window does with a run of "Map a basin". */
import { principalSections } from '../../src-common/data/basin';
import type { Run } from '../../src-main/api/types';
import { showSectionAlong } from '../section/actions';
import { app } from '../state/app.svelte';
import { loadDataset } from '../state/datasets';
import { adding } from '../state/shapes';
import { layersOfRun } from '../state/tree';
import { workspace } from '../state/workspace.svelte';

/** The maps that are one click away, by their outputs. */
export const BASIN_MAPS = {
  thickness: { label: 'Thickness', title: 'The thickness of the fill' },
  uncertainty: { label: 'Uncertainty', title: 'The standard deviation of the thickness' },
  benefit: { label: 'Next well', title: 'Where one more well would narrow the band most' },
  basement: { label: 'Basement', title: 'The elevation of the bedrock' },
  regional: { label: 'Regional', title: 'The part of the anomaly that is not the fill’s' },
};

/** Opens the section across or along the thickest fill, making its line the first time. */
export async function showPrincipalSection(run: Run, way: 'across' | 'along'): Promise<void> {
  const thickness = await loadDataset(run.outputs.thickness);
  if (thickness.kind !== 'grid') return;
  const name = `Section ${way} the basin`;
  const shape = { type: 'line' as const, parts: [principalSections(thickness)[way]] };
  const line =
    app.layers.find((layer) => layer.name === name) ??
    (await adding({ type: 'add-overlay', name, crs: thickness.crs, shape }));
  selectRun(run);
  showSectionAlong(line);
}

/** A section shows the run of the selected layer. */
export function selectRun(run: Run): void {
  const main = layersOfRun(run, app.layers).at(0);
  if (main && workspace.layer?.source?.run !== run.id) workspace.select(main);
}
