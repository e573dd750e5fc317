/** The headers of a list of wells, which say more than their role words do. */
import { wellRole } from '../../../src-common/data/well-columns';
import type { ColumnMeaning } from '../../../src-common/data/reading';

const DATUM_IN_UNIT =
  /^(.+?)[\s_]*[\s_([](m|ft|feet|metres|meters)[\s_.]*(b\.?g\.?[ls]\.?|bls|b\.?m?\.?s\.?l\.?|below [a-z _]+)[)\]]?$/i;

/** Moves a datum from a header's unit to its name: `depth (ft bgs)` is `depth below ground (ft)`. */
export function withDatumInName(header: string): string {
  const [, name, unit, datum] = DATUM_IN_UNIT.exec(header) ?? [];
  if (!datum || !/depth|\btd\b/i.test(name)) return header;
  const short = datum.replaceAll('.', '').toLowerCase();
  const words = /^b(g|ls)/.test(short) ? 'below ground' : short;
  return `${name} ${/^bm?sl$/.test(words) ? 'below sea level' : words} (${unit})`;
}

/** Gives `TD`, `collar` and `hole` the roles that they have in a list of wells. */
export function withWellRole(meaning: ColumnMeaning): ColumnMeaning {
  const { name, quantity } = meaning;
  const role = wellRole(name);
  if (role === 'name') return { name, quantity: 'text' };
  if (quantity !== 'number' && quantity !== 'length') return meaning;
  if (role === 'total' || role === 'minimum' || /^dtb$/i.test(name)) {
    return { ...meaning, quantity: 'depth' };
  }
  return role === 'collar' || role === 'target' ? { ...meaning, quantity: 'height' } : meaning;
}
