import { basename } from 'node:path';
import { InputError } from '../../src-common/data/errors';
import { finishedRun } from '../figures/report/run';
import { figureFormat } from '../figures/write';
import { checkPermission, writeFileAtomic } from '../atomic';
import type { GatheredFigure } from '../jobs/figure-tasks';
import type { Lane } from '../jobs/lane';
import { gatherLayout } from '../project/layouts';
import type { Project } from '../project/project';
import type { Session } from './session';
import type { Calls, FigureSubject, Job } from './types';

function gather(project: Project, subject: FigureSubject): GatheredFigure {
  if (subject.type === 'snapshot') return subject;
  if (subject.type === 'layout')
    return { ...subject, ...gatherLayout(project, subject.layout, subject.names) };
  const state = project.state();
  const { inputs, outputs } = finishedRun(state, subject.run);
  const ids = [...Object.values(inputs).map(({ dataset }) => dataset), ...Object.values(outputs)];
  const datasets = Object.fromEntries(ids.map((id) => [id, project.bytes(id)]));
  return { ...subject, state, datasets };
}

/** Starts the job that writes a figure as it is now. What can be refused at once is. */
export function startExport(
  { project, jobs, files }: Session,
  lane: Lane,
  { subject, path, dpi }: Calls['figure/export'][0],
  checkTarget: () => void,
): Job {
  const format = figureFormat(path);
  if (subject.type === 'report' && format !== 'pdf') {
    throw new InputError('A report has several pages; end its name in .pdf.');
  }
  const figure = gather(project, subject);
  checkPermission(path);
  checkTarget();
  const job = jobs.start('export', `Export ${basename(path)}`, lane, async ({ signal, update }) => {
    const { bytes, notes } = await files.use((worker) =>
      worker.call(
        'figure',
        { figure, format, dpi },
        { signal, onEvent: (event) => 'progress' in event && update({ progress: event.progress }) },
      ),
    );
    // The file may have appeared while the page was drawn.
    checkTarget();
    await writeFileAtomic(path, bytes);
    return { layers: [], notes };
  });
  return Object.assign(job, { file: path });
}
