/** What the columns of a list of wells are, by the names that drillers and surveys give them. */
import type { NumberColumn } from './table';
import { wordsOf } from './words';

/** What a depth is measured down from. A plain `depth` does not say. */
export type DepthDatum = 'ground' | 'sea level' | 'unstated';

export type WellRole =
  | 'name'
  /** The height of the well's top. */
  | 'collar'
  /** The depth or the elevation of the target. */
  | 'target'
  /** The target lies below this. */
  | 'minimum'
  /** How far the well was drilled. */
  | 'total'
  | 'reached'
  /** The opposite of `reached`: "stopped in fill". */
  | 'stopped';

const TARGET = '(bed ?rock|basement|rock ?head|rock|target|moho|horizon)';
const HEIGHT = '(elev|elevation|height|level|altitude|alt|rl|z)';
const HOLE = '(well|bore ?hole|drill ?hole|hole|boring|bore|bh)';

/** The first that matches holds. Names are in lower case, with a space between words. */
const ROLES: [WellRole, string][] = [
  ['stopped', `^(not reached|unreached|(stopped|ended|ends) in (fill|sediments?))( ${TARGET})?$`],
  ['stopped', `^(${TARGET} not reached|is (min|minimum|lower limit)( depth)?|minimum only)$`],
  ['reached', `\\b(reached|reaches|hits?|encountered|penetrated)\\b(?!.*\\b(depth|${HEIGHT})$)`],
  ['reached', `^(in|to|is) ${TARGET}$|^(ended|ends|stopped|bottomed|terminated) in( ${TARGET})?$`],
  ['minimum', '\\b(min|minimum|least) (\\w+ )?(depth|thickness)\\b|\\b(depth|thickness) min'],
  ['minimum', '^(lower limit|at least|deeper than)$'],
  ['total', `^(td|eoh)\\b|^(total|final|drilled|end of hole) depth\\b|^depth (drilled|total)\\b`],
  ['total', `^${HOLE} depth\\b(?!.*\\b${TARGET}\\b)`],
  ['target', `^(top (of )?)?${TARGET}( top| surface)? ${HEIGHT}\\b`],
  ['target', `^${HEIGHT} (of )?(top (of )?)?${TARGET}$|^dtb$`],
  [
    'collar',
    `^(collar|kb|kelly bushing|well ?head)\\b(?!.*\\b(x|y|east\\w*|north\\w*|lon\\w*|lat\\w*)$)`,
  ],
  ['collar', `^(ground|land|surface)( surface)? ${HEIGHT}$|^${HEIGHT} (of )?(collar|ground)$`],
  ['name', `^${HOLE}( ?(id|name|no|number))?$`],
];
const PATTERNS = ROLES.map(([role, source]) => [role, new RegExp(source)] as const);

const BELOW_SEA = /\b(below (mean )?(sea|msl)|bsl|bmsl|subsea|tvdss)\b/;
const BELOW_GROUND = /\b(below (the )?(ground|surface|land|collar|kb)|bgl|bgs|bls)\b/;
/** Depth to bedrock is a standard term, and is measured from the ground. */
const TO_BEDROCK = /\b(bed ?rock|rock ?head|dtb)\b/;

function plainName(name: string): string {
  return wordsOf(name.replace(/([a-z])([A-Z])/g, '$1 $2')).trim();
}

/** The role that a column's name, without its unit, gives it in a list of wells. */
export function wellRole(name: string): WellRole | undefined {
  const words = plainName(name);
  return PATTERNS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** What a column of depths says, by its name, that they are measured from. */
function namedDatum(name: string): DepthDatum {
  const words = plainName(name);
  if (BELOW_SEA.test(words)) return 'sea level';
  const drilled = wellRole(name) === 'total';
  return drilled || BELOW_GROUND.test(words) || TO_BEDROCK.test(words) ? 'ground' : 'unstated';
}

/** By the column's stated reference, or else its name. */
export function depthDatum({
  name,
  reference,
}: Pick<NumberColumn, 'name' | 'reference'>): DepthDatum {
  return reference === 'ground' ? 'ground' : namedDatum(name);
}

/** Whether any of a table's columns is named as only those of wells are. */
export function namesWells(columns: readonly { name: string; quantity: string }[]): boolean {
  return columns.some(({ name, quantity }) => {
    const role = wellRole(name);
    // Gravity stations have a ground elevation too.
    if (role && role !== 'collar') return true;
    return quantity === 'depth' ? namedDatum(name) === 'ground' : /^collar/i.test(name);
  });
}

const YES = /^(yes|y|true|t|1|x|ja|oui|si)$/;
const NO = /^(no|n|false|f|0|nein|non)$/;
const IN_TARGET = /^((in|to) )?(bed ?rock|basement|rock|target)$|^(reached|hit|exact)$/;
const ABOVE_TARGET =
  /^(in )?(fill|sediments?|alluvium|overburden|drift|cover)$|^(not reached|min|minimum|lower limit)$/;

/** `yes`, `FALSE`, `1`. Undefined for any other text. */
export function parseYesNo(cell: string): boolean | undefined {
  const word = plainName(cell);
  if (YES.test(word)) return true;
  return NO.test(word) ? false : undefined;
}

/** Whether a word such as `bedrock` or `fill` says that the target was reached. */
export function parseEnding(cell: string): boolean | undefined {
  const word = plainName(cell);
  if (IN_TARGET.test(word)) return true;
  return ABOVE_TARGET.test(word) ? false : undefined;
}

/** A column called `bedrock` that holds yes and no says whether it was reached. */
export function namesTarget(name: string): boolean {
  return new RegExp(`^${TARGET}$`).test(plainName(name));
}
