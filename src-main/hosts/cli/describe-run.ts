import { TOOLS } from '../../../src-compute/tools/list';
import type { Run } from '../../project/types';
import { runJson } from './describe';

export function storedRunJson({ parameters, report, ...run }: Run): object {
  const tool = TOOLS.find(({ description }) => description.name === run.tool)?.description;
  return { ...run, ...runJson(parameters, report, tool) };
}
