import type { Command, CommanderError } from 'commander';
import { InputError } from '../../../src-common/data/errors';
import { memberKey, membersOf, ownerOf } from '../../../src-common/data/members';
import {
  type ParameterDescription,
  TOOL_GROUPS,
  flagOf,
  formatParameter,
} from '../../../src-common/data/parameter';
import { byGroup, searchTools } from '../../../src-common/data/tool-search';
import { standardUnit } from '../../../src-common/data/units';
import type { Tool } from '../../../src-compute/tools/kit/tool';
import { TOOLS } from '../../../src-compute/tools/list';
import {
  type Flags,
  INPUT_READ_KEYS,
  addFlag,
  addReadFlags,
  hasFlag,
  joinKeys,
  repeatable,
} from './flags';
import type { ToolFlags } from './run-tool';

const MOST_OFFERED = 5;

const VALUE_NAMES: Record<ParameterDescription['type'], string | undefined> = {
  dataset: 'FILE',
  number: 'NUMBER',
  numbers: 'A,B,...',
  choice: 'CHOICE',
  flag: undefined,
  text: 'TEXT',
  spacing: 'SIZE',
  crs: 'CRS',
  region: 'W/E/S/N',
  path: 'X,Y,X,Y,...',
};

function helpOf(parameter: ParameterDescription): string {
  const { label, help, required, when = {} } = parameter;
  const unit = 'quantity' in parameter && standardUnit(parameter.quantity).symbol;
  const fallback = parameter.type === 'flag' ? undefined : parameter.default;
  const facts = [
    required && 'required',
    unit && `in ${unit} unless a unit follows`,
    parameter.type === 'spacing' && 'such as 500m, 2km or 0.1deg',
    parameter.type === 'choice' && parameter.options.map(({ value }) => value).join(', '),
    fallback !== undefined && `default: ${formatParameter(parameter, fallback)}`,
    ...Object.entries(when).map(([key, values]) => `with ${flagOf(key)} ${values.join(' or ')}`),
  ].filter(Boolean);
  return `${label}. ${help}${facts.length ? ` (${facts.join('; ')})` : ''}`;
}

function addParameters(command: Command, { description }: Tool): Flags {
  const flags: Flags = new Map();
  const inOrder = description.parameters.toSorted((a, b) => +!!a.advanced - +!!b.advanced);
  for (const parameter of inOrder) {
    const many =
      parameter.type === 'dataset' &&
      (parameter.many || inOrder.some(({ key }) => key === joinKeys('more', parameter.key)));
    addFlag(command, flags, parameter.key, {
      value: many ? 'FILE...' : VALUE_NAMES[parameter.type],
      many,
      help: helpOf(parameter),
      group: parameter.advanced ? 'Advanced:' : 'Inputs and parameters:',
    });
  }
  return flags;
}

function addOutputs(command: Command, { description }: Tool): Flags {
  const flags: Flags = new Map();
  const group = 'Results:';
  description.outputs.forEach(({ key, label }, i) => {
    const help = i ? `${label}.` : `${label}; the extension picks the format.`;
    addFlag(command, flags, i ? joinKeys('out', key) : 'out', { value: 'FILE', help, group });
  });
  return flags;
}

function addReading(command: Command, { description }: Tool): ToolFlags['reading'] {
  const inputs = description.parameters.filter(({ type }) => type === 'dataset');
  const reading: ToolFlags['reading'] = {};
  inputs.forEach(({ key }, i) => {
    reading[key] = i ? new Map() : addReadFlags(command, `Reading ${flagOf(key)}:`);
    for (const name of INPUT_READ_KEYS) {
      const own = joinKeys(key, name);
      if (!hasFlag(command, own))
        addFlag(command, reading[key], own, { value: name === 'meshFile' ? 'FILE' : 'TEXT', name });
    }
  });
  if (inputs.length > 1) {
    const flags = INPUT_READ_KEYS.map((name) => flagOf(joinKeys(inputs[1].key, name))).join(', ');
    command.addHelpText(
      'after',
      `\nEach other input has reading flags of its own, as in\n${flags}.`,
    );
  }
  return reading;
}

/** `--readings a b` stands for `--readings a --more-readings b`, with both read alike. */
function passOnFurtherFiles({ schemas }: Tool, values: Flags, reading: ToolFlags['reading']): void {
  for (const [key, text] of [...values]) {
    const more = joinKeys('more', ownerOf(key));
    if (!Object.hasOwn(schemas, more) || key === memberKey(ownerOf(key), 0)) continue;
    values.delete(key);
    values.set(memberKey(more, membersOf(Object.fromEntries(values), more).length), text);
    if (reading[more].size === 0) reading[more] = reading[ownerOf(key)];
  }
}

function addToolCommand(program: Command, tool: Tool): void {
  const { name, title, summary, group, manual } = tool.description;
  const command = program
    .command(name)
    .summary(title)
    .description(summary)
    .helpGroup(TOOL_GROUPS[group])
    .helpOption(false);
  const [values, outputs] = [addParameters(command, tool), addOutputs(command, tool)];
  const keys = tool.description.outputs.map(({ key }) => key).join(', ');
  command
    .optionsGroup('Results:')
    .option(
      '--project <PROJECT>',
      'Store the inputs and the run in this project, made if absent. ' +
        'An input may then name one of its layers.',
    )
    .addOption(
      repeatable(
        '--name-layer <KEY=NAME>',
        `Name a result's layer in the project; KEY is ${keys}.`,
      ),
    )
    .option('--json', 'Print one JSON object.');
  const reading = addReading(command, tool);
  command
    .optionsGroup('Help:')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', `\nManual: docs/${manual}.md`)
    .action(async ({ project, json, nameLayer }) => {
      passOnFurtherFiles(tool, values, reading);
      await (
        await import('./run-tool')
      ).runTool(tool, { values, outputs, reading, project, json, nameLayer });
    });
}

/** Answers a word that is no command, such as "bouguer", with the tools that it finds. */
function offerTools(word: string, error: CommanderError): never {
  const tools = TOOLS.map(({ description }) => description);
  const found = error.code === 'commander.unknownCommand' ? searchTools(tools, word) : [];
  if (found.length === 0) throw error;
  const names = found.slice(0, MOST_OFFERED).map(({ name }) => name);
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  throw new InputError(`Unknown command '${word}'; did you mean ${list}?`);
}

/**
 * One command for each tool, its flags and help all taken from the tool's description. If `word`
 * names a tool, the others are left out, which shortens its start.
 */
export function addToolCommands(program: Command, word?: string): void {
  const named = TOOLS.find(({ description }) => description.name === word);
  if (named) return addToolCommand(program, named);
  for (const tool of byGroup(TOOLS, (each) => each.description)) addToolCommand(program, tool);
  program
    .exitOverride((error) => offerTools(program.args[0], error))
    .addHelpText(
      'after',
      '\nisogal COMMAND --help lists the flags of a command.' +
        '\nA word in place of a command, as in isogal bouguer, names the tools for it.',
    );
}
