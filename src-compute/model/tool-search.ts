import { TOOL_GROUPS, type ToolDescription } from './parameter';

/** Lower case, without accents or punctuation, each word after a space. */
function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${plain.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()}`;
}

/** Whether each word of the query starts a word of the text. A plural finds its singular. */
export function hasWords(text: string, query: string): boolean {
  // "CG-5" is also typed as "CG5".
  const words = wordsOf(text) + wordsOf(text.replaceAll('-', ''));
  return wordsOf(query)
    .split(' ')
    .every((word) => words.includes(` ${word.replace(/(?<=\w{3})s$/, '')}`));
}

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
      : 2 * (1 + textsOf(tool).findIndex((text) => hasWords(text, query)));
  return tools.filter(rank).sort((a, b) => rank(a) - rank(b));
}
