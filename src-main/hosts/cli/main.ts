/** The command line's entry point. Each command loads its own code, so that none pays for all. */
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../../src-common/data/errors';
import { flagOf } from '../../../src-common/data/parameter';
import { VERSION } from '../../installation';
import { isProjectPath } from '../../paths';
import { type Flags, addReadFlags } from './flags';
import { addMapCommand } from './map-command';
import { guardRepeats } from './repeats';
import { addReportCommand } from './report-command';
import { addSectionCommand } from './section-command';
import { say } from './terminal';
import { expandWildcards } from './wildcards';
import { addWorkflowCommands } from './workflow-commands';

const JSON_HELP = 'print one JSON object';

const INTERRUPTED = 130;

function addOwnCommands(program: Command): void {
  program
    .command('open')
    .description('Open the window; this is what isogal does with no command')
    .argument('[PROJECT]', 'a project to show, made if absent')
    .option('--browser', 'use a web browser in place of the desktop window')
    .option('--port <NUMBER>', 'the port to serve the browser on (default: any free one)')
    .option('--no-launch', 'print the address for a browser without starting one')
    .action(async (path, options) => (await import('./open')).open(path, options));
  const info = program
    .command('info')
    .description('Describe a data file')
    .argument('<FILE>')
    .option('--json', JSON_HELP)
    .action(async (path, { json }) => (await import('./files')).info(path, infoFlags, json));
  const infoFlags: Flags = addReadFlags(info);
  const convert = program
    .command('convert')
    .description('Write a data file in the format that the extension of OUT names')
    .argument('<IN>')
    .argument('<OUT>')
    .action(async (from, to) => (await import('./files')).convert(from, to, convertFlags));
  const convertFlags: Flags = addReadFlags(convert);
  addMapCommand(program);
  addSectionCommand(program);
  addReportCommand(program);
  addWorkflowCommands(program, JSON_HELP);
  program
    .command('list')
    .description("List a project's datasets and runs")
    .argument('<PROJECT>')
    .option('--json', JSON_HELP)
    .action(async (path, { json }) => (await import('./list')).list(path, json));
  program
    .command('example')
    .description('List the examples, or run one')
    .argument('[NAME]')
    .option('--project <PROJECT>', 'store its data and runs in this project, made if absent')
    .option('--json', JSON_HELP)
    .action(async (name, options) => (await import('./example')).example(name, options));
}

/** Whether the arguments are those of `open` with the word left out. */
function meansOpen([first]: string[]): boolean {
  if (first === undefined || /^--(browser|port|no-launch)\b/.test(first)) return true;
  return isProjectPath(first) || (/[./\\]/.test(first) && existsSync(first));
}

async function run(given: string[]): Promise<void> {
  const args = meansOpen(given) ? ['open', ...given] : given;
  const program = new Command('isogal')
    .description('Gravity interpretation, from readings to depth and density maps.')
    .usage('[command] [options]')
    .version(VERSION, '--version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand(false)
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (each) => `${each.name()} ${argumentsOf(each)}`.trim() })
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  addOwnCommands(program);
  if (args[0] !== '--version' && !program.commands.some((each) => each.name() === args[0])) {
    (await import('./tool-commands')).addToolCommands(program, args[0]);
  }
  program.commands.forEach(guardRepeats);
  await program.parseAsync(expandWildcards(program, args), { from: 'user' });
}

function argumentsOf(command: Command): string {
  return command.registeredArguments
    .map((each) => (each.required ? each.name() : `[${each.name()}]`))
    .join(' ');
}

function sentenceOf(error: unknown): string {
  const message = messageOf(error).replace(/\s*\n\s*/g, ' ');
  if (error instanceof CommanderError) {
    const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
    const [, fault, guess] = /^(.*?)\.?(?: \(Did you mean (.*)\?\))?$/.exec(text) ?? [];
    return guess ? `${fault}; did you mean ${guess}?` : `${fault}; see --help.`;
  }
  const parameter = error instanceof InputError && error.parameter;
  return parameter ? `${flagOf(parameter)}: ${message}` : message;
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof Error && error.name === 'AbortError') {
    say('isogal: Cancelled.');
    process.exitCode = INTERRUPTED;
  } else if (!(error instanceof CommanderError && error.exitCode === 0)) {
    say(`isogal: ${sentenceOf(error)}`);
    process.exitCode = 1;
  }
}
