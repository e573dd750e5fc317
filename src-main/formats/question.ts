import { InputError } from '../../src-common/data/errors';

/**
 * A fault that one of the reading options mends. Its message names that option's flag; `plain` is
 * the same sentence for the import dialog, which has controls instead.
 */
export class Question extends InputError {
  readonly plain: string;

  /** `sentence` has no full stop, and `how` continues it: ` with --columns`. */
  constructor(
    readonly sentence: string,
    readonly how: string,
  ) {
    super(`${sentence}${how}.`);
    this.plain = `${sentence}.`;
  }
}
