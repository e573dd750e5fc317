import { InputError } from '../../../src-common/data/errors';
import { membersOf } from '../../../src-common/data/members';
import type { Layout } from '../../../src-common/data/page-layout';
import { type DrawnLayout, drawLayout } from '../../figures/layout-page';
import { MILLIMETRE, rounded } from '../../figures/page/marks';
import { figureFormat, writePages } from '../../figures/write';
import { sameFile } from '../../paths';
import { MAP_INPUTS, type MapFlags } from './map-command';
import { readLayers } from './map-layers';
import { mapPanels } from './map-panels';
import { dpiOf, pageOf, settingsOf } from './map-settings';
import { blaming } from './reading';
import { printJson, sayRemarks } from './terminal';

type Drawn = DrawnLayout & { layout: Layout };

async function drawFiles(flags: MapFlags, dpi: number, notes: string[]): Promise<Drawn> {
  if (flags.own.has('layout')) throw new InputError('Name its project with --project.', 'layout');
  const [page, settings] = [pageOf(flags.own), settingsOf(flags.own)];
  const { layers, name } = await readLayers(flags, notes);
  const layout: Layout = { title: name, ...mapPanels(flags.own, layers, settings), ...page };
  return { ...(await drawLayout(layout, { layer: (id) => layers[id] }, { dpi })), layout };
}

function targetOf({ own }: MapFlags): string {
  const out = own.get('out');
  if (!out) throw new InputError('Name the file to write with --out, as in --out map.pdf.');
  blaming('out', () => figureFormat(out));
  const inputs = ['grid', 'project', ...MAP_INPUTS].flatMap((key) =>
    membersOf(Object.fromEntries(own), key),
  );
  if (inputs.some((input) => sameFile(input, out))) {
    throw new InputError(`"${out}" is also an input; write to another file.`);
  }
  return out;
}

export async function map(flags: MapFlags): Promise<void> {
  const [out, dpi] = [targetOf(flags), dpiOf(flags.own)];
  const notes: string[] = [];
  const project = flags.own.get('project');
  const { page, panels, warnings, layout } =
    project === undefined
      ? await drawFiles(flags, dpi, notes)
      : await (await import('./map-stored')).drawStored(project, flags, dpi);
  await writePages([page], out, { title: layout.title, author: layout.author, dpi });
  sayRemarks({ notes, warnings });
  if (!flags.own.has('json')) return;
  const millimetres = (points: number): number => rounded(points / MILLIMETRE);
  const maps = panels
    .flatMap((panel) => panel.map ?? [])
    .map(({ scale, projection, frame }) => ({
      scale,
      projection,
      frame: Object.fromEntries(
        Object.entries({ ...frame }).map(([side, at]) => [side, millimetres(at)]),
      ),
    }));
  printJson({
    page: { width: millimetres(page.width), height: millimetres(page.height) },
    maps,
    notes,
    warnings,
  });
}
