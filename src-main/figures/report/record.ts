/** What went into a run, in words. */
import { isoDay } from '../../../src-common/data/calendar';
import { crsLabel } from '../../../src-common/data/crs';
import type { DatasetSummary, ValueSummary } from '../../../src-common/data/dataset';
import { counted, formatRange } from '../../../src-common/data/format';
import { membersOf } from '../../../src-common/data/members';
import { appliedSettings, settingText } from '../../../src-common/data/run-facts';
import { STAGE_NAMES } from '../../../src-common/data/stage';
import { formatMeasure, quantityLabel } from '../../../src-common/data/units';
import type { InputReference, ProjectState, Run } from '../../project/types';
import { sizeText } from '../../../src-common/data/size-text';
import { nameOf, toolOf } from './subject';

/** Of many files given for one input, so many are named. */
const MOST_NAMED = 24;

/** A number's hyphen as a true minus. Not for users' text. */
export function signed(text: string): string {
  return text.replace(/(?<=^|[\s/])-(?=\d)/g, '−');
}

function rangeText(name: string, { min, max, quantity, unit }: ValueSummary): string {
  if (min === null || max === null) return `${name}: all blank`;
  return `${name}: ${signed(formatRange(min, max, quantity, unit))}`;
}

function detailsOf(summary: DatasetSummary, column?: string): (string | false | undefined)[] {
  if (summary.kind === 'table') {
    const main = summary.columns.find(({ name }) => name === (column ?? summary.main));
    return [
      summary.excluded > 0 && `${counted(summary.excluded, 'row')} switched off`,
      main && main.quantity !== 'text' && rangeText(`Column ${main.name}`, main),
    ];
  }
  if (summary.kind === 'harmonics')
    return [summary.span && `${isoDay(summary.span.start)} to ${isoDay(summary.span.end - 1)}`];
  if (!('quantity' in summary)) return [];
  const range = rangeText(quantityLabel(summary.quantity), summary);
  if (summary.kind === 'mesh') return [range];
  const axis = summary.crs?.kind === 'geographic' ? 'angle' : 'length';
  const sides = new Set(
    [summary.lattice.dx, summary.lattice.dy].map((side) => formatMeasure(side, axis)),
  );
  const height = summary.kind === 'grid' ? summary.height : undefined;
  return [
    `Cells of ${[...sides].join(' by ')}`,
    range,
    summary.stage && `It is ${STAGE_NAMES[summary.stage]}`,
    height !== undefined && `Height: ${signed(formatMeasure(height, 'height'))}`,
  ];
}

/** Its size, values and coordinate system. `column` is the one that a run took of a table. */
export function describe(summary: DatasetSummary, column?: string): string {
  const size = sizeText(summary)
    .replace(/ 1 (row|shape)s$/, ' 1 $1')
    .replace(/ 1 bodies$/, ' 1 body');
  const crs = summary.region && summary.crs && `Coordinates: ${crsLabel(summary.crs)}`;
  const parts = [size[0].toUpperCase() + size.slice(1), ...detailsOf(summary, column), crs];
  return `${parts.filter(Boolean).join('. ')}.`;
}

/** The run that made an input. Switching rows off makes an `edited` one. */
function makerOf(
  { runs }: ProjectState,
  user: Run,
  input: InputReference,
): { run: Run; edited: boolean } | undefined {
  const own = runs.find(({ outputs }) => Object.values(outputs).includes(input.dataset));
  const gives = ({ id, layers }: Run): boolean =>
    id < user.id && Object.values(layers).some((layer) => layer === input.layer);
  const run = own ?? runs.findLast(gives);
  return run && { run, edited: !own };
}

function originOf(state: ProjectState, user: Run, input: InputReference): string {
  const id = input.dataset;
  const { name, kind } = state.datasets[id];
  const maker = makerOf(state, user, input);
  if (maker) return `Run ${maker.run.id}${maker.edited ? ', then edited' : ''}`;
  if (/\(.*synthetic.*\)/.test(name)) return 'Synthetic';
  const how = kind === 'polygons' || kind === 'overlay' ? 'Drawn or imported' : 'Imported';
  const removed = state.runs.some((run, i) => run.id !== i + 1);
  if (removed && !state.layers.some((layer) => layer.id === input.layer))
    return `${how}, or made by a run that was removed`;
  return nameOf(state, id) === name ? how : `${how} as ${name}`;
}

/** For each input: its role, name, contents and origin. */
export function inputRows(state: ProjectState, run: Run): string[][] {
  return toolOf(run).parameters.flatMap(({ key, label }) => {
    const members = membersOf(run.inputs, key);
    const rows = members
      .slice(0, MOST_NAMED)
      .map((input, i) => [
        i ? '' : label,
        nameOf(state, input.dataset),
        describe(state.datasets[input.dataset], input.column),
        originOf(state, run, input),
      ]);
    const more = members.length - rows.length;
    return more ? [...rows, ['', `and ${more} more`, '', '']] : rows;
  });
}

/** The runs that a run's inputs came from, and those that theirs came from, oldest first. */
export function ancestorsOf(state: ProjectState, run: Run): Run[] {
  const found = new Set([run]);
  for (const user of found) {
    for (const input of Object.values(user.inputs)) {
      const file = state.layers.find(({ id }) => id === input.layer)?.origin?.copyOf;
      const maker = makerOf(state, user, file ?? input);
      if (maker) found.add(maker.run);
    }
  }
  return state.runs.filter((each) => each !== run && found.has(each));
}

/** For each setting that applied: its name, its value and who set it. */
export function settingRows(run: Run): string[][] {
  return appliedSettings(toolOf(run), run).map(({ parameter, value, source }) => {
    const text = settingText(parameter, value);
    const setter = source === 'chosen' ? 'the run' : source;
    return [parameter.label, parameter.type === 'text' ? text : signed(text), setter];
  });
}

/** One earlier run: what it took, what was set, what it made and what it warned of. */
export function stepRows(state: ProjectState, run: Run, used: Set<number>): string[][] {
  const given = settingRows(run).filter(([, , source]) => source !== 'default');
  const made = Object.values(run.outputs).filter((id, i) => i === 0 || used.has(id));
  return [
    ...inputRows(state, run).map(([role, name, contents, origin]) => [
      role,
      origin ? `${name}\n${contents} Origin: ${origin}.` : name,
    ]),
    [
      'Settings',
      [
        ...given.map(([label, value]) => `${label}: ${value}`),
        given.length ? 'the rest as default.' : 'All as default.',
      ].join('; '),
    ],
    ['Made', made.map((id) => nameOf(state, id)).join('; ')],
    ...(run.report?.warnings ?? []).map((warning) => ['Warning', warning]),
  ];
}
