import { InputError } from '../../../src-common/data/errors';
import type { Quantity } from '../../../src-common/data/units';

/** A name, a number, a text, or an operator or function with its arguments. Negation is `-` with one. */
export type Expression =
  | { type: 'number'; value: number; unit?: string }
  | { type: 'name' | 'text'; name: string }
  | { type: 'call'; name: string; args: Expression[] };

/** A part of an expression, ready to be evaluated. */
export interface Term {
  /** In the standard unit of its quantity. */
  at(cell: number): number;
  /** What it holds: `plain` for a bare number or a ratio, which suits anything; `number` if unknown. */
  quantity: Quantity | 'plain';
  /** It has the same value in every cell. */
  constant?: boolean;
  /** It is a grid that states no quantity or unit, such as a mask. It suits anything, as `plain` does. */
  unstated?: boolean;
  /** Of the SI units that it is in, where they are those of no quantity. */
  powers?: number[];
  /** It was multiplied by a bare number, which may stand for a change of units. */
  scaled?: boolean;
  /** For a text, what it is matched by. `at` then tells only whether it is blank. */
  text?: (cell: number) => string;
}

/** Keeps the depth of nesting well within the stack. */
const LONGEST = 1000;

/** Operators that group from the left, loosest first. */
const LEVELS = [['or'], ['and'], ['<', '<=', '>', '>=', '==', '!='], ['+', '-'], ['*', '/']];

/** `not` binds tighter than `and`, and looser than a comparison. */
const NOT_LEVEL = 2;

const SYNONYMS = new Map(
  Object.entries({ '**': '^', '=': '==', '<>': '!=', '&&': 'and', '||': 'or' }),
);

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const UNIT = String.raw`(?!(?:and|or)\b)[\p{L}°][\p{L}\p{N}]*(?:/(?:k?m|cm|s|cc)[23²³]?(?![\p{L}\p{N}_]))*`;
const MEASURE = new RegExp(String.raw`^(${NUMBER})\s*(${UNIT})?$`, 'iu');
const TOKEN = new RegExp(
  String.raw`${NUMBER}(?:\s*${UNIT})?|[\p{L}_][\p{L}\p{N}_]*|"[^"]*"|'[^']*'|\[[^\]]*\]|[<>=!]=|\*\*|<>|&&|\|\||\S`,
  'giu',
);

export function expressionError(message: string): InputError {
  return new InputError(`The expression ${message}.`, 'expression');
}

/** Reads arithmetic into a tree. Nothing in the text is ever run as code. */
export function parseExpression(text: string): Expression {
  if (text.length > LONGEST) throw expressionError(`is longer than ${LONGEST} characters`);
  const tokens: string[] = text.replaceAll('−', '-').replace(/[“”]/g, '"').match(TOKEN) ?? [];
  let at = 0;
  const take = (...options: string[]): string | undefined => {
    const token = SYNONYMS.get(tokens[at]) ?? tokens.at(at)?.toLowerCase() ?? '';
    if (!options.includes(token)) return undefined;
    at++;
    return token;
  };
  const unexpected = (wanted: string): InputError =>
    expressionError(
      `${at < tokens.length ? `has "${tokens[at]}"` : 'ends'} where ${wanted} should be`,
    );
  const closed = <T>(inner: T): T => {
    if (!take(')')) throw unexpected('")"');
    return inner;
  };

  function binary(level = 0): Expression {
    if (level === LEVELS.length) return signed();
    if (level === NOT_LEVEL && take('not'))
      return { type: 'call', name: 'not', args: [binary(level)] };
    let left = binary(level + 1);
    for (let name; (name = take(...LEVELS[level]));)
      left = { type: 'call', name, args: [left, binary(level + 1)] };
    return left;
  }

  // A power binds tighter than a sign before it: -a^2 is -(a^2).
  function signed(): Expression {
    if (take('+')) return signed();
    if (take('-')) return { type: 'call', name: '-', args: [signed()] };
    const base = atom();
    return take('^') ? { type: 'call', name: '^', args: [base, signed()] } : base;
  }

  function atom(): Expression {
    if (take('(')) return closed(binary());
    const token = tokens.at(at) ?? '';
    const [, digits, unit] = MEASURE.exec(token) ?? [];
    const quoted = /^["'[]./s.test(token);
    if (!digits && !quoted && !/^[\p{L}_]/u.test(token)) throw unexpected('a number or a name');
    at++;
    if (digits) return { type: 'number', value: Number(digits), unit };
    if (quoted) return { type: token[0] === '[' ? 'name' : 'text', name: token.slice(1, -1) };
    if (!take('(')) return { type: 'name', name: token };
    const args = [binary()];
    while (take(',')) args.push(binary());
    return closed({ type: 'call', name: token.toLowerCase(), args });
  }

  const tree = binary();
  if (at < tokens.length) throw unexpected('an operator');
  return tree;
}

export function hasUnits(tree: Expression): boolean {
  return tree.type === 'call' ? tree.args.some(hasUnits) : tree.type === 'number' && !!tree.unit;
}
