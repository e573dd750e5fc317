import { listed } from '../../../src-common/data/format';
import { InputError } from '../../../src-common/data/errors';
import { type Table, requireColumn, uncertaintyOf } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { type Messages } from './messages';
import type { Tie } from './network';
import { type Label, labelsOf, nameKey } from './station-names';

export interface BaseOptions {
  bases?: Table;
  base?: string;
  baseGravity?: number;
}

interface Base extends Tie {
  name: string;
}

/** Gravity in m/s² from the sea floor at the poles to an aircraft over the equator. */
export function isAbsolute(gravity: number): boolean {
  return gravity > 9.7 && gravity < 9.9;
}

/** The bases that the user gave, by `nameKey`. One without a value is the zero of the survey. */
export function givenBases({ bases, base, baseGravity }: BaseOptions): Map<string, Base> {
  if (bases && (base !== undefined || baseGravity !== undefined)) {
    throw new InputError('Give a table of bases or one base, not both.', 'bases');
  }
  if (base !== undefined)
    return new Map([[nameKey(base), { name: base, gravity: baseGravity ?? 0 }]]);
  if (baseGravity !== undefined) {
    throw new InputError('Name the station that has the base gravity.', 'base');
  }
  const found = new Map<string, Base>();
  if (!bases) return found;
  const { values } = requireColumn(bases, 'gravity');
  const errors = uncertaintyOf(bases, 'gravity')?.values;
  labelsOf(bases, 'bases').forEach(({ name }, row) => {
    const gravity = values[row];
    if (Number.isNaN(gravity)) return;
    if ((found.get(nameKey(name))?.gravity ?? gravity) !== gravity) {
      throw new InputError(`"${bases.name}" gives two values for base ${name}; keep one.`, 'bases');
    }
    found.set(nameKey(name), { name, gravity, error: errors?.[row] });
  });
  if (found.size === 0) throw new InputError(`"${bases.name}" has no gravity values.`, 'bases');
  return found;
}

/** The stations whose gravity is given. With no base, `first` is held at zero. */
export function fixedStations(
  stations: Label[],
  first: number,
  options: BaseOptions,
  say: Messages,
): Map<number, Tie> {
  const bases = givenBases(options);
  const fixed = new Map<number, Tie>(bases.size ? [] : [[first, { gravity: 0 }]]);
  stations.forEach(({ name }, station) => {
    const base = bases.get(nameKey(name));
    if (base) fixed.set(station, base);
  });
  const names = (of: { name: string }[]): string => listed(of.map(({ name }) => name));
  if (fixed.size === 0) {
    throw new InputError(
      `No base (${names([...bases.values()])}) was read; the stations are ${names(stations)}.`,
      options.bases ? 'bases' : 'base',
    );
  }
  const held = names(stations.filter((_, station) => fixed.has(station)));
  const odd = [...fixed.values()].find(({ gravity }) => !isAbsolute(gravity))?.gravity;
  if (!options.bases && options.baseGravity === undefined) {
    say.warn(
      `There is no base tie, so gravity is relative to station ${held}; ` +
        'for absolute values give a base and its gravity.',
    );
  } else if (odd !== undefined) {
    say.warn(
      `A base gravity of ${formatMeasure(odd, 'gravity', 7)} is not absolute (about 980000 mGal), ` +
        'so neither are the stations.',
    );
  } else {
    say.note(`Gravity is tied to base ${held}.`);
  }
  return fixed;
}
