/** Datasets never change, so "an input has changed" means that a later dataset stands for it. */
import type { InputReference, ProjectState, Run, RunRequest } from '../../src-main/api/types';

type Project = Pick<ProjectState, 'layers' | 'datasets' | 'runs'>;

function isShown(dataset: number, { layers }: Project): boolean {
  return layers.some((layer) => layer.dataset === dataset);
}

/** The layer's data after rows were switched off or on, or its file imported anew in its place. */
function edited(dataset: number, { layers, datasets, runs }: Project): number | undefined {
  const then = datasets[dataset];
  const maker = runs.find(({ outputs }) => Object.values(outputs).includes(dataset));
  const alike = layers.filter(({ dataset: id, source }) => {
    const now = datasets[id];
    if (maker) return source?.run === maker.id && maker.outputs[source.output] === dataset;
    // Undo takes a table back to an earlier dataset; an earlier grid of that name is another one.
    const replaces = now.kind === 'table' || (!source && id > dataset);
    return replaces && now.name === then.name && meaningOf(now) === meaningOf(then);
  });
  return alike.length === 1 ? alike[0].dataset : undefined;
}

/** Tells apart the variables of one file, which share its name. */
function meaningOf(summary: Project['datasets'][number]): string {
  if (summary.kind === 'table') return summary.columns.map(({ name }) => name).join();
  return 'quantity' in summary ? summary.quantity : summary.kind;
}

/** An input as its layer now holds it. One whose layer is gone stays as the run had it. */
export function presentInput(input: InputReference, project: Project): InputReference {
  if (isShown(input.dataset, project)) return input;
  return { ...input, dataset: edited(input.dataset, project) ?? input.dataset };
}

/** The same output of the last run after `since` that repeated the dataset's own run. */
function remade(dataset: number, since: Run, project: Project): number | undefined {
  const maker = project.runs.find(({ outputs }) => Object.values(outputs).includes(dataset));
  if (!maker) return undefined;
  const [key] = Object.entries(maker.outputs).find(([, id]) => id === dataset) ?? [''];
  const [main] = Object.entries(maker.inputs);
  const sources = main && [main[1].dataset, newest(main[1], maker, project)];
  const repeats = project.runs.filter(
    ({ id, tool, inputs, outputs }) =>
      id > since.id &&
      tool === maker.tool &&
      isShown(outputs[key], project) &&
      (!main || sources.includes(inputs[main[0]]?.dataset)),
  );
  return repeats.at(-1)?.outputs[key];
}

function newest(input: InputReference, run: Run, project: Project): number {
  return remade(input.dataset, run, project) ?? presentInput(input, project).dataset;
}

/** The inputs of a run that were edited, replaced or made again after it, as they are now. */
export function newerInputs(run: Run, project: Project): RunRequest['inputs'] {
  return Object.fromEntries(
    Object.entries(run.inputs).flatMap(([key, input]) => {
      const dataset = newest(input, run, project);
      return dataset === input.dataset ? [] : [[key, { ...input, dataset }]];
    }),
  );
}
