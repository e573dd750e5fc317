import { type Dataset, summarise } from '../../../src-common/data/dataset';
import { unpack } from '../../../src-common/data/packing';
import { writeDataset } from '../../formats';
import { namedLayers, requireNamed } from '../../workflow/names';
import { summaryJson } from './describe';
import { withProjectCopy } from './project-copy';
import { blaming } from './reading';
import { checkTarget } from './targets';
import { printJson, sayRemarks, staleWarnings } from './terminal';

export function exportLayer(
  path: string,
  { layer: name, out, json }: { layer: string; out: string; json?: boolean },
): Promise<void> {
  blaming('out', () => checkTarget(out, [path]));
  return withProjectCopy(path, async (project) => {
    const layer = blaming('layer', () => requireNamed(namedLayers(project.state()), name));
    const stored = unpack(project.bytes(layer.dataset)) as Dataset;
    const dataset = layer.renamed ? { ...stored, name: layer.name } : stored;
    const { notes } = await writeDataset(dataset, out, { style: layer.style, inputs: [path] });
    const warnings = staleWarnings([layer]);
    sayRemarks({ notes, warnings });
    if (json)
      printJson({
        ...summaryJson(summarise(dataset)),
        layer: layer.name,
        file: out,
        notes,
        warnings,
      });
  });
}
