import type { Command, Option } from 'commander';
import { type Flags, addReadFlags, repeatable } from './flags';

const replace = (): Option =>
  repeatable(
    '--replace <LAYER=FILE>',
    'read this file in place of an imported layer; may be repeated',
  );

const READING = 'Reading the files of --replace, where they differ from the old ones:';

export function addWorkflowCommands(program: Command, jsonHelp: string): void {
  const update = program
    .command('update')
    .description('Repeat the steps of a project that are out of date, in order')
    .argument('<PROJECT>')
    .addOption(replace())
    .addOption(
      repeatable(
        '--set <RUN.PARAMETER=VALUE>',
        "change a setting of a step, named by its run's number, its tool or one of its layers; may be repeated",
      ),
    )
    .option('--json', jsonHelp)
    .action(async (path, options) =>
      (await import('./update')).updateProject(path, options, updateFlags),
    );
  const updateFlags: Flags = addReadFlags(update, READING);
  program
    .command('recipe')
    .description("Write a project's steps as text")
    .argument('<PROJECT>')
    .requiredOption('--out <FILE>', 'a .json file for isogal run, or a .sh file of commands')
    .action(async (path, { out }) => (await import('./recipe')).writeRecipe(path, out));
  const run = program
    .command('run')
    .description('Repeat the steps of a recipe in a new project')
    .argument('<RECIPE>')
    .requiredOption('--project <PROJECT>', 'the project to make')
    .addOption(replace())
    .option('--json', jsonHelp)
    .action(async (path, options) =>
      (await import('./recipe')).replayRecipe(path, options, runFlags),
    );
  const runFlags: Flags = addReadFlags(run, READING);
  program
    .command('export')
    .description("Write a project's layer in the format that the extension of --out names")
    .argument('<PROJECT>')
    .requiredOption('--layer <NAME>', 'the layer, as isogal list names it')
    .requiredOption('--out <FILE>', 'the file to write')
    .option('--json', jsonHelp)
    .action(async (path, options) => (await import('./export')).exportLayer(path, options));
}
