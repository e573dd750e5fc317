/** Lower case, without accents or punctuation, each word after a space. */
export function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${plain.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()}`;
}

/** A test of whether each word of a query starts a word of the text. A plural finds its singular. */
export function matcherOf(text: string): (query: string) => boolean {
  // "CG-5" is also typed as "CG5".
  const joined = text
    .match(/\w+(?:-\w+)+/g)
    ?.join(' ')
    .replaceAll('-', '');
  const words = wordsOf(`${text} ${joined ?? ''}`);
  return (query) =>
    wordsOf(query)
      .split(' ')
      .every((word) => words.includes(` ${word.replace(/(?<=\w{3})s$/, '')}`));
}
