import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, parse } from 'node:path';
import { FileExistsError, InputError } from '../../src-common/data/errors';
import { EXAMPLES, findExample } from '../../src-compute/examples/list';
import { TOOLS, findTool } from '../../src-compute/tools/list';
import { EXPORT_FORMATS, checkWritable } from '../formats';
import { type Watcher, checkRequest } from '../jobs/compute';
import type { Outcome } from '../jobs/job-list';
import { Lane } from '../jobs/lane';
import type { CallOptions } from '../jobs/task-process';
import { isProjectPath } from '../paths';
import { freeProjectPath } from '../project/home';
import { gatherLayout } from '../project/layouts';
import { requireRun } from '../project/runs';
import { importFile, replaceFile } from '../workflow/imports';
import { checkRecipe } from '../workflow/recipe/check';
import { readRecipe } from '../workflow/recipe/format';
import { runRecipe } from '../workflow/recipe/run';
import { saveRecipe } from '../workflow/recipe/save';
import { editedStep, runStep, update } from '../workflow/update';
import { startExport } from './figures';
import { listFolder } from './folder';
import type { Session } from './session';
import type { AppState, Calls, Catalogue } from './types';

/** Bytes are an answer that is already packed. */
type Answer<K extends keyof Calls> = Calls[K][1] | Uint8Array<ArrayBuffer>;

export type Handlers = {
  [K in keyof Calls]: (body: Calls[K][0], signal: AbortSignal) => Answer<K> | Promise<Answer<K>>;
};

/** A preview that nobody awaits any more gets this long to end, sparing its process's caches. */
const GRACE_MS = 1000;

function previewIn<T>(
  lane: Lane,
  request: AbortSignal,
  work: (options: CallOptions) => Promise<T>,
): Promise<T> {
  const late = new AbortController();
  request.addEventListener('abort', () => setTimeout(() => late.abort(), GRACE_MS).unref());
  return lane.add(request, () => work({ signal: late.signal }));
}

export function checkTarget(session: Session, path: string, overwrite = false): void {
  if (isProjectPath(path) || session.isOpen(path)) {
    throw new InputError(`"${path}" is the name of a project; choose another name.`);
  }
  if (!overwrite && existsSync(path)) throw new FileExistsError(path);
}

function catalogue(): Catalogue {
  return {
    tools: TOOLS.map(({ description }) => description),
    examples: EXAMPLES.map(({ name, title, summary, topic }) => ({ name, title, summary, topic })),
    exportFormats: EXPORT_FORMATS.map(({ name, extensions, kinds }) => ({
      name,
      extensions,
      kinds,
    })),
  };
}

type Group<Name extends string> = Pick<Handlers, Extract<keyof Calls, Name | `${Name}/${string}`>>;

function projectCalls(session: Session): Group<'project'> {
  const thenState =
    <Body>(act: (body: Body) => void) =>
    (body: Body): AppState => {
      act(body);
      return session.state();
    };
  return {
    'project/new': thenState(({ path, name = '' }) =>
      session.create(path ?? freeProjectPath(name)),
    ),
    'project/open': thenState(({ path }) => session.open(path)),
    'project/close': thenState(() => session.closeProject()),
    'project/edit'(edit) {
      session.project.edit(edit);
      const { layers, layouts } = session.project.state();
      return { project: { layers, layouts } };
    },
    async 'project/crs'({ layer: id, crs, points }, signal) {
      const { project, files } = session;
      const layer = project.layer(id);
      const request = { bytes: project.bytes(layer.dataset), crs };
      const { data, notes } = await files.use((worker) =>
        points
          ? worker.call('place', { ...request, points }, { signal })
          : worker.call('assign', request, { signal }),
      );
      const from = layer.assigned?.from ?? project.summary(layer.dataset).crs;
      const record = points
        ? { origin: layer.origin && { ...layer.origin, edited: true as const } }
        : { assigned: from && { from, to: crs } };
      const label = `${points ? 'Place' : 'Set the coordinate system of'} ${layer.name}`;
      project.reviseLayer(layer, { data: await project.stage(data, signal), ...record }, { label });
      return { notes };
    },
    'project/update'({ run }) {
      const { project, compute, files, jobs, runs } = session;
      const step = run === undefined ? undefined : requireRun(project.state().runs, run).step;
      const work = (watcher: Watcher): Promise<Outcome> =>
        update({ project, compute, files, watcher, batch: { label: 'Update' } }, { only: step });
      return jobs.start('update', 'Update', runs, work, { step });
    },
    'project/stations'({ layer, rows }) {
      const { project } = session;
      return { sources: project.sourceLayers(project.layer(layer), rows) };
    },
    'project/undo': thenState(() => session.project.undo()),
    'project/redo': thenState(() => session.project.redo()),
    'project/view'(view) {
      session.project.mergeView(view);
      return {};
    },
  };
}

function fileCalls(session: Session): Group<'import' | 'export'> {
  const { files, jobs } = session;
  const [imports, previews] = [new Lane(), new Lane()];
  return {
    'import/preview': (body, signal) =>
      previewIn(previews, signal, (options) =>
        files.use((worker) => worker.call('preview', body, options)),
      ),
    'import/start'({ path, name, group, replaces, ...body }) {
      const { project, compute } = session;
      const file = {
        path,
        options: { ...body.options, whole: true },
        passing: session.uploads.holds(path),
      };
      const old = replaces === undefined ? undefined : project.layer(replaces);
      const title = old ? `Replace ${old.name}` : `Import ${basename(path)}`;
      return jobs.start('import', title, imports, (watcher) => {
        const work = { project, compute, files, watcher };
        if (old) return replaceFile({ ...work, batch: { label: title } }, old.id, file);
        return importFile(work, file, { name: name?.trim() || undefined }, { group });
      });
    },
    async export({ dataset, path, overwrite, agreed = [], style }) {
      const { project } = session;
      await checkWritable(project.summary(dataset).kind, path);
      // The writer knows the side files, so it asks about them and this one together.
      checkTarget(session, path, true);
      const bytes = project.bytes(dataset);
      const name = project.layers().find((each) => each.renamed && each.dataset === dataset)?.name;
      const request = { bytes, path, name, style, agreed, askFirst: !overwrite };
      const result = await files.use((worker) => worker.call('write', request));
      if ('exists' in result) throw new FileExistsError(...result.exists);
      return result;
    },
  };
}

function figureCalls(session: Session): Group<'figure'> {
  const [exports, previews] = [new Lane(), new Lane()];
  return {
    'figure/preview'({ layout, names }, signal) {
      const gathered = gatherLayout(session.project, layout, names);
      return previewIn(previews, signal, (options) =>
        session.files.use((worker) => worker.call('layout', gathered, options)),
      );
    },
    async 'figure/keep'({ upload }) {
      const { project } = session;
      return { snapshot: project.addSnapshot(await readFile(upload)) };
    },
    'figure/export': (body) =>
      startExport(session, exports, body, () => checkTarget(session, body.path, body.overwrite)),
  };
}

function toolCalls(session: Session): Group<'tool' | 'example'> {
  const { compute, files, jobs, runs } = session;
  const previews = new Lane();
  return {
    'tool/suggest'(body, signal) {
      const { project } = session;
      const request = { ...body, parameters: {} };
      return previewIn(previews, signal, (o) => compute.ask('suggest', project, request, o));
    },
    'tool/preview'(body, signal) {
      const { project } = session;
      const request = checkRequest(project, body);
      return previewIn(previews, signal, (o) => compute.ask('preview', project, request, o));
    },
    'tool/start'(body) {
      const { project } = session;
      const request = checkRequest(project, body);
      const { title } = findTool(request.tool).description;
      const step =
        body.replaces === undefined ? undefined : editedStep(project, body.replaces, request);
      const work = (watcher: Watcher): Promise<Outcome> =>
        runStep({ project, compute, files, watcher, batch: { label: title } }, request, { step });
      return jobs.start('run', title, runs, work, { request, step });
    },
    'example/start'({ name }) {
      const { title } = findExample(name);
      session.create(freeProjectPath(title));
      const { project } = session;
      return jobs.start('example', title, runs, (watcher) =>
        compute.example(project, name, watcher),
      );
    },
  };
}

function recipeCalls(session: Session): Group<'recipe'> {
  const { compute, files, jobs, runs } = session;
  return {
    async 'recipe/save'({ path, overwrite }) {
      checkTarget(session, path, overwrite);
      return { notes: await saveRecipe(session.project, path) };
    },
    async 'recipe/run'({ path }) {
      const recipe = await readRecipe(path);
      const open = session.state().project;
      checkRecipe(recipe, open?.layers.map(({ name }) => name) ?? []);
      if (!open) session.create(freeProjectPath(parse(path).name));
      const { project } = session;
      const batch = { label: `Run ${basename(path)}` };
      return jobs.start('update', batch.label, runs, (watcher) =>
        runRecipe({ project, compute, files, watcher, batch }, recipe),
      );
    },
  };
}

export function handlersOf(session: Session): Handlers {
  return {
    ...projectCalls(session),
    ...fileCalls(session),
    ...figureCalls(session),
    ...toolCalls(session),
    ...recipeCalls(session),
    state: () => session.state(),
    catalogue,
    folder: ({ path }) => listFolder(path),
    'job/cancel'({ job }) {
      session.jobs.cancel(job);
      return {};
    },
  };
}
