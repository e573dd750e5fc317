import type { Command } from 'commander';
import { InputError } from '../../../src-common/data/errors';
import { sayRemarks } from './terminal';

/**
 * Keeps a flag that is given twice from losing its first value in silence. A second file is
 * refused; a second setting overrides the first, as scripts expect, with a warning.
 */
export function guardRepeats(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.variadic || option.parseArg) continue;
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      const first = earlier ?? text;
      earlier = text;
      if (first === text) return;
      const finding = `${option.long} is given twice, as "${first}" and "${text}"`;
      if (/<(FILE|PROJECT)>/.test(option.flags)) {
        throw new InputError(`${finding}, but it takes one file.`);
      }
      sayRemarks({ warnings: [`${finding}; the last is used.`] });
    });
  }
}
