import { type Dataset, type DatasetKind, KIND_NAMES } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { LayeredModel } from '../../../src-common/data/layered-model';
import { withNeighbourSystem } from '../../../src-common/data/neighbour';
import { PAPERS } from '../../../src-common/data/page-layout';
import { parseParameter } from '../../../src-common/data/parameter';
import {
  DIRECTIONS,
  type Direction,
  type Trace,
  traceIn,
  traceOf,
} from '../../../src-common/data/section/trace';
import { type SeismicLine, seismicTrack } from '../../../src-common/data/seismic';
import { type Quantity, parseMeasure } from '../../../src-common/data/units';
import { drawnModel } from '../../../src-common/graphics/layered';
import type { Sectioned } from '../../../src-common/graphics/section/content';
import { usualReach } from '../../../src-common/graphics/section/cut';
import {
  type LayeredCut,
  middleLine,
  profileCut,
} from '../../../src-common/graphics/section/layers';
import { cutSeismic } from '../../../src-common/graphics/section/seismic';
import { computeFields, layeredSection } from '../../figures/layered-section';
import { snapshotPage } from '../../figures/snapshot';
import { figureFormat, writePages } from '../../figures/write';
import { sameFile } from '../../paths';
import { type Flags, joinKeys } from './flags';
import { readInput } from './inputs';
import { dpiOf, pageOf } from './map-settings';
import { blaming } from './reading';
import type { SectionFlags } from './section-command';
import { sayRemarks } from './terminal';

type Input = keyof SectionFlags['reading'];

const KINDS: Record<Input, DatasetKind[]> = {
  model: ['layers'],
  gravity: ['grid', 'table'],
  regional: ['grid', 'table'],
  seismic: ['seismic'],
};

async function readFile(
  { own, reading }: SectionFlags,
  key: Input,
  notes: string[],
): Promise<Dataset | undefined> {
  const [text, kinds] = [own.get(key), KINDS[key]];
  if (text === undefined) return undefined;
  if (sameFile(text, own.get('out') ?? ''))
    throw new InputError(`"${text}" is also an input; write to another file.`, 'out');
  const quantities: Quantity[] | undefined = kinds.includes('grid') ? ['gravity'] : undefined;
  const parameter = {
    type: 'dataset' as const,
    key,
    label: key,
    help: '',
    required: false,
    kinds,
    quantities,
  };
  const keyOf = (option: string): string => joinKeys(key, option);
  const { dataset, notes: told } = await readInput({
    parameter,
    key,
    text,
    flags: reading[key],
    keyOf,
  });
  notes.push(...told.map((note) => `--${key}: ${note}`));
  if (kinds.includes(dataset.kind)) return dataset;
  throw new InputError(
    `"${text}" holds ${KIND_NAMES[dataset.kind]}, not ${KIND_NAMES[kinds[0]]}.`,
    key,
  );
}

function measureIn(
  own: Flags,
  key: string,
  quantity: Quantity,
  least = -Infinity,
): number | undefined {
  const text = own.get(key);
  const value = text === undefined ? undefined : blaming(key, () => parseMeasure(text, quantity));
  if (value !== undefined && value <= least)
    throw new InputError(`It must be above ${least}.`, key);
  return value;
}

async function chooseLine(
  text: string | undefined,
  model: LayeredModel,
  seismic?: SeismicLine,
): Promise<Trace> {
  const laid = drawnModel(model);
  if (!laid)
    throw new InputError(
      `"${model.name}" has no grid or picks, so it has no place on a map.`,
      'model',
    );
  if (model.profile && (text ?? seismic)) {
    throw new InputError(
      `"${model.name}" is a profile, so it has no place for it.`,
      text ? 'line' : 'seismic',
    );
  }
  if (model.profile) return profileCut(laid).trace;
  const way = text ?? 'west-east';
  const pairs = Object.hasOwn(DIRECTIONS, way)
    ? middleLine(laid, way as Direction)
    : (blaming('line', () => parseParameter({ type: 'path' }, way)) as number[]);
  const trace =
    seismic && !text
      ? traceOf(seismic.crs, seismicTrack(seismic).shapes[0].parts[0])
      : traceOf(model.crs, Float64Array.from(pairs));
  if (trace) return traceIn(trace, model.crs);
  throw new InputError('It needs two different places, as in X,Y,X,Y.', 'line');
}

async function seismicBehind(
  line: SeismicLine,
  model: LayeredModel,
  { trace, reach }: LayeredCut,
): Promise<Sectioned> {
  const data = await cutSeismic(line, trace, reach, model).catch((error: unknown) =>
    blaming('seismic', () => {
      throw error;
    }),
  );
  if (!data)
    throw new InputError(
      `"${line.name}" does not run along the section; leave out --line.`,
      'seismic',
    );
  const layer = { id: 1, name: line.name, opacity: 1, style: {} };
  return { shown: { layer, dataset: line, whole: line }, data };
}

export async function section(flags: SectionFlags): Promise<void> {
  const { own } = flags;
  const out = own.get('out');
  if (!out) throw new InputError('Name the file to write with --out, as in --out section.pdf.');
  blaming('out', () => figureFormat(out));
  const notes: string[] = [];
  const model = (await readFile(flags, 'model', notes)) as LayeredModel | undefined;
  if (!model) throw new InputError('Give the layered model with --model.');
  const readBeside = async (key: Input): Promise<Dataset | undefined> => {
    const dataset = await readFile(flags, key, notes);
    return dataset && withNeighbourSystem(dataset, [model], (note) => notes.push(note));
  };
  const [gravity, regional] = [await readBeside('gravity'), await readBeside('regional')];
  const seismic = (await readBeside('seismic')) as SeismicLine | undefined;

  const trace = await chooseLine(own.get('line'), model, seismic);
  const cut = { trace, reach: measureIn(own, 'within', 'length', 0) ?? usualReach(trace) };
  const behind = seismic ? [await seismicBehind(seismic, model, cut)] : [];
  const parameters = {
    height: measureIn(own, 'height', 'height'),
    bouguerDensity: measureIn(own, 'bouguerDensity', 'density'),
    shares: own.has('shares'),
  };
  const result = await computeFields(model, { gravity, regional }, parameters);
  const figure = {
    ...layeredSection(model, cut, result.fields, behind),
    exaggeration: measureIn(own, 'exaggeration', 'number', 0),
  };

  const { title = model.name, paper = 'A4' } = pageOf(own);
  const [height, width] = PAPERS[paper];
  const page = snapshotPage({ kind: 'section', title, section: figure }, { width, height });
  await writePages([page], out, { title, dpi: dpiOf(own) });
  sayRemarks({ notes: [...notes, ...result.notes], warnings: result.warnings });
}
