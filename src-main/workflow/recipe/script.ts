/** A recipe as a shell script: each step of a tool is its command. */
import { membersOf } from '../../../src-common/data/members';
import { flagOf } from '../../../src-common/data/parameter';
import { findTool } from '../../../src-compute/tools/list';
import { RECIPE_FORMAT, type Recipe, type RecipeStep, type ToolStep, recipeText } from './format';

const PROJECT = '--project "$project"';

const quote = (word: string): string =>
  /^[\w.,:/+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** A word that starts with a dash would be taken for a flag. */
const flag = (name: string, word: string): string =>
  `${name}${/^-(?![\d.]+$)/.test(word) ? '=' : ' '}${quote(word)}`;

/** An empty folder to work in, so that no file has the name of a layer. */
const heading = (name: string): string => `#!/bin/sh
# Repeats the steps of an Isogal project. Its argument is the project to make.
set -eu
project=${quote(`${name} replayed.isogal`)}
project=\${1:-$project}
case $project in /* | ?:*) ;; *) project=$PWD/$project ;; esac
folder=$(mktemp -d)
trap 'cd / && rmdir "$folder"' EXIT
cd "$folder"`;

function inputFlags({ inputs }: ToolStep, key: string, notes: string[]): string[] {
  const members = membersOf(inputs, key).map((each) =>
    typeof each === 'string' ? { layer: each, column: undefined } : each,
  );
  const flags = members.map(({ layer }) => flag(flagOf(key), layer));
  const columns = [...new Set(members.map(({ column }) => column))];
  if (columns.length > 1)
    notes.push(
      `A command cannot name a column for each layer of ${flagOf(key)}; check those that it takes.`,
    );
  const column = columns.length === 1 ? columns[0] : undefined;
  return column === undefined ? flags : [...flags, flag(`${flagOf(key)}-variable`, column)];
}

function command(step: ToolStep, needsName: (layer: string) => boolean, notes: string[]): string {
  const settings = { ...step.suggested, ...step.settings };
  const flags = findTool(step.tool).description.parameters.flatMap(({ key, type }) => {
    if (type === 'dataset') return inputFlags(step, key, notes);
    const value = settings[key] ?? false;
    if (typeof value === 'boolean') return value ? [flagOf(key)] : [];
    return [flag(flagOf(key), String(value))];
  });
  for (const [key, { layer, off, assigned }] of Object.entries(step.outputs)) {
    if (needsName(layer)) flags.push(flag('--name-layer', `${key}=${layer}`));
    if (off ?? assigned)
      notes.push(
        `Commands do not repeat what was switched off or corrected in "${layer}"; a .json recipe does.`,
      );
  }
  return [`isogal ${step.tool} ${PROJECT}`, ...flags].join(' \\\n  ');
}

/** Files are read by a recipe of their own, which says more about them than flags can. */
function reading(steps: RecipeStep[]): string {
  const kept = steps.map((step) => ({ ...step, removed: undefined }));
  return `isogal run - ${PROJECT} <<'END'\n${recipeText({ recipe: RECIPE_FORMAT, steps: kept })}\nEND`;
}

/** `needsName` tells the layers that a command would not give their name by itself. */
export function recipeScript(
  { steps }: Recipe,
  name: string,
  needsName: (layer: string) => boolean,
  notes: string[],
): string {
  const parts = [heading(name)];
  let files: RecipeStep[] = [];
  for (const step of [...steps, undefined]) {
    if (step && !('tool' in step)) {
      files.push(step);
      continue;
    }
    if (files.length > 0) parts.push(reading(files));
    if (step) parts.push(command(step, needsName, notes));
    files = [];
  }
  return `${parts.join('\n\n')}\n`;
}
