import { join } from 'node:path';
import { unpack } from '../../src-common/data/packing';
import { packDataset } from '../../src-compute/process/messages';
import { checkParameters, executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';
import { reportPages } from '../../src-main/figures/report/report';
import { Project } from '../../src-main/project/project';
import { tempFolder } from '../support/cli.js';

export function marksIn(marks, type) {
  return marks.flatMap((mark) => {
    if (mark.type === 'group') return marksIn(mark.marks, type);
    return mark.type === type ? [mark] : [];
  });
}

export const wordsIn = (marks) => marksIn(marks, 'text').map(({ text }) => text);

/** An open project, into which data are imported and tools are run in this process. */
export function newProject(name) {
  const project = new Project(join(tempFolder(), `${name}.isogal`), 'create');
  const load = (id) => unpack(project.bytes(id));
  const mapValues = (object, map) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));
  return {
    project,
    add: (dataset) => project.addLayer(packDataset(dataset)).dataset,
    /** `inputs` are ids of datasets. Resolves to the stored run. */
    async run(tool, given, inputs) {
      const found = findTool(tool);
      const parameters = checkParameters(found, given, Object.keys(inputs));
      const references = mapValues(inputs, (dataset) => ({ dataset }));
      const id = project.startRun({ tool, parameters, inputs: references });
      const { outputs, ...report } = await executeTool(found, parameters, mapValues(inputs, load));
      project.finishRun(id, found.description, {
        outputs: mapValues(outputs, packDataset),
        report,
      });
      return project.state().runs.at(-1);
    },
    pages: (run) => reportPages(project.state(), run.id, load),
  };
}
