import { DEGREE } from '../../../src-common/data/constants';
import { type Quantity, findUnit, isLength, standardUnit } from '../../../src-common/data/units';
import { nameKey } from '../reduction/station-names';
import { parseTime } from '../reduction/times';
import { MEASURED, withUnits } from './dimensions';
import { type Expression, type Term, expressionError, hasUnits } from './expression';

type Operation = (...args: number[]) => number;

const test =
  (holds: (p: number, q: number) => boolean): Operation =>
  (p, q) =>
    Number.isNaN(p) || Number.isNaN(q) ? NaN : +holds(p, q);

const OPERATORS: Record<string, Operation> = {
  '+': (p, q) => p + q,
  '-': (p, q) => p - q,
  '*': (p, q) => p * q,
  '/': (p, q) => p / q,
  '^': (p, q) => (Number.isNaN(p) ? NaN : p ** q),
  '<': test((p, q) => p < q),
  '<=': test((p, q) => p <= q),
  '>': test((p, q) => p > q),
  '>=': test((p, q) => p >= q),
  '==': test((p, q) => p === q),
  '!=': test((p, q) => p !== q),
  // One side may settle these, even where the other is blank.
  and: (p, q) => (p === 0 || q === 0 ? 0 : Math.abs(Math.sign(p * q))),
  or: (p, q) => (p || q ? 1 : p + q),
  not: (p) => (Number.isNaN(p) ? NaN : +!p),
};

/** Angles are in degrees, their standard unit. */
const FUNCTIONS: Record<string, Operation> = {
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
  round: Math.round,
  sin: (angle) => Math.sin(angle * DEGREE),
  cos: (angle) => Math.cos(angle * DEGREE),
  tan: (angle) => Math.tan(angle * DEGREE),
  atan2: (y, x) => Math.atan2(y, x) / DEGREE,
  min: Math.min,
  max: Math.max,
  hypot: Math.hypot,
  isblank: (value) => +Number.isNaN(value),
  if: (condition, yes, no) => (Number.isNaN(condition) ? NaN : condition ? yes : no),
};

const CONSTANTS = new Map(Object.entries({ pi: Math.PI, blank: NaN }));

type Kind = Term['quantity'];

const OPPOSITE: Partial<Record<Kind, Kind>> = { depth: 'height', height: 'depth' };

/** Sums of lengths that have a meaning of their own. Depth is positive down and height up. */
const LENGTH_SUMS: Partial<Record<string, Quantity>> = {
  'depth-depth': 'thickness',
  'height-height': 'thickness',
  'depth+height': 'thickness',
  'height+depth': 'thickness',
  'depth+thickness': 'depth',
  'thickness+depth': 'depth',
  'depth-thickness': 'depth',
  'thickness-height': 'depth',
  'height+thickness': 'height',
  'thickness+height': 'height',
  'height-thickness': 'height',
  'thickness-depth': 'height',
};

function shared(p: Kind, q: Kind): Kind {
  if (p === 'plain' || q === 'plain') return p === 'plain' ? q : p;
  if (p === q) return p;
  // A bare length, such as a difference between two models, corrects the other without changing its kind.
  if (isLength(p) && isLength(q) && (p === 'length' || q === 'length'))
    return p === 'length' ? q : p;
  return isLength(p) && isLength(q) ? 'length' : 'number';
}

function scaled({ quantity }: Term, by: Term): Kind {
  return (by.constant && by.at(0) < 0 && OPPOSITE[quantity]) || quantity;
}

function quantityOf(name: string, args: Term[]): Kind {
  const [p, q] = args.map(({ quantity }) => quantity);
  switch (name) {
    case '+':
    case '-':
      // A depth and a grid that may be the ground make a depth or a thickness.
      if (args.some(({ unstated }) => unstated) && (OPPOSITE[p] ?? OPPOSITE[q])) return 'length';
      if (name === '-' && p === 'time' && q === 'time') return 'number';
      if (name === '-' && p === 'plain') return OPPOSITE[q] ?? q;
      return LENGTH_SUMS[p + name + q] ?? shared(p, q);
    case '*':
      if (p === 'plain') return scaled(args[1], args[0]);
      return q === 'plain' ? scaled(args[0], args[1]) : 'number';
    case '/':
      if (q === 'plain') return scaled(args[0], args[1]);
      return p === q && p !== 'number' ? 'plain' : 'number';
    case 'abs':
    case 'round':
      return p;
    case 'min':
    case 'max':
    case 'hypot':
      return shared(p, q);
    case 'if':
      return shared(q, args[2].quantity);
    case 'atan2':
      return 'angle';
    case '^':
    case 'sqrt':
      return p === 'plain' ? p : 'number';
    default:
      return 'plain';
  }
}

function constantTerm(value: number): Term {
  return { at: () => value, quantity: 'plain', constant: true };
}

function measureTerm(value: number, symbol: string): Term {
  for (const quantity of MEASURED) {
    const unit = findUnit(quantity, symbol);
    if (!unit) continue;
    const standard = (value * unit.factor) / standardUnit(quantity).factor;
    return { ...constantTerm(Number(standard.toPrecision(15))), quantity };
  }
  throw expressionError(`has "${symbol}" where an operator or a unit should be`);
}

/** A text beside a time is a date. */
function asTime(term: Term): Term {
  const text = term.constant ? term.text?.(0) : undefined;
  if (text === undefined) return term;
  const time = parseTime(/^\d{4}-\d\d-\d\d$/.test(text) ? `${text} 00:00` : text);
  if (!Number.isNaN(time)) return { ...constantTerm(time), quantity: 'time' };
  throw expressionError(`has "${text}" where a time in UTC, such as "2024-03-05 14:20", should be`);
}

/** A number matches the text that spells it, as station 12 does "012". */
function compareTexts(name: string, args: Term[]): Term {
  if (name !== '==' && name !== '!=')
    throw expressionError(`uses ${name} on text, which only == and != compare`);
  const [p, q] = args.map(({ at, text }) => text ?? ((cell: number) => String(at(cell))));
  return { at: (cell) => +((p(cell) === q(cell)) === (name === '==')), quantity: 'plain' };
}

function callTerm(name: string, given: Term[]): Term {
  if (name === '-' && given.length === 1) return callTerm(name, [constantTerm(0), ...given]);
  const args = given.some(({ quantity }) => quantity === 'time') ? given.map(asTime) : given;
  if (name !== 'isblank' && args.some(({ text }) => text)) return compareTexts(name, args);
  const table = [OPERATORS, FUNCTIONS].find((each) => Object.hasOwn(each, name));
  if (!table)
    throw expressionError(
      `has the unknown function "${name}"; use ${Object.keys(FUNCTIONS).join(', ')}`,
    );
  const apply = table[name];
  if (apply.length !== args.length) {
    throw expressionError(
      `must give ${name} ${apply.length} value${apply.length > 1 ? 's' : ''}, not ${args.length}`,
    );
  }
  const [p, q, r] = args.map(({ at }) => at);
  const at = [
    (cell: number) => apply(p(cell)),
    (cell: number) => apply(p(cell), q(cell)),
    (cell: number) => apply(p(cell), q(cell), r(cell)),
  ][args.length - 1];
  const quantity = quantityOf(name, args);
  const unstated = quantity === 'plain' && args.some((arg) => arg.unstated);
  return { at, quantity, unstated, constant: args.every(({ constant }) => constant) };
}

/**
 * Turns a tree into a term. `lookUp` gives the term for a name, or throws. With `units`, products
 * are converted and sums checked; without, values are just numbers in their standard units.
 */
export function compileExpression(
  tree: Expression,
  lookUp: (name: string) => Term,
  units = hasUnits(tree),
): Term {
  switch (tree.type) {
    case 'number':
      return tree.unit ? measureTerm(tree.value, tree.unit) : constantTerm(tree.value);
    case 'text': {
      const key = nameKey(tree.name);
      return { ...constantTerm(0), text: () => key };
    }
    case 'name': {
      const constant = CONSTANTS.get(tree.name.toLowerCase());
      return constant === undefined ? lookUp(tree.name) : constantTerm(constant);
    }
    case 'call': {
      const args = tree.args.map((arg) => compileExpression(arg, lookUp, units));
      const term = callTerm(tree.name, args);
      return units ? withUnits(term, tree.name, args) : term;
    }
  }
}
