/** `isogal map --project`: a layout that a project keeps. */
import { InputError } from '../../../src-common/data/errors';
import { ownerOf } from '../../../src-common/data/members';
import type { Layout } from '../../../src-common/data/page-layout';
import { drawGathered } from '../../figures/gathered';
import type { DrawnLayout } from '../../figures/layout-page';
import { gatherLayout } from '../../project/layouts';
import type { Project } from '../../project/project';
import type { MapFlags } from './map-command';
import { PAGE_KEYS, pageOf } from './map-settings';
import { withProjectCopy } from './project-copy';
import { sayRemarks, staleWarnings } from './terminal';

const TAKEN = ['project', 'layout', 'out', 'dpi', 'json', ...PAGE_KEYS];

function layoutNamed(project: Project, name?: string): Layout {
  const { layouts } = project.state();
  const found = layouts.filter((each) => name === undefined || each.name === name);
  if (found.length === 1) return found[0].layout;
  if (layouts.length === 0) {
    throw new InputError('The project has no layout; make one in the window.', 'project');
  }
  const names = layouts.map((each) => `"${each.name}"`).join(', ');
  if (name === undefined) throw new InputError(`Say which layout to draw: ${names}.`, 'layout');
  throw new InputError(
    found.length > 1
      ? `Several layouts are named "${name}"; rename one in the window.`
      : `No layout is named "${name}"; the project has ${names}.`,
    'layout',
  );
}

export function drawStored(
  path: string,
  { own, reading }: MapFlags,
  dpi: number,
): Promise<DrawnLayout & { layout: Layout }> {
  const stray = [...own.keys()].map(ownerOf).find((key) => !TAKEN.includes(key));
  if (stray) {
    throw new InputError('It does not go with --project; change the layout in the window.', stray);
  }
  if (Object.values(reading).some(({ size }) => size > 0)) {
    throw new InputError('The flags for reading files do not go with --project; leave them out.');
  }
  const page = pageOf(own);
  return withProjectCopy(path, async (project) => {
    const layout = { ...layoutNamed(project, own.get('layout')), ...page };
    const gathered = gatherLayout(project, layout);
    sayRemarks({ warnings: staleWarnings(gathered.layers.map(({ layer }) => layer)) });
    return { ...(await drawGathered(gathered, { dpi })), layout };
  });
}
