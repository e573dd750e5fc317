import { InputError } from '../../../src-common/data/errors';
import { throttleProgress } from '../../../src-compute/process/throttle';
import type { Example, ExampleMetric } from '../../../src-compute/examples/example';
import { executeTool } from '../../../src-compute/tools/kit/execute';
import { EXAMPLES, findExample } from '../../../src-compute/examples/list';
import { findTool } from '../../../src-compute/tools/list';
import { figureText, figuresJson } from './describe';
import { printJson, printRows, sayRemarks, showProgress } from './terminal';

async function runExample(chosen: Example, path: string | undefined): Promise<ExampleMetric[]> {
  if (path !== undefined) {
    const { withProject } = await import('./stored');
    const { figures } = await withProject(path, ({ project, compute, watcher }) =>
      compute.example(project, chosen.name, watcher),
    );
    return figures;
  }
  const progress = throttleProgress(showProgress);
  return chosen.run({
    progress,
    keep: (dataset) => dataset,
    run: (tool, parameters, inputs) => executeTool(findTool(tool), parameters, inputs, progress),
  });
}

function printFigures(title: string, figures: ExampleMetric[]): void {
  const headings = { value: 'Isogal', published: 'Published', truth: 'True' };
  const fields = (['value', 'published', 'truth'] as const).filter((field) =>
    figures.some((figure) => figure[field] !== undefined),
  );
  printRows([
    [title],
    ['', ...fields.map((field) => headings[field])],
    ...figures.map((f) => [f.label, ...fields.map((field) => figureText(f[field], f.quantity))]),
  ]);
}

function listExamples(json: boolean | undefined): void {
  const examples = EXAMPLES.map(({ name, title, summary }) => ({ name, title, summary }));
  if (json) printJson({ examples });
  else printRows(examples.map(({ name, title }) => [name, title]));
}

export async function example(
  name: string | undefined,
  { project, json }: { project?: string; json?: boolean },
): Promise<void> {
  if (name === undefined) {
    if (project) throw new InputError('Name the example to store; isogal example lists them.');
    return listExamples(json);
  }
  const chosen = findExample(name);
  const figures = await runExample(chosen, project);
  sayRemarks();
  if (!json) return printFigures(chosen.title, figures);
  printJson({
    example: name,
    figures: figuresJson(figures),
    published: figuresJson(figures, 'published'),
    truth: figuresJson(figures, 'truth'),
  });
}
