import { InputError } from '../../../src-common/data/errors';
import { metric } from '../../../src-common/data/run';
import { formatMeasure, parseMeasure } from '../../../src-common/data/units';
import { rms } from '../../numerics/vectors';
import { microLevel } from '../../processing/lines/micro-levelling';
import { requireMainColumn, rounded } from '../kit/grids';
import { measure, text } from '../kit/parameters';
import { defineTool } from '../kit/tool';
import { LINES_INPUT, readLines, requireTraverses, withCorrection } from './parts/line-survey';

/** The defaults, in line spacings. */
const ACROSS = 4;
const ALONG = 15;

export const microLevelTool = defineTool({
  name: 'micro-level',
  title: 'Micro-level lines',
  summary: 'Takes out the faint stripes along flight lines that tie-line levelling leaves.',
  group: 'airborne',
  keywords: 'microlevelling, microleveling, decorrugation, corrugation, striping, line noise',
  manual: 'flight-lines',
  method: () => [
    [
      'The part of the field that is short across the lines and long along them is limited in size and taken off (Minty 1991).',
      'Minty B. R. S. (1991). Simple micro-levelling for aeromagnetic data. Exploration Geophysics 22, 591–592.',
    ],
  ],
  parameters: {
    lines: LINES_INPUT,
    across: measure({
      label: 'Wavelength across',
      help: `Stripes are narrower than this. Left out, ${ACROSS} line spacings.`,
      quantity: 'length',
      positive: true,
    }).optional(),
    along: measure({
      label: 'Length along',
      help: `Stripes are at least this long, and geology of half this length is safe. Left out, ${ALONG} line spacings.`,
      quantity: 'length',
      positive: true,
    }).optional(),
    // Text, because its unit is that of whichever column is chosen.
    limit: text({
      label: 'Maximum correction',
      help: 'Such as 5nT. Left out, three standard deviations of the stripes that are found.',
      unset: 'automatic',
    }).optional(),
  },
  outputs: { levelled: { label: 'Micro-levelled lines' } },
  run(values, context) {
    const table = values.lines;
    const column = requireMainColumn(table, 'lines');
    const { quantity } = column;
    const given = values.limit ? parseMeasure(values.limit, quantity) : undefined;
    if (given !== undefined && given <= 0) {
      throw new InputError(`The limit must be above zero, not ${values.limit}.`, 'limit');
    }
    const traverses = requireTraverses(readLines(table, column, context), table);
    const { spacing } = traverses;
    const { across = rounded(ACROSS * spacing), along = rounded(ALONG * spacing) } = values;
    context.progress({ message: 'Finding the stripes' });
    const { corrections, limit } = microLevel(traverses, column.values, {
      across,
      along,
      limit: given,
    });
    if (across < 2 * spacing || Number.isNaN(limit)) {
      throw new InputError(
        `A stripe shows only among four or more lines, within a wavelength of over two spacings; these are ${formatMeasure(spacing, 'length', 2)} apart.`,
        'across',
      );
    }
    context.used('across', across);
    context.used('along', along);
    context.used('limit', formatMeasure(limit, quantity));
    const levelled = withCorrection(table, column, 'micro_levelling_correction', corrections);
    return {
      outputs: { levelled: { ...levelled, name: `${table.name} micro-levelled` } },
      figures: [
        metric('lineSpacing', 'Line spacing', spacing, 'length'),
        metric('correctionRms', 'RMS correction', rms(corrections), quantity),
        metric('limit', 'Maximum correction', limit, quantity),
      ],
    };
  },
});
