import type { Reader, Source } from '../format';
import { FILE_HEADER_BYTES, byteOrder, headerText } from './header';

/** SEG-Y has no signature. Its name tells it, or else its first card with a known sample format. */
function isSegy({ bytes, path }: Source): boolean {
  if (/\.se?gy(\.gz)?$/i.test(path)) return true;
  if (bytes.length < FILE_HEADER_BYTES || byteOrder(bytes) === undefined) return false;
  return /^C[ 0]?1\b/.test(headerText(bytes, 0));
}

export const SEISMIC_READERS: Reader[] = [
  {
    name: 'SEG-Y',
    recognises: isSegy,
    read: async (source, options) => (await import('./segy')).readSegy(source, options),
    outline: async () => ({ variables: [] }),
  },
];
