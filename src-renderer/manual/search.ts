import type { Page, Section } from 'virtual:manual';
import { matcherOf } from '../../src-common/data/words';

interface Hit {
  page: string;
  section: string;
  title: string;
  excerpt: string;
  score: number;
}

const MOST_HITS = 30;
/** Characters of an excerpt, before and after the word sought. */
const [BEFORE, AFTER] = [30, 80];
/** A match in a heading counts as this many in the text. */
const HEADING_WEIGHT = 20;

function entriesOf(page: string, sections: Section[]): ((query: string) => Hit | undefined)[] {
  return sections.map(({ anchor, heading, text }, i) => {
    const title = i ? `${sections[0].heading} › ${heading}` : heading;
    const [inSection, inHeading] = [`${title} ${text}`, heading].map(matcherOf);
    return (query) => {
      if (!inSection(query)) return undefined;
      const [lower, phrase] = [text.toLowerCase(), query.toLowerCase().trim()];
      const at = Math.max(lower.indexOf(lower.includes(phrase) ? phrase : phrase.split(' ')[0]), 0);
      const start = at > BEFORE ? text.indexOf(' ', at - BEFORE) + 1 : 0;
      const excerpt = `${start ? '…' : ''}${text.slice(start, at + AFTER).trim()}…`;
      const score = lower.split(phrase).length + (inHeading(query) ? HEADING_WEIGHT : 0);
      return { page, section: anchor, title, excerpt, score };
    };
  });
}

/** A search for the sections that hold every word of a query, the likeliest first. */
export function searchOf(pages: Record<string, Page>): (query: string) => Hit[] {
  const entries = Object.entries(pages).flatMap(([page, { sections }]) =>
    entriesOf(page, sections),
  );
  return (query) =>
    entries
      .flatMap((entry) => entry(query) ?? [])
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_HITS);
}
