import type { Command } from 'commander';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('Write the report of a run as a PDF')
    .argument('<PROJECT>')
    .option('--run <ID>', 'the run, as isogal list numbers it (default: the last that finished)')
    .requiredOption('--out <FILE>', 'the PDF to write')
    .action(async (path, options) => (await import('./report')).report(path, options));
}
