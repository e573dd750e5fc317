import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDataset } from '../../../src-main/formats/write';

export const csvOf = (header, rows) => `${[header, ...rows].join('\n')}\n`;

/** Each of `files` is a dataset, or the text or bytes of the file. */
export async function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content.kind) await writeDataset(content, join(folder, name));
    else writeFileSync(join(folder, name), content);
  }
}
