import { analyse } from 'chardet';
import { quantityOfUnit } from './header-units';
import { roleOfWord, wordsOf } from './vocabulary';

/** Those in which our vocabulary has words, the commonest first. */
const WITH_VOCABULARY = [
  'windows-1251',
  'GB18030',
  'Shift_JIS',
  'Big5',
  'KOI8-R',
  'IBM866',
  'EUC-JP',
];
const DETECTED = /^(windows-125\d|ISO-8859-[5-8]|KOI8-R|Shift_JIS|EUC-..|Big5|GB18030)$/;

/** A Russian word, in lower case after its first letter, and with a vowel. */
const RUSSIAN_WORD = /^(?=.*[аеиоуыэюя])[А-ЯЁ][а-яё]+$/;

function knownWords(text: string): number {
  return wordsOf(text).filter(
    (word) => /[^\0-\u024f]{2}/.test(word) && (roleOfWord(word) ?? quantityOfUnit(word)),
  ).length;
}

/**
 * The likeliest code page of `words`, which are bytes as Latin-1. A header is too little text for
 * statistics, so the code page in which its names mean something comes first.
 */
export function likeliestCodePage(words: string[]): string {
  const head = Buffer.from(words.slice(0, 500).join(' ').slice(0, 5000), 'latin1');
  const scores = WITH_VOCABULARY.map((name) => knownWords(new TextDecoder(name).decode(head)));
  if (scores.some(Boolean)) return WITH_VOCABULARY[scores.indexOf(Math.max(...scores))];
  const matches = analyse(Buffer.from(` ${words.join(' ')} `, 'latin1'));
  const guess = matches.find(({ name }) => DETECTED.test(name))?.name ?? 'windows-1252';
  // Russian capitals are the vowel points of Hebrew, with which no word starts.
  const russian = new TextDecoder('windows-1251').decode(head).split(' ');
  const capitalised = 2 * russian.filter((word) => RUSSIAN_WORD.test(word)).length > russian.length;
  return capitalised && /125[256]|8859-[68]/.test(guess) ? 'windows-1251' : guess;
}
