import { InputError } from '../../../src-common/data/errors';
import { EXPORT_FORMATS, checkWritable, extensionOf } from '../../formats';
import { sameFile } from '../../paths';

/** Refuses a file that cannot or may not be written, before it is known what kind it will hold. */
export function checkTarget(path: string, inputs: string[]): void {
  if (inputs.some((input) => sameFile(input, path))) {
    throw new InputError(`"${path}" is also an input; write to another file.`);
  }
  const extension = extensionOf(path);
  const format = EXPORT_FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (format) return checkWritable(format.kinds[0], path);
  const endings = new Set(EXPORT_FORMATS.map(({ extensions }) => `.${extensions[0]}`));
  throw new InputError(
    `Cannot write "${path}"; end its name with one of ${[...endings].join(', ')}.`,
  );
}
