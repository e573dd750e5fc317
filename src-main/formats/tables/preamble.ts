/** What the titles and comments above a table say of its columns. */
import { type Quantity, findUnit } from '../../../src-common/data/units';
import { unitIn } from './header-units';
import { meaningOfHeader } from './headers';
import { type Field, holdsNumbers } from './scan';
import { zoneIn } from './times';

const MOST_LINES = 100;
const LONGEST_LINE = 300;

const NOTHING = '(?:no.?(?:data|value)|null|dummy|missing|blank|undefined|fill)';
const NUMBER = String.raw`(-\d[\d.]*(?:e[-+]?\d+)?|\d{2,}[\d.]*(?:e[-+]?\d+)?)`;
const DUMMIES = [
  new RegExp(`${NOTHING}[ _]?(?:values?|data|flag|code)?(?: (?:is|are))?[\\s:=,;]+${NUMBER}`, 'i'),
  new RegExp(`${NUMBER}\\s*(?:=|means|marks|indicates|denotes|is)\\s*(?:an? )?${NOTHING}`, 'i'),
];

/** `Heights in feet`, `Gravity units: µGal`, `Units = km`. */
const UNIT_CLAUSE =
  /^(.*?)(?:\s*\bunits?\b\s*(?:are|is|[:=,])?|(?: (?:is|are))?(?: given)? in |\s*[:=])\s*(?:in )?([^:=]+)$/i;

export interface Preamble {
  dummy?: number;
  zone?: string;
  units: { subject: string; unit: string }[];
}

export function readPreamble(all: string[] = []): Preamble {
  const lines = all
    .slice(-MOST_LINES)
    .map((line) => line.slice(0, LONGEST_LINE).replace(/^[\s#%!/>"]+|[\s,;."]+$/g, ''));
  const first = (find: (line: string) => string | undefined): string | undefined =>
    lines.map(find).find(Boolean);
  const dummy = first((line) => DUMMIES.map((pattern) => pattern.exec(line)?.[1]).find(Boolean));
  const clauses = lines.flatMap((line) =>
    line.replace(/(?<=\bunits?:?)[,;\t]/i, ' ').split(/[;,\t]|\.\s| and (?=\w+ in )/),
  );
  const units = clauses.flatMap((clause) => {
    const [, subject, unit] = UNIT_CLAUSE.exec(clause.trim()) ?? [];
    return unit && (subject || /^unit/i.test(clause.trim())) ? { subject, unit } : [];
  });
  return {
    dummy: dummy && /^-|^99/.test(dummy) ? Number(dummy.replace(/\.$/, '')) : undefined,
    zone: first((line) =>
      /\btimes?(\b|zone)/i.test(line) && !/\d:\d\d:/.test(line) ? zoneIn(line) : undefined,
    ),
    units,
  };
}

function isAbout(subject: string, { quantity, reference }: Field): boolean {
  if (/^(all )?(the )?(data|values)?$/i.test(subject)) return !/itude$/.test(quantity);
  if (/^(all )?(coordinates?|positions?|horizontal|x.{0,5}y)$/i.test(subject))
    return /^(east|north)ing$/.test(quantity);
  if (/^(vertical|z)$/i.test(subject)) return quantity === 'height' || quantity === 'depth';
  return subject.split(' and ').some((part) => {
    const said = meaningOfHeader(part.replace(/ies\b/, 'y'));
    return said.quantity === quantity && (said.reference === 'ground') === (reference === 'ground');
  });
}

/** Gives the columns that state no unit the one that the lines above them do. */
export function applyUnits(fields: Field[], { units }: Preamble, notes: string[]): void {
  for (const field of fields.filter((each) => holdsNumbers(each) && !each.unit)) {
    const quantity = field.quantity as Quantity;
    const unit = units
      .filter(({ subject }) => quantity !== 'number' && isAbout(subject, field))
      .map((each) => unitIn(each.unit, quantity))
      .findLast((text) => text && findUnit(quantity, text));
    if (!unit) continue;
    field.unit = unit;
    notes.push(`"${field.name}" is in ${unit}, as the lines above the table say.`);
  }
}
