/** A tool's command with `--project`: a step of the project, linked to the steps before it. */
import type { Dataset } from '../../../src-common/data/dataset';
import { unpack } from '../../../src-common/data/packing';
import { digestsOf, fileDigest } from '../../digest';
import type { Project } from '../../project/project';
import type { InputReference, RunRequest } from '../../project/types';
import { originAt } from '../../workflow/imports';
import { type FileInput, type GivenInput, findLayer, storeInput } from './inputs';
import type { Outcome, Request } from './run-tool';
import { withProject } from './stored';
import { staleWarnings } from './terminal';

/** A file that an earlier command wrote is known by its digest, and follows that command's result. */
async function storeFile(
  project: Project,
  path: string,
  { dataset, options, files }: FileInput,
): Promise<InputReference> {
  const { digest, parts } = await digestsOf(path, files);
  const copyOf = digest === undefined ? undefined : project.findWritten(digest);
  const origin = originAt(path, { options, digest, parts, copyOf });
  return storeInput(project, dataset, origin);
}

/** `deliver` gives the files that it wrote, by output. */
export function runInProject(
  path: string,
  request: Request,
  { files, names }: { files: Map<GivenInput, FileInput>; names: Record<string, string> },
  deliver: (outcome: Outcome) => Promise<Record<string, string>>,
): Promise<void> {
  return withProject(path, async ({ project, compute, watcher }) => {
    // Layers are found before any file is stored, and the inputs keep the order they were given in.
    const found = request.inputs.map((input) => files.get(input) ?? findLayer(project, input));
    const inputs: RunRequest['inputs'] = {};
    for (const [i, each] of found.entries()) {
      const { key, text } = request.inputs[i];
      inputs[key] = 'options' in each ? await storeFile(project, text, each) : each;
    }
    const asked = { tool: request.tool.description.name, parameters: request.parameters, inputs };
    const { run, layers, report } = await compute.run(project, asked, watcher, {
      names,
      recordsMistakes: true,
    });
    const used = project
      .state()
      .layers.filter(({ id }) => Object.values(inputs).some(({ layer }) => layer === id));
    const warnings = [...staleWarnings(used), ...report.warnings];
    const outcome = { ...report, warnings, outputs: {}, layers: {} } as Required<Outcome>;
    for (const { source, dataset, name } of layers) {
      if (!source) continue;
      outcome.outputs[source.output] = unpack(project.bytes(dataset)) as Dataset;
      outcome.layers[source.output] = name;
    }
    for (const [output, file] of Object.entries(await deliver(outcome))) {
      project.markWritten(run, output, await fileDigest(file));
    }
  });
}
