/** The shells of Windows leave `*` and `?` for the program to expand. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../src-common/data/errors';

const WILDCARD = /[*?]/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The paths that fit a pattern, in order of name. As in a Unix shell, `*` skips hidden files. */
function matchPaths(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!WILDCARD.test(pattern) || dirname(pattern) === pattern) return [];
  const source = basename(pattern)
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const name = new RegExp(`^${source}$`, process.platform === 'win32' ? 'iu' : 'u');
  const hidden = basename(pattern).startsWith('.');
  return matchPaths(dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter((each) => name.test(each) && each.startsWith('.') === hidden)
      .map((each) => join(folder, each)),
  );
}

/**
 * Expands wildcards in the words that name files to read, and in no title or output. A pattern
 * that fits nothing stays as it is, for it may be a layer's name.
 */
export function expandWildcards(program: Command, args: string[]): string[] {
  const command = program.commands.find((each) => each.name() === args[0]);
  if (!command) return args;
  return args.flatMap((word, i) => {
    if (word.startsWith('--') || !WILDCARD.test(word)) return word;
    const at = args.findLastIndex((each, j) => j < i && each.startsWith('--'));
    const flag = command.options.find(({ long }) => long === args[at]);
    const isValue = flag?.required && (flag.variadic || at === i - 1);
    const isRead = isValue ? /^--(?!out\b)\S+ <FILE/.test(flag.flags) : i === 1;
    const paths = isRead ? matchPaths(word) : [];
    if (paths.length > 1 && !flag?.variadic) {
      throw new InputError(`"${word}" fits ${paths.length} files where one is wanted; name it.`);
    }
    return paths.length > 0 ? paths : word;
  });
}
