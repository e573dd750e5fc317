import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkBytes, checkCount } from '../../../src-common/data/limits';

const HEAD_BYTES = 16_384;
/** A logger or a bad copy leaves the odd control character in text; binary files have many. */
const STRAY_CONTROLS = 2;

/** The encoding that the bytes mark or show; undefined for UTF-8 and code pages. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < head.length / 4 || Math.min(...zeros) > head.length / 50)
    return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function withUnixLines(text: string): string {
  return text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}

/** The start of a file as text, good enough to tell its format by. */
export function headOf(bytes: Uint8Array): string {
  const decoder = new TextDecoder(wideEncoding(bytes) ?? 'utf-8');
  return withUnixLines(decoder.decode(bytes.subarray(0, HEAD_BYTES)));
}

export function isText(bytes: Uint8Array): boolean {
  // Tabs, line ends, form feeds and the end-of-file mark of DOS are the controls that text has.
  // eslint-disable-next-line no-control-regex
  const controls = headOf(bytes).match(/[\0-\x08\x0e-\x19]/g) ?? [];
  return controls.length <= STRAY_CONTROLS;
}

/**
 * The likeliest code page. Mostly numbers leave little to go by, so anything but Windows-1252 must
 * show itself by whole words outside ASCII, as Cyrillic, Greek and East Asian text does.
 */
async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const words = Buffer.from(bytes.subarray(0, 1 << 20))
    .toString('latin1')
    .match(/[\x80-\xff][\x40-\xff]*/g);
  if (!words?.some((word) => /[\x80-\xff]{4}|([\x81-\x9f][\x40-\xff]){2}/.test(word)))
    return 'windows-1252';
  return (await import('./code-page')).likeliestCodePage(words);
}

/** Text in a code page hardly ever forms valid accented UTF-8 by chance. */
function isMostlyUtf8(text: string): boolean {
  const foreign = text.slice(0, 1 << 20).replace(/[^\u0080-\uffff]+/g, '');
  return 2 * foreign.replaceAll('\uFFFD', '').length > foreign.length;
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    // Streaming avoids a shortcut in some Node versions that takes Windows-1252 for Latin-1.
    const decoder = new TextDecoder(encoding);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new InputError(`"${encoding}" is not a known encoding; try utf-8 or windows-1252.`);
  }
}

/** The number of lines up to and with the one at `end`, counted no further than just past `most`. */
export function countLines(text: string, end = text.length, most = Infinity): number {
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < end && lines <= most; lines++) {
    at = text.indexOf('\n', at + 1);
  }
  return lines;
}

/** `decodeText` for a file whose lines are each kept as a row. */
export async function decodeRows(
  bytes: Uint8Array,
  notes: string[],
  encoding?: string,
): Promise<string> {
  const text = await decodeText(bytes, notes, encoding);
  // No text has more lines than characters.
  if (text.length > LIMITS.tableRows) {
    checkCount(countLines(text, text.length - 1, LIMITS.tableRows), LIMITS.tableRows, 'lines');
  }
  return text;
}

/** A whole file as text with `\n` line ends. A guess at its code page is added to `notes`. */
export async function decodeText(
  bytes: Uint8Array,
  notes: string[],
  encoding?: string,
): Promise<string> {
  checkBytes(bytes.length, LIMITS.textBytes);
  const body = bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
  const stated = encoding ?? wideEncoding(bytes);
  if (stated) return withUnixLines(decodeAs(body, stated));
  try {
    return withUnixLines(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch {
    const lenient = new TextDecoder().decode(body);
    if (isMostlyUtf8(lenient)) {
      notes.push('A few bytes are not valid UTF-8 and are shown as \uFFFD.');
      return withUnixLines(lenient);
    }
    const guess = await guessCodePage(body);
    notes.push(
      `The text is not UTF-8 and is read as ${guess}; if names look wrong, give its encoding.`,
    );
    return withUnixLines(decodeAs(body, guess));
  }
}
