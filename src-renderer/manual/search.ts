import type { Page } from 'virtual:manual';
import { hasWords } from '../../src-compute/model/words';

export interface Hit {
  page: string;
  section: string;
  title: string;
  excerpt: string;
}

const MOST_HITS = 30;
/** Characters of an excerpt, before and after the word sought. */
const [BEFORE, AFTER] = [30, 80];
/** A match in a heading counts as this many in the text. */
const HEADING_WEIGHT = 20;

/** The sections that hold every word of the query, the likeliest first. */
export function searchManual(pages: Record<string, Page>, query: string): Hit[] {
  const phrase = query.toLowerCase().trim();
  const [word] = phrase.split(/\s+/);
  const hits = Object.entries(pages).flatMap(([page, { sections }]) =>
    sections.flatMap(({ anchor, heading, text }, i) => {
      const title = i ? `${sections[0].heading} › ${heading}` : heading;
      if (!hasWords(`${title} ${text}`, query)) return [];
      const lower = text.toLowerCase();
      const at = Math.max(lower.indexOf(lower.includes(phrase) ? phrase : word), 0);
      const start = at > BEFORE ? text.indexOf(' ', at - BEFORE) + 1 : 0;
      const excerpt = `${start ? '…' : ''}${text.slice(start, at + AFTER).trim()}…`;
      const score = lower.split(phrase).length + (hasWords(heading, query) ? HEADING_WEIGHT : 0);
      return [{ page, section: anchor, title, excerpt, score }];
    }),
  );
  return hits.sort((a, b) => b.score - a.score).slice(0, MOST_HITS);
}
