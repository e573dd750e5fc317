import { DAY, isoDay } from '../../../src-common/data/calendar';
import {
  type Harmonics,
  type Variation,
  termIndex,
  variationsOf,
} from '../../../src-common/data/harmonics';
import type { Written } from '../format';

/** Seventeen digits give any double back. */
const cell = (value: number): string => value.toExponential(16).padStart(25);

const dayOf = (time: number): string => isoDay(time).replaceAll('-', '');

function stampOf(time: number): string {
  return `${dayOf(time)}.${new Date(time * 1000).toISOString().slice(11, 16).replace(':', '')}`;
}

function headerOf(model: Harmonics, version2: boolean): string {
  const { span, surface, sigma } = model;
  const keys = {
    product_type: surface
      ? surface === 'height'
        ? 'topography'
        : `surface_${surface}`
      : 'gravity_field',
    modelname: model.name.replace(/\s+/g, '_'),
    format: version2 ? 'icgem2.0' : undefined,
    earth_gravity_constant: model.gm.toExponential(),
    radius: model.radius.toExponential(),
    max_degree: String(model.maxDegree),
    errors: sigma ? 'formal' : 'no',
    norm: 'fully_normalized',
    tide_system: model.tideSystem,
    time_period_of_data: span && `${dayOf(span.start)} - ${dayOf(span.end - DAY / 2)}`,
  };
  const lines = Object.entries(keys).flatMap(([key, value]) =>
    value ? key.padEnd(24) + value : [],
  );
  const columns = `key     L     M  C  S${sigma ? '  sigma_C  sigma_S' : ''}`;
  return ['begin_of_head', ...lines, '', columns, 'end_of_head', ''].join('\n');
}

function timesOf({ kind, start, end, period }: Variation): string[] {
  const epoch = start % DAY ? stampOf(start) : dayOf(start);
  const dates = Number.isNaN(end) ? (kind === 'gfct' ? [epoch] : []) : [start, end].map(stampOf);
  return Number.isNaN(period) ? dates : [...dates, String(period)];
}

export function writeGfc(model: Harmonics): Written {
  const { maxDegree, c, s, sigma } = model;
  const variations = variationsOf(model);
  const varying = new Map<number, Variation[]>();
  for (const row of variations) {
    const index = termIndex(row.degree, row.order);
    varying.set(index, [...(varying.get(index) ?? []), row]);
  }
  const chunks = [
    Buffer.from(
      headerOf(
        model,
        variations.some(({ end }) => !Number.isNaN(end)),
      ),
    ),
  ];
  for (let n = 0, i = 0; n <= maxDegree; n++) {
    let text = '';
    for (let m = 0; m <= n; m++, i++) {
      const line = (key: string, values: number[], sigmas: number[], rest: string[]): string => {
        const numbers = (sigma ? [...values, ...sigmas] : values).map(cell).join('');
        const term = [n, m].map((each) => String(each).padStart(6)).join('');
        return `${[key.padEnd(4) + term + numbers, ...rest].join(' ')}\n`;
      };
      const [rows, sigmas] = [varying.get(i) ?? [], sigma ? [sigma.c[i], sigma.s[i]] : []];
      if (!rows.some(({ kind }) => kind === 'gfct')) text += line('gfc', [c[i], s[i]], sigmas, []);
      for (const row of rows) {
        text += line(row.kind, [row.c, row.s], row.kind === 'gfct' ? sigmas : [0, 0], timesOf(row));
      }
    }
    chunks.push(Buffer.from(text));
  }
  const notes = [];
  if (sigma && variations.length > 0) {
    notes.push(
      'The standard deviations of trends and cycles are not kept and are written as zero.',
    );
  }
  return { bytes: Buffer.concat(chunks), notes };
}
