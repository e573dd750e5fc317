/** The user's own places: the folder for new projects, and the list of recent ones. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../src-common/data/errors';
import type { RecentProject } from './types';
import { writeFileAtomic } from '../atomic';
import { PROJECT_EXTENSION, safeFileName } from '../paths';
import { freeName } from './layers';

const RECENT_LIMIT = 12;

const RECENT = z.array(z.object({ path: z.string(), name: z.string(), opened: z.string() }));

export function projectsFolder(): string {
  if (process.env.ISOGAL_HOME) return resolve(process.env.ISOGAL_HOME);
  const documents = join(homedir(), 'Documents');
  return join(existsSync(documents) ? documents : homedir(), 'Isogal');
}

export function freeProjectPath(name: string): string {
  const folder = projectsFolder();
  try {
    mkdirSync(folder, { recursive: true });
  } catch {
    throw new InputError(`The projects folder "${folder}" cannot be made; choose another place.`);
  }
  const pathOf = (stem: string): string => join(folder, stem + PROJECT_EXTENSION);
  return pathOf(freeName(safeFileName(name), (stem) => existsSync(pathOf(stem))));
}

function readRecent(file: string): RecentProject[] {
  try {
    return RECENT.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return [];
  }
}

/** The list is a convenience: failing to read or write it never stops a project from opening. */
export class RecentProjects {
  readonly #file = join(projectsFolder(), '.recent.json');
  #entries = readRecent(this.#file);
  #writing = Promise.resolve();

  /** Newest first, less those that have gone or whose disk is unplugged. */
  list(): RecentProject[] {
    return this.#entries.filter(({ path }) => existsSync(path));
  }

  add(path: string): void {
    const entry = { path, name: parse(path).name, opened: new Date().toISOString() };
    const others = this.#entries.filter((each) => each.path !== path);
    this.#entries = [entry, ...others].slice(0, RECENT_LIMIT);
    this.#writing = this.#writing.then(() => this.#write()).catch(() => undefined);
  }

  /** Resolves when the list is on disk. */
  written(): Promise<void> {
    return this.#writing;
  }

  async #write(): Promise<void> {
    mkdirSync(dirname(this.#file), { recursive: true });
    await writeFileAtomic(this.#file, Buffer.from(JSON.stringify(this.#entries)));
  }
}
