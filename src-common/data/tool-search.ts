import { TOOL_GROUPS, type ToolDescription } from './parameter';
import { matcherOf, wordsOf } from './words';

/** What is searched, the most telling first. Each text holds those before it. */
function textsOf(tool: ToolDescription): string[] {
  const options = tool.parameters.flatMap((each) => (each.type === 'choice' ? each.options : []));
  const texts = [
    `${tool.title} ${tool.name}`,
    tool.keywords,
    tool.summary,
    `${TOOL_GROUPS[tool.group]} ${options.map(({ label }) => label).join(' ')}`,
  ];
  return texts.map((_, i) => texts.slice(0, i + 1).join(' '));
}

/** The tools in the order of their groups. */
export function byGroup<T>(tools: T[], describe: (tool: T) => ToolDescription): T[] {
  return Object.keys(TOOL_GROUPS).flatMap((group) =>
    tools.filter((tool) => describe(tool).group === group),
  );
}

/** The tools that a query finds, the best match first. */
export function searchTools(tools: ToolDescription[], query: string): ToolDescription[] {
  const rank = (tool: ToolDescription): number =>
    wordsOf(tool.name) === wordsOf(query)
      ? 1
      : 2 * (1 + textsOf(tool).findIndex((text) => matcherOf(text)(query)));
  return tools.filter(rank).sort((a, b) => rank(a) - rank(b));
}
