/** The sections of a basin's report, and their lines for its map. */
import { principalSections } from '../../../../src-common/data/basin';
import type { Dataset } from '../../../../src-common/data/dataset';
import type { Grid } from '../../../../src-common/data/grid';
import type { Overlay } from '../../../../src-common/data/overlay';
import type { Metric } from '../../../../src-common/data/run';
import { type Trace, endsOf, traceOf } from '../../../../src-common/data/section/trace';
import { shapeThrough } from '../../../../src-common/data/shape-editing';
import type { Table } from '../../../../src-common/data/table';
import { formatMeasure } from '../../../../src-common/data/units';
import { basinReach, plotOfBasin, withBasin } from '../../../../src-common/graphics/section/basin';
import { sortSectionLayers } from '../../../../src-common/graphics/section/content';
import { cutGrid, cutTable, usualReach } from '../../../../src-common/graphics/section/cut';
import { spanAlong } from '../../../../src-common/graphics/section/drawing/fitting';
import { endsInWords } from '../../../../src-common/graphics/section/ends';
import { composeScenery } from '../../../../src-common/graphics/section/scenery';
import { sectionMarks } from '../../plots';
import type { Output } from '../subject';
import type { Plate, Writer } from '../writer';

/** Points. Two sections and their captions fill a page. */
const HEIGHT = { cut: 300, profile: 400 };

export interface SectionLine {
  overlay: Overlay;
  colour: string;
  trace: Trace;
  /** How far from it stations and wells are taken. */
  reach: number;
}

const LINES = [
  { way: 'across', name: 'Section A, across', colour: '#e03131' },
  { way: 'along', name: 'Section B, along', colour: '#f08c00' },
] as const;

export function sectionLines(thickness: Grid, figures: Metric[]): SectionLine[] {
  const { crs } = thickness;
  const ends = principalSections(thickness);
  return LINES.flatMap(({ way, name, colour }) => {
    const trace = traceOf(crs, Float64Array.from(ends[way]));
    const shapes = [shapeThrough('line', ends[way])];
    if (!trace) return [];
    const reach = basinReach(figures) ?? usualReach(trace);
    return [{ overlay: { kind: 'overlay', name, crs, shapes }, colour, trace, reach }];
  });
}

async function along(dataset: Dataset, line?: SectionLine): Promise<Table | undefined> {
  if (dataset.kind === 'grid') return line && cutGrid(dataset, line.trace);
  if (dataset.kind !== 'table') return undefined;
  return line ? cutTable(dataset, line.trace, line.reach) : dataset;
}

/** Under a line on the map, or without one along the run's profile. */
export async function basinSection(outputs: Output[], line?: SectionLine): Promise<Plate[]> {
  const trace = line?.trace;
  const tables = new Map<string, Table | undefined>();
  for (const { key, dataset } of outputs) tables.set(key, await along(dataset, line));
  const output = (key: string): Table | undefined => tables.get(key);
  const [scenery, plot] = [
    withBasin(composeScenery(sortSectionLayers([])), output),
    plotOfBasin(output),
  ];
  const span = trace ? endsOf(trace) : spanAlong(plot, scenery);
  if (!span) return [];
  const section = { scenery, plot, span, ends: endsInWords(trace) };
  const height = trace ? HEIGHT.cut : HEIGHT.profile;
  return [{ height: () => height, draw: (box) => ({ marks: sectionMarks(section, box) }) }];
}

export async function showSections(
  writer: Writer,
  outputs: Output[],
  lines: SectionLine[],
): Promise<void> {
  writer.section('Sections');
  for (const line of lines) {
    const reach = formatMeasure(line.reach, 'length');
    await writer.figure(
      `${line.overlay.name} the basin through its thickest fill, with the stations and wells within ${reach} of it.`,
      await basinSection(outputs, line),
    );
  }
}
