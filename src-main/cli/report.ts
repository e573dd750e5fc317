import { extname } from 'node:path';
import type { Dataset } from '../../src-compute/model/dataset';
import { InputError } from '../../src-compute/model/errors';
import { unpack } from '../../src-compute/model/packing';
import { fontWarnings } from '../figures/page/text';
import { reportPages } from '../figures/report/report';
import { finishedRun } from '../figures/report/run';
import { toolOf } from '../figures/report/subject';
import { writePages } from '../figures/write';
import { sameFile } from '../paths';
import { withProjectCopy } from './project-copy';
import { sayRemarks } from './terminal';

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
    const pages = await reportPages(
      state,
      run.id,
      (dataset) => unpack(project.bytes(dataset)) as Dataset,
    );
    await writePages(pages, out, { title: `${state.name}: ${toolOf(run).title}, run ${run.id}` });
    sayRemarks({ warnings: fontWarnings(pages.flatMap(({ marks }) => marks)) });
  });
}
