import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { standardUnit } from '../../../src-common/data/units';
import { compileExpression } from '../../processing/editing/arithmetic';
import { describeTerm } from '../../processing/editing/dimensions';
import { type Term, expressionError, parseExpression } from '../../processing/editing/expression';
import { choice, dataset, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { RESULTS, onCellsOf, rangeFigures, resultQuantity } from '../kit/grids';

const operand = (name: string, help: string): ReturnType<typeof dataset<'grid'>> =>
  dataset({ label: `Grid ${name}`, help, kinds: ['grid'] });

function termOf(name: string, grids: Map<string, Grid | undefined>, { lattice }: Grid): Term {
  const { nx, x0, y0, dx, dy } = lattice;
  if (name === 'x') return { at: (cell) => x0 + (cell % nx) * dx, quantity: 'plain' };
  if (name === 'y') return { at: (cell) => y0 + Math.floor(cell / nx) * dy, quantity: 'plain' };
  const grid = grids.get(name);
  if (!grid) {
    throw expressionError(
      grids.has(name)
        ? `uses ${name}, but no grid ${name} is given`
        : `has the unknown name "${name}"; use a, b, c, x, y, pi or blank`,
    );
  }
  const { values, quantity, unit } = grid;
  if (quantity === 'number' && !unit)
    return { at: (cell) => values[cell], quantity: 'plain', unstated: true };
  const { factor } = standardUnit(quantity);
  return { at: (cell) => values[cell] / factor, quantity };
}

const isMask = ({ values }: Grid): boolean => values.every((value) => !value || value === 1);

export const gridMath = defineTool({
  name: 'grid-math',
  title: 'Grid math',
  summary: 'Evaluates an expression, such as a - b, in every cell.',
  group: 'grid',
  keywords: 'arithmetic, calculator, add, subtract, mask, formula',
  manual: 'grid-editing',
  parameters: {
    a: operand('a', 'The result has the cells of this grid.'),
    b: operand('b', 'Needed only if the expression uses b.').optional(),
    c: operand('c', 'Needed only if the expression uses c.').optional(),
    expression: text({
      label: 'Expression',
      help: 'Such as a - b or if(a > 0, a, blank). Values are in mGal, metres and kg/m³; x and y are the coordinates.',
    }),
    result: resultQuantity,
    stage: choice({
      label: 'Stage of gravity',
      help: 'How far the result has been reduced. Left out, that of the one grid used, masks aside, and else unknown.',
      options: {
        disturbance: 'Disturbance',
        'free-air': 'Free-air anomaly',
        bouguer: 'Bouguer anomaly',
        residual: 'Residual',
      },
      advanced: true,
    }).optional(),
  },
  outputs: { grid: { label: 'Result', shortNames: ['{expression}'] } },
  suggest: ({ b }) => (b ? { expression: 'a - b' } : {}),
  async run({ a, b, c, expression, result, ...given }, context) {
    const tree = parseExpression(expression);
    const grids = new Map(Object.entries({ a, b, c }));
    for (const [name, grid] of grids) {
      const moved = grid && (await onCellsOf(a, grid, context));
      if (moved !== grid && moved?.values.every(Number.isNaN))
        throw new InputError(`"${moved.name}" does not overlap "${a.name}".`);
      grids.set(name, moved);
    }
    const used = new Set<Grid>();
    const term = compileExpression(tree, (letter) => {
      const name = letter.toLowerCase();
      const grid = grids.get(name);
      if (grid) used.add(grid);
      return termOf(name, grids, a);
    });
    if (term.text) throw expressionError('gives text, where a number is needed');
    const quantity = result ?? (term.quantity === 'plain' ? 'number' : term.quantity);
    if (RESULTS.some((each) => each === quantity)) context.used('result', quantity);
    if (!result) context.note(`The result is taken as ${describeTerm({ quantity })}.`);
    for (const { name, unit, quantity: held } of used) {
      if (held === 'number' && used.size > 1)
        context.note(`"${name}" is used as it stands, in ${unit ?? 'an unstated unit'}.`);
    }
    const heights = new Set(
      [...used].map(({ height }) => height).filter((height) => height !== undefined),
    );
    if (heights.size > 1) context.warn('The grids were observed at different heights.');

    const { factor } = standardUnit(quantity);
    const values = a.values
      .map((_, cell) => term.at(cell) * factor)
      .map((value) => (Number.isFinite(value) ? value : NaN));
    if (values.every(Number.isNaN)) context.warn('Every cell of the result is blank.');
    const name = expression
      .trim()
      .replace(/\b[abc]\b/gi, (letter) => grids.get(letter.toLowerCase())?.name ?? letter);
    const isField = ['gravity', 'gradient', 'magnetic', 'potential'].includes(quantity);
    const height = isField && heights.size === 1 ? { height: [...heights][0] } : {};
    // Any other grid but a mask may be a correction, such as a plate from the heights.
    const [only, ...others] = [...used].filter(
      (each) => each.quantity !== 'number' || !isMask(each),
    );
    const stage = given.stage ?? (only && others.length === 0 ? only.stage : undefined);
    const grid = { ...makeGrid(a, name, quantity, values), ...height, stage };
    return { outputs: { grid }, figures: rangeFigures(grid) };
  },
});
