/** What the section is of: a profile or a line on the map, and the layers that lie along it. */
import { usualReach } from '../../src-common/graphics/section/cut';
import type { Dataset } from '../../src-common/data/dataset';
import type { Overlay } from '../../src-common/data/overlay';
import type { PolygonModel } from '../../src-common/data/polygons';
import { type Sectioned, sortSectionLayers } from '../../src-common/graphics/section/content';
import type { Camera } from '../../src-common/graphics/section/figure';
import { distancesOf, profileOf } from '../../src-common/data/section/profile';
import { type Trace, traceOf, traceOfStations } from '../../src-common/data/section/trace';
import {
  type NumberColumn,
  type Table,
  columnsOf,
  mainColumn,
  positionsOf,
} from '../../src-common/data/table';
import type { Layer, Run } from '../../src-main/api/types';
import { live } from '../state/live.svelte';
import { app } from '../state/app.svelte';
import { datasetById, datasetOf } from '../state/datasets';
import { shown } from '../state/shown.svelte';
import { workspace } from '../state/workspace.svelte';
import { Cutter } from './cutter.svelte';
import { isGravityProfile, isOnProfile } from '../../src-common/data/section/kinds';
import { BASIN_TOOL } from '../../src-common/data/basin';
import { basinReach } from '../../src-common/graphics/section/basin';

type Along = 'profile' | 'line';

/** What the view keeps in the project. */
interface Settings {
  /** `of` says what it was aimed at; at anything else the view fits its data. */
  camera?: Camera & { of: string };
  line?: number;
  /** The user's word, which holds while the same layer is selected. */
  along?: { way: Along; selected?: number };
  /** How far from the line stations and wells are taken, in metres. */
  reach?: number;
}

export function sectionSettings(): Settings {
  return (workspace.stored.cameras.section ?? {}) as Settings;
}

export function keepSettings(change: Settings): void {
  workspace.keepCamera('section', { ...sectionSettings(), ...change });
}

function lineIn(layer: Layer): Overlay | undefined {
  const summary = app.summaryOf(layer);
  const dataset =
    summary?.kind === 'overlay' && summary.shapes === 1 ? datasetOf(layer) : undefined;
  return dataset?.kind === 'overlay' && dataset.shapes[0].type === 'line' ? dataset : undefined;
}

/** A lone fault is one line, but was not meant for a section. */
function isFault({ name, dataset }: Layer): boolean {
  return (
    /^faults\b/i.test(name) || app.runs.some(({ inputs }) => inputs.faults?.dataset === dataset)
  );
}

function runOf(layer: Layer | undefined): Run | undefined {
  const run = app.runs.find(({ id }) => id === layer?.source?.run);
  return run && ('predicted' in run.outputs || run.tool === BASIN_TOOL) ? run : undefined;
}

function modelIn(layer: Layer | undefined): PolygonModel | undefined {
  const dataset = layer && app.summaryOf(layer)?.kind === 'polygons' ? datasetOf(layer) : undefined;
  return dataset?.kind === 'polygons' ? dataset : undefined;
}

function traceOfTable(table: Table | undefined): Trace | undefined {
  const [positions, distances] = table ? [positionsOf(table), distancesOf(table)] : [];
  if (!table || !positions || !distances) return undefined;
  const { rows, distance } = profileOf(table, distances);
  const [x, y] = [positions.x, positions.y].map((axis) =>
    Float64Array.from(rows, (row) => axis[row]),
  );
  return traceOfStations(table.crs, { x, y }, distance);
}

export class Subject {
  readonly #cutter = new Cutter();

  readonly lines = $derived(app.layers.filter((layer) => !isFault(layer) && lineIn(layer)));
  readonly line = $derived(
    this.lines.find(({ id }) => id === workspace.layer?.id) ??
      this.lines.find(({ id }) => id === sectionSettings().line) ??
      this.lines.at(0),
  );
  readonly hasProfiles = $derived(app.layers.some((layer) => isOnProfile(app.summaryOf(layer))));
  readonly profiles = $derived(
    app.layers.filter((layer) => !runOf(layer) && isGravityProfile(app.summaryOf(layer))),
  );

  readonly along: Along = $derived.by(() => {
    if (!this.line || !this.hasProfiles) return this.hasProfiles ? 'profile' : 'line';
    const { along } = sectionSettings();
    if (along && along.selected === workspace.layer?.id) return along.way;
    const summary = app.summaryOf(workspace.layer);
    return summary?.region && !isOnProfile(summary) ? 'line' : 'profile';
  });

  /** The layer whose gravity the upper panel shows: the selected one, or else the top model. */
  readonly #focus = $derived.by(() => {
    const suits = (layer: Layer): boolean =>
      isOnProfile(app.summaryOf(layer)) === (this.along === 'profile');
    const modelled = (layer: Layer): boolean => suits(layer) && !!(runOf(layer) ?? modelIn(layer));
    const selected = workspace.layer;
    if (
      selected &&
      (modelled(selected) || (suits(selected) && isGravityProfile(app.summaryOf(selected))))
    )
      return selected;
    return shown.layers.find(({ layer }) => modelled(layer))?.layer;
  });

  readonly run = $derived(runOf(this.#focus));
  /** The run, if it mapped a basin. Its outputs are drawn together, whichever are visible. */
  readonly basin = $derived(this.run?.tool === BASIN_TOOL ? this.run : undefined);
  readonly #layers = $derived(
    shown.layers.filter(({ layer }) => !this.basin || layer.source?.run !== this.basin.id),
  );
  /** The polygon model that can be edited, as it is stored. */
  readonly model = $derived(this.#focus?.visible ? modelIn(this.#focus) : undefined);
  readonly modelLayer = $derived(this.model && this.#focus);

  /** The layer of the profile that the model is compared with, or that a new one would be. */
  readonly profileLayer = $derived.by(() => {
    const focus = this.#focus;
    const linked = app.layers.find(({ id }) => id === focus?.style.profile);
    const ofRun = app.layers.find(
      ({ source }) => source && source.run === this.run?.id && source.output === 'observed',
    );
    const likely = [
      linked,
      ofRun,
      focus,
      ...this.profiles.filter(({ visible }) => visible),
      ...this.profiles,
      ...app.layers,
    ];
    return this.along === 'profile'
      ? likely.find((layer) => isGravityProfile(app.summaryOf(layer)))
      : undefined;
  });
  readonly table = $derived.by(() => {
    const dataset = this.profileLayer && datasetOf(this.profileLayer);
    return dataset?.kind === 'table' ? dataset : undefined;
  });
  readonly column: NumberColumn | undefined = $derived.by(() => {
    if (!this.table) return undefined;
    const [columns, wanted] = [
      columnsOf(this.table, 'gravity'),
      this.profileLayer?.style.column ?? mainColumn(this.table)?.name,
    ];
    return columns.find(({ name }) => name === wanted) ?? columns.at(-1);
  });

  readonly #overlay = $derived(this.along === 'line' && this.line ? lineIn(this.line) : undefined);
  readonly trace = $derived(
    this.#overlay
      ? traceOf(this.#overlay.crs, this.#overlay.shapes[0].parts[0])
      : traceOfTable(this.table),
  );
  readonly reach = $derived(
    sectionSettings().reach ??
      basinReach(this.basin?.report?.figures) ??
      (this.trace ? usualReach(this.trace) : 0),
  );

  /** The visible layers of map data, each with its cut. */
  readonly cuts = $derived.by(() => {
    const { trace } = this;
    const mapped = this.#layers.filter(({ layer, dataset }) => {
      const summary = app.summaryOf(layer);
      return (
        summary?.region &&
        dataset.kind !== 'overlay' &&
        (this.along === 'line' || !isOnProfile(summary))
      );
    });
    return trace
      ? mapped.map((each) => ({ shown: each, ...this.#cutter.of(each.dataset, trace, this.reach) }))
      : [];
  });

  readonly content = $derived(
    sortSectionLayers(
      this.#layers.flatMap((each): Sectioned[] => {
        const own = this.along === 'profile' && isOnProfile(app.summaryOf(each.layer));
        const data = own
          ? (each.dataset as Sectioned['data'])
          : this.cuts.find((cut) => cut.shown === each)?.data;
        return data ? [{ shown: each, data }] : [];
      }),
      workspace.layer,
    ),
  );

  /** An output of the run as it lies along the section, once it has arrived. */
  output(key: string): { table: Table; gridded: boolean } | undefined {
    const { run, trace } = this;
    if (!run || !(key in run.outputs)) return undefined;
    const stored: Dataset | undefined =
      live.resultOf(run.id)?.outputs[key] ?? datasetById(run.outputs[key]);
    const table =
      this.along === 'profile'
        ? stored
        : stored && trace && this.#cutter.of(stored, trace, this.reach).data;
    return table?.kind === 'table' ? { table, gridded: stored?.kind === 'grid' } : undefined;
  }

  /** Goes to the section under a line, or without one to the profile. */
  choose(line?: Layer): void {
    if (line && workspace.layer && this.lines.includes(workspace.layer)) workspace.select(line);
    keepSettings({
      line: (line ?? this.line)?.id,
      along: { way: line ? 'line' : 'profile', selected: workspace.layer?.id },
    });
  }
}
