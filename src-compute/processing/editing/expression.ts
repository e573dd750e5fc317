import { InputError } from '../../../src-common/data/errors';

/** A name, a number, or an operator or function with its arguments. Negation is `-` with one. */
export type Expression =
  | { type: 'number'; value: number }
  | { type: 'name'; name: string }
  | { type: 'call'; name: string; args: Expression[] };

/** Keeps the depth of nesting well within the stack. */
const LONGEST = 1000;

/** Operators that group from the left, loosest first. */
const LEVELS = [
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-'],
  ['*', '/'],
];

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|[<>=!]=|\*\*|\S/gu;

export function expressionError(message: string): InputError {
  return new InputError(`The expression ${message}.`, 'expression');
}

/** Reads arithmetic into a tree. Nothing in the text is ever run as code. */
export function parseExpression(text: string): Expression {
  if (text.length > LONGEST) throw expressionError(`is longer than ${LONGEST} characters`);
  const tokens: string[] = text.toLowerCase().replaceAll('−', '-').match(TOKEN) ?? [];
  let at = 0;
  const take = (...options: string[]): string | undefined =>
    options.includes(tokens[at]) ? tokens[at++] : undefined;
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
    return take('^', '**') ? { type: 'call', name: '^', args: [base, signed()] } : base;
  }

  function atom(): Expression {
    if (take('(')) return closed(binary());
    const token = tokens.at(at) ?? '';
    if (!/^(\w|\.\d)/.test(token)) throw unexpected('a number or a name');
    at++;
    if (/^[\d.]/.test(token)) return { type: 'number', value: Number(token) };
    if (!take('(')) return { type: 'name', name: token };
    const args = [binary()];
    while (take(',')) args.push(binary());
    return closed({ type: 'call', name: token, args });
  }

  const tree = binary();
  if (at < tokens.length) throw unexpected('an operator');
  return tree;
}
