/** Carries units through arithmetic: a gradient times a height is gravity, and their sum is refused. */
import {
  type Quantity,
  isLength,
  quantityLabel,
  standardUnit,
} from '../../../src-common/data/units';
import { type Term, expressionError } from './expression';

/** Of the metre, the kilogram, the second and the tesla. */
const BASE_UNITS = ['m', 'kg', 's', 'T'];

const POWERS: Partial<Record<Term['quantity'], number[]>> = {
  plain: [0, 0, 0, 0],
  length: [1, 0, 0, 0],
  area: [2, 0, 0, 0],
  volume: [3, 0, 0, 0],
  mass: [0, 1, 0, 0],
  massPerLength: [-1, 1, 0, 0],
  density: [-3, 1, 0, 0],
  densityGradient: [-4, 1, 0, 0],
  velocity: [1, 0, -1, 0],
  gravity: [1, 0, -2, 0],
  gradient: [0, 0, -2, 0],
  potential: [2, 0, -2, 0],
  magnetic: [0, 0, 0, 1],
};

/** The quantities whose units may follow a number. */
export const MEASURED = [...Object.keys(POWERS).slice(1), 'angle'] as Quantity[];

/** Undefined where the units are not known. */
function powersOf({ quantity, powers }: Pick<Term, 'quantity' | 'powers'>): number[] | undefined {
  return powers ?? POWERS[quantity !== 'plain' && isLength(quantity) ? 'length' : quantity];
}

const factorOf = (quantity: Term['quantity']): number =>
  quantity === 'plain' ? 1 : standardUnit(quantity).factor;

/** Such as `m2 s-4`. */
export function unitText(powers: number[]): string {
  return BASE_UNITS.flatMap((unit, i) =>
    powers[i] ? unit + (powers[i] === 1 ? '' : powers[i]) : [],
  ).join(' ');
}

export function describeTerm({ quantity, powers }: Pick<Term, 'quantity' | 'powers'>): string {
  if (powers) return `a value in ${unitText(powers)}`;
  if (quantity === 'plain' || quantity === 'number') return 'a plain number';
  return `${quantityLabel(quantity).toLowerCase()} in ${standardUnit(quantity).symbol}`;
}

/** Whether both have known units, which cannot be added. */
export function unlike(...terms: Pick<Term, 'quantity' | 'powers'>[]): boolean {
  const known = terms.filter(({ quantity }) => quantity !== 'plain').map(powersOf);
  return new Set(known.filter(Boolean).map(String)).size > 1;
}

/** `term` is the product of `factors`, each to its exponent, as if they had no units. */
function product(term: Term, factors: [Term, exponent: number][]): Term {
  const measured = factors.filter(([{ quantity }]) => quantity !== 'plain');
  if (measured.length === 1 && measured[0][1] === 1) {
    return { ...term, powers: measured[0][0].powers, scaled: true };
  }
  let [powers, factor] = [BASE_UNITS.map(() => 0), 1];
  for (const [each, exponent] of measured) {
    const own = powersOf(each);
    if (!own) return term;
    powers = powers.map((power, i) => power + exponent * own[i]);
    factor *= factorOf(each.quantity) ** exponent;
  }
  const known = Object.entries(POWERS).find(([, each]) => String(each) === String(powers));
  const quantity = (known?.[0] ?? 'number') as Term['quantity'];
  factor /= factorOf(quantity);
  return { ...term, at: (cell) => term.at(cell) * factor, quantity, ...(!known && { powers }) };
}

/** `term` is made of two operands that must be alike. In `gravity + 0.3086 * height` the number makes them so. */
function sum(term: Term, operands: Term[]): Term {
  if (!unlike(...operands)) {
    const powers = operands.find((each) => each.powers)?.powers;
    return term.quantity === 'plain' ? term : { ...term, powers };
  }
  const [lead, ...others] = operands.filter(({ scaled }) => !scaled);
  if (lead && others.length === 0 && !operands.some(({ powers }) => powers)) {
    return term.quantity === 'plain' ? term : { ...term, quantity: lead.quantity };
  }
  throw expressionError(
    `sets ${operands.map(describeTerm).join(' beside ')}; give each factor its unit, as in 0.3086 mGal/m * height`,
  );
}

/** The `term` that an operator or function makes of `args`, with its units worked out. */
export function withUnits(term: Term, name: string, args: Term[]): Term {
  const [p, q] = args;
  if (name === '*' || name === '/') {
    return product(term, [
      [p, 1],
      [q, name === '*' ? 1 : -1],
    ]);
  }
  if (name === 'sqrt') return product(term, [[p, 0.5]]);
  if (name === '^') return q.constant ? product(term, [[p, q.at(0)]]) : term;
  if (['and', 'or', 'not', 'isblank', 'atan2'].includes(name)) return term;
  return sum(term, args.slice(name === 'if' ? 1 : 0));
}
