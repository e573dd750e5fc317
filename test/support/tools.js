import { ownerOf } from '../../src-common/data/members';
import { executeTool } from '../../src-compute/tools/kit/execute';
import { findTool } from '../../src-compute/tools/list';

/** Runs a tool in this process. `values` mixes its parameters (SI) and its input datasets. */
export async function runTool(name, values) {
  const tool = findTool(name);
  const [parameters, inputs] = [{}, {}];
  for (const [key, value] of Object.entries(values)) {
    const type = tool.description.parameters.find((each) => each.key === ownerOf(key))?.type;
    (type === 'dataset' ? inputs : parameters)[key] = value;
  }
  const result = await executeTool(tool, parameters, inputs);
  return { ...result, figure: Object.fromEntries(result.figures.map((f) => [f.key, f.value])) };
}
