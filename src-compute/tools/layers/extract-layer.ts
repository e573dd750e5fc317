import type { Dataset } from '../../../src-common/data/dataset';
import type { Grid } from '../../../src-common/data/grid';
import { layerThickness } from '../../../src-common/data/laid-model';
import { findLayer } from '../../../src-common/data/layered-model';
import { metric } from '../../../src-common/data/run';
import { spreadOnLattice } from '../../../src-common/data/spread';
import { statisticsOf } from '../../../src-common/data/statistics';
import { text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { MODEL_INPUT, checkModel, layerDataset, layOnOwnCells } from './parts/model-input';

export const extractLayer = defineTool({
  name: 'extract-layer',
  title: 'Extract a layer',
  summary:
    "Gives a layer's top, base and thickness as grids, with their 95% bands after an inversion.",
  group: 'layers',
  keywords: 'layered model, horizon, isopach, thickness map, depth map',
  manual: 'layered-model',
  parameters: {
    model: MODEL_INPUT,
    layer: text({ label: 'Layer', help: 'Its name in the model.' }),
  },
  outputs: {
    top: { label: 'Depth of the top', shortNames: ['Top of {layer}'] },
    thickness: { label: 'Thickness', shortNames: ['Thickness of {layer}'] },
    base: { label: 'Depth of the base', shortNames: ['Base of {layer}'] },
    lower: { label: 'Minimum depth of the top (95%)' },
    upper: { label: 'Maximum depth of the top (95%)' },
    thicknessLower: { label: 'Minimum thickness (95%)' },
    thicknessUpper: { label: 'Maximum thickness (95%)' },
  },
  run({ model, layer }, context) {
    checkModel(model, context);
    const index = findLayer(model, layer, 'layer');
    const { name, top, thicknessBand } = model.layers[index];
    const laid = layOnOwnCells(model, context);
    const depths = (title: string, heights: Float64Array | undefined): Dataset | undefined =>
      heights &&
      layerDataset(
        model,
        laid.lattice,
        `${title} of ${name}`,
        'depth',
        heights.map((height) => 0 - height),
      );
    const thick = (title: string, values: Float64Array | undefined): Dataset | undefined =>
      values && layerDataset(model, laid.lattice, `${title} of ${name}`, 'thickness', values);
    const onCells = (grid: Grid | undefined): Float64Array | undefined =>
      grid && spreadOnLattice(grid, laid.lattice);
    const heights = laid.layers[index].top;
    const thickness = layerThickness(laid, index);
    if (!thickness) context.note(`"${name}" is the last layer, so it has no base or thickness.`);
    const { min, max, mean } = statisticsOf(heights);
    return {
      outputs: {
        top: depths('Top', heights),
        thickness: thick('Thickness', thickness),
        base: depths('Base', laid.layers.at(index + 1)?.top),
        lower: depths('Shallowest top', onCells(top.band?.upper)),
        upper: depths('Deepest top', onCells(top.band?.lower)),
        thicknessLower: thick('Minimum thickness', onCells(thicknessBand?.lower)),
        thicknessUpper: thick('Maximum thickness', onCells(thicknessBand?.upper)),
      },
      figures: [
        metric('minDepth', 'Minimum depth', 0 - max, 'depth'),
        metric('maxDepth', 'Maximum depth', 0 - min, 'depth'),
        metric('meanDepth', 'Mean depth', 0 - mean, 'depth'),
        ...(thickness
          ? [metric('maxThickness', 'Maximum thickness', statisticsOf(thickness).max, 'thickness')]
          : []),
      ],
    };
  },
});
