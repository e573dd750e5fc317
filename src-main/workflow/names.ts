/** Layers and steps by the words that a user has for them. */
import { basename } from 'node:path';
import { InputError } from '../../src-common/data/errors';
import { Graph, isRun } from '../project/graph';
import type { Layer, ProjectState, Run } from '../project/types';

const MOST_LISTED = 12;

function quoted(names: string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > MOST_LISTED ? ' and others' : '');
}

export interface Named {
  name: string;
  /** Its file, and the name that it had before the user renamed it. */
  aliases: (string | undefined)[];
}

/** The one with this name, or else the only one with such an alias or the name in other case. */
export function findNamed<T extends Named>(all: T[], text: string): T | undefined {
  const alike = all.filter(({ name, aliases }) =>
    [name, ...aliases].some((each) => each?.toLowerCase() === text.toLowerCase()),
  );
  const found = all.find(({ name }) => name === text);
  if (found || alike.length < 2) return found ?? alike.at(0);
  throw new InputError(
    `"${text}" may mean ${quoted(alike.map(({ name }) => name))}; name one of them.`,
  );
}

export function requireNamed<T extends Named>(all: T[], text: string, what = 'layer'): T {
  const found = findNamed(all, text);
  if (found) return found;
  const known =
    all.length > 0 ? `there are ${quoted(all.map(({ name }) => name))}` : 'there is none';
  throw new InputError(`No ${what} is named "${text}"; ${known}.`);
}

export const fileAliases = (path: string | undefined): string[] =>
  path ? [path, basename(path)] : [];

export function namedLayers({ layers, datasets }: ProjectState): (Layer & Named)[] {
  return layers.map((layer) => ({
    ...layer,
    aliases: [...fileAliases(layer.origin?.path), layer.renamed && datasets[layer.dataset].name],
  }));
}

/** The current run of a step, by the number of any of its runs, its tool or one of its layers. */
export function findStep(state: ProjectState, text: string): Run {
  const graph = new Graph(state.layers, state.runs);
  const steps = graph.steps().filter(isRun);
  const number = /^(?:run\s*|#)?(\d+)$/i.exec(text)?.[1];
  const numbered = state.runs.find(({ id, step }) => [id, step].includes(Number(number)));
  const current = numbered && graph.current(numbered.step);
  if (current) return current;
  if (numbered)
    throw new InputError(`Run ${number} is ${numbered.status}, so it is no step of the project.`);
  const ofTool = steps.filter(({ tool }) => tool === text);
  if (ofTool.length === 1) return ofTool[0];
  const describe = ({ id, tool, layers }: Run): string => {
    const name = graph.layer(Object.values(layers)[0])?.name;
    return `${id} (${ofTool.length > 0 && name ? `"${name}"` : tool})`;
  };
  if (ofTool.length > 1) {
    throw new InputError(
      `Several steps are of ${text}; give one's number or layer: ${ofTool.map(describe).join(', ')}.`,
    );
  }
  const layer = findNamed(namedLayers(state), text);
  const made = layer && graph.output(layer.origin?.copyOf?.layer ?? layer.id);
  if (made) return made.run;
  const fault = layer
    ? 'is an imported layer, which has no settings'
    : 'is no run, tool or layer of the project';
  throw new InputError(
    `"${text}" ${fault}; its steps are ${steps.map(describe).join(', ') || 'none'}.`,
  );
}
