/** Lower case, without accents or punctuation, each word after a space. */
export function wordsOf(text: string): string {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return ` ${plain.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()}`;
}

/** Whether each word of the query starts a word of the text. A plural finds its singular. */
export function hasWords(text: string, query: string): boolean {
  // "CG-5" is also typed as "CG5".
  const words = wordsOf(text) + wordsOf(text.replaceAll('-', ''));
  return wordsOf(query)
    .split(' ')
    .every((word) => words.includes(` ${word.replace(/(?<=\w{3})s$/, '')}`));
}
