import { InputError } from '../../../src-common/data/errors';
import type { ProjectState, Run } from '../../project/types';

/** A copy of an open project cannot tell a run that is under way from one that was cut short. */
const UNFINISHED = {
  running: 'is still running, so it has no result yet; wait for it to finish',
  interrupted: 'was interrupted or is still running, so it has no result; report a finished run',
  cancelled: 'was cancelled, so it has no result; run it again',
  failed: 'failed, so it has no result; mend the cause and run it again',
};

/** The run with this id, or else the last that finished. */
export function finishedRun({ name, runs }: Pick<ProjectState, 'name' | 'runs'>, id?: number): Run {
  const run = runs.findLast((each) => (id === undefined ? each.status === 'done' : each.id === id));
  if (!run && id === undefined)
    throw new InputError(`The project "${name}" has no finished run to report; run a tool first.`);
  if (!run)
    throw new InputError(`The project "${name}" has no run ${id}; isogal list shows its runs.`);
  if (run.status === 'done') return run;
  const cause = run.error ? ` It said: ${run.error}` : '';
  throw new InputError(`Run ${run.id} ${UNFINISHED[run.status]}.${cause}`);
}
