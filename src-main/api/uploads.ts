import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../file-error';
import { safeFileName } from '../paths';

/** Files dropped on a browser, which tells their contents but not their paths. */
export class Uploads {
  #root?: string;

  async add(name: string, batch: string | undefined, body: Request['body']): Promise<string> {
    try {
      this.#root ??= mkdtempSync(join(tmpdir(), 'isogal-uploads-'));
      const folder = join(this.#root, safeFileName(batch ?? randomUUID()));
      mkdirSync(folder, { recursive: true });
      const path = join(folder, safeFileName(name));
      await writeFile(path, (body as AsyncIterable<Uint8Array> | null) ?? '');
      return path;
    } catch (error) {
      throw fileError(error, 'write', `a copy of ${name} in ${tmpdir()}`);
    }
  }

  /** Whether a path is that of an upload, and so does not say where the user keeps the file. */
  holds(path: string): boolean {
    return this.#root !== undefined && path.startsWith(this.#root);
  }

  remove(): void {
    if (this.#root) rmSync(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }
}
