import { extname } from 'node:path';
import type { Dataset } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import { unpack } from '../../../src-common/data/packing';
import type { ProjectState, Run } from '../../api/types';
import { finishedRun } from '../../figures/report/run';
import { writePages } from '../../figures/write';
import { sameFile } from '../../paths';
import type { Project } from '../../project/project';
import { withProjectCopy } from './project-copy';
import { sayRemarks, staleWarnings } from './terminal';

/** The drawing code is loaded only once there is something to draw. */
async function write(project: Project, state: ProjectState, run: Run, out: string): Promise<void> {
  const [{ reportPages }, { toolOf }, { fontWarnings }] = await Promise.all([
    import('../../figures/report/report'),
    import('../../figures/report/subject'),
    import('../../figures/page/text'),
  ]);
  const pages = await reportPages(state, run.id, (id) => unpack(project.bytes(id)) as Dataset);
  await writePages(pages, out, { title: `${state.name}: ${toolOf(run).title}, run ${run.id}` });
  sayRemarks({ warnings: fontWarnings(pages.flatMap(({ marks }) => marks)) });
}

export async function report(
  path: string,
  { run: id, out }: { run?: string; out: string },
): Promise<void> {
  if (extname(out).toLowerCase() !== '.pdf')
    throw new InputError(`A report is a PDF, so "${out}" must end in .pdf.`, 'out');
  if (sameFile(path, out))
    throw new InputError(`"${out}" is the project itself; write to another file.`, 'out');
  if (id !== undefined && !/^#?\d+$/.test(id))
    throw new InputError(`"${id}" is not the number of a run; isogal list shows them.`, 'run');
  await withProjectCopy(path, async (project) => {
    const state = project.state();
    const run = finishedRun(state, id === undefined ? undefined : Number(id.replace('#', '')));
    const own = state.layers.filter(({ source }) => source?.run === run.id);
    const replaced = `Run ${run.id} has been repeated since; run ${run.replacedBy} holds the present result.`;
    sayRemarks({ warnings: run.replacedBy ? [replaced] : staleWarnings(own) });
    await write(project, state, run, out);
  });
}
