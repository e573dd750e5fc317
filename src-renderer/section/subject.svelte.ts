/** What the section is of: a profile or a line on the map, and the layers that lie along it. */
import { usualReach } from '../../src-common/graphics/section/cut';
import { sameCrs } from '../../src-common/data/crs';
import type { Dataset } from '../../src-common/data/dataset';
import type { PolygonModel } from '../../src-common/data/polygons';
import { type Sectioned, sortSectionLayers } from '../../src-common/graphics/section/content';
import { type OwnLine, traceOf } from '../../src-common/data/section/trace';
import type { Table } from '../../src-common/data/table';
import { runsAlong, traceOfLine, traceOfTable } from '../../src-common/graphics/section/lines';
import type { Layer } from '../../src-main/api/types';
import { live } from '../state/live.svelte';
import { app } from '../state/app.svelte';
import { datasetById, datasetOf } from '../state/datasets';
import { shown } from '../state/shown.svelte';
import { workspace } from '../state/workspace.svelte';
import { lineIn } from './lines';
import { Observed, runOf } from './observed.svelte';
import { Cutter } from './cutter.svelte';
import { type Along, keepSettings, sectionSettings } from './settings';
import type { LayeredModel } from '../../src-common/data/layered-model';
import { drawnModel } from '../../src-common/graphics/layered';
import { holdsPoints, middleLine } from '../../src-common/graphics/section/layers';
import { isFieldProfile, isOnProfile } from '../../src-common/data/section/kinds';
import { BASIN_TOOL } from '../../src-common/data/basin';
import { basinReach } from '../../src-common/graphics/section/basin';

function modelIn(layer: Layer | undefined): PolygonModel | undefined {
  const dataset = layer && app.summaryOf(layer)?.kind === 'polygons' ? datasetOf(layer) : undefined;
  return dataset?.kind === 'polygons' ? dataset : undefined;
}

const isStack = (layer: Layer): boolean => app.summaryOf(layer)?.kind === 'layers';

/** The selected layered model or that of the selected run; or else the top one, unless another run is selected. */
function chooseStack(): Layer | undefined {
  const selected = workspace.layer;
  const stacks = shown.layers
    .flatMap(({ layer }) => app.layers.find(({ id }) => id === layer.id) ?? [])
    .filter(isStack);
  const run = runOf(selected);
  if (modelIn(selected)) return undefined;
  return (
    stacks.find(({ id }) => id === selected?.id) ??
    stacks.find(
      ({ source, dataset }) =>
        !run || source?.run === run.id || run.inputs.model?.dataset === dataset,
    )
  );
}

export class Subject {
  readonly #cutter = new Cutter();

  readonly lines = $derived(app.layers.filter(lineIn));
  readonly #stackLayer = $derived(chooseStack());
  /** Undefined while a layered model is cut along a line that is no layer. */
  readonly line = $derived.by(() => {
    const { line, cut } = sectionSettings();
    const selected = this.lines.find(({ id }) => id === workspace.layer?.id);
    if (selected || (cut && this.#stackLayer)) return selected;
    return this.lines.find(({ id }) => id === line) ?? this.lines.at(0);
  });
  /** Beside a layered model, an image is no sign of a profile. */
  readonly hasProfiles = $derived(
    app.layers.some((layer) => {
      const summary = app.summaryOf(layer);
      return summary?.kind === 'picture'
        ? !layer.style.track && !app.summaryOf(this.#stackLayer)?.region
        : isOnProfile(summary);
    }),
  );

  readonly along: Along = $derived.by(() => {
    const mapped = this.line ?? app.summaryOf(this.#stackLayer)?.region;
    if (!mapped || !this.hasProfiles) return this.hasProfiles ? 'profile' : 'line';
    const { along } = sectionSettings();
    if (along && along.selected === workspace.layer?.id) return along.way;
    const summary = app.summaryOf(workspace.layer);
    return workspace.layer?.style.track || (summary?.region && !isOnProfile(summary))
      ? 'line'
      : 'profile';
  });

  /** The layered model that is cut, as it is stored. */
  readonly stackLayer = $derived(
    isOnProfile(app.summaryOf(this.#stackLayer)) === (this.along === 'profile')
      ? this.#stackLayer
      : undefined,
  );
  readonly stack = $derived(
    this.stackLayer && (datasetOf(this.stackLayer) as LayeredModel | undefined),
  );

  /** The layer whose gravity the upper panel shows: the selected one, or else the top model. */
  readonly #focus = $derived.by(() => {
    if (this.stackLayer) return undefined;
    const suits = (layer: Layer): boolean =>
      isOnProfile(app.summaryOf(layer)) === (this.along === 'profile');
    const modelled = (layer: Layer): boolean => suits(layer) && !!(runOf(layer) ?? modelIn(layer));
    const selected = workspace.layer;
    if (
      selected &&
      (modelled(selected) || (suits(selected) && isFieldProfile(app.summaryOf(selected))))
    )
      return selected;
    return shown.layers.find(({ layer }) => modelled(layer))?.layer;
  });

  readonly run = $derived(runOf(this.#focus));
  /** The run, if it mapped a basin. Its outputs are drawn together, whichever are visible. */
  readonly basin = $derived(this.run?.tool === BASIN_TOOL ? this.run : undefined);
  readonly #layers = $derived.by(() => {
    const together = this.basin?.id ?? this.stackLayer?.source?.run;
    return shown.layers.filter(
      ({ layer, dataset }) =>
        !isStack(layer) &&
        !(this.stack && holdsPoints(this.stack, dataset)) &&
        (together === undefined || layer.source?.run !== together),
    );
  });
  /** The polygon model that can be edited, as it is stored. */
  readonly model = $derived(this.#focus?.visible ? modelIn(this.#focus) : undefined);
  readonly modelLayer = $derived(this.model && this.#focus);

  readonly #observed = new Observed(() =>
    this.along === 'profile' ? { focus: this.#focus, run: this.run } : undefined,
  );
  /** The profiles that the model is compared with, or that a new one would be. */
  readonly gravity = $derived(this.#observed.gravity);
  readonly magnetic = $derived(this.#observed.magnetic);
  readonly profileLayer = $derived(this.#observed.gravityLayer ?? this.#observed.magneticLayer);
  readonly table = $derived((this.gravity ?? this.magnetic)?.table);

  /** As text, so that nothing is cut again while the line lies in the same place. */
  readonly #lineText = $derived.by(() => {
    if (this.along !== 'line') return undefined;
    if (this.line) return JSON.stringify(lineIn(this.line));
    const [laid, { cut }] = [this.stack && drawnModel(this.stack), sectionSettings()];
    if (!laid) return undefined;
    const own = cut && sameCrs(cut.crs, laid.crs);
    return JSON.stringify(own ? cut : { crs: laid.crs, vertices: middleLine(laid, 'west-east') });
  });
  readonly ownLine = $derived(this.#lineText ? (JSON.parse(this.#lineText) as OwnLine) : undefined);
  readonly trace = $derived(this.ownLine ? traceOfLine(this.ownLine) : traceOfTable(this.table));
  readonly reach = $derived(
    sectionSettings().reach ??
      basinReach(this.basin?.report?.figures) ??
      (this.trace ? usualReach(this.trace) : 0),
  );

  /** The visible layers of map data, each with its cut. */
  readonly cuts = $derived.by(() => {
    const { trace } = this;
    const mapped = this.#layers.filter(({ layer, dataset, whole }) => {
      const summary = app.summaryOf(layer);
      return (
        summary?.region &&
        (whole ?? dataset).kind !== 'overlay' &&
        (this.along === 'line' || !isOnProfile(summary))
      );
    });
    return trace
      ? mapped.map((each) => ({
          shown: each,
          ...this.#cutter.of(each.whole ?? each.dataset, trace, this.reach, this.stack),
        }))
      : [];
  });

  readonly content = $derived(
    sortSectionLayers(
      this.#layers.flatMap((each): Sectioned[] => {
        const { track } = each.layer.style;
        const own = track
          ? this.trace && runsAlong(track, this.trace)
          : this.along === 'profile' && isOnProfile(app.summaryOf(each.layer));
        const data = own
          ? (each.dataset as Sectioned['data'])
          : this.cuts.find((cut) => cut.shown === each)?.data;
        return data ? [{ shown: each, data }] : [];
      }),
      workspace.layer,
    ),
  );

  /** The ids of the layers that the section is drawn from, top first, and of the one whose run it shows. */
  sources(): { layers: number[]; fit?: number } {
    const own = this.#layers.filter(
      ({ dataset, whole }) => !['overlay', 'backdrop'].includes((whole ?? dataset).kind),
    );
    const layers = [this.stackLayer ?? [], own.map(({ layer }) => layer)].flat();
    return { layers: layers.map(({ id }) => id), fit: (this.stackLayer ?? this.#focus)?.id };
  }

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

  /** Cuts the layered model along x, y pairs in its own system. */
  cutAlong(vertices: number[]): void {
    const { stack, stackLayer } = this;
    if (!stack || !stackLayer || !traceOf(stack.crs, Float64Array.from(vertices))) return;
    if (workspace.layer && this.lines.includes(workspace.layer)) workspace.select(stackLayer);
    keepSettings({ cut: { crs: stack.crs, vertices } });
  }

  /** Goes to the section under a line, or without one to the profile. */
  choose(line?: Layer): void {
    if (line && workspace.layer && this.lines.includes(workspace.layer)) workspace.select(line);
    keepSettings({
      line: (line ?? this.line)?.id,
      cut: undefined,
      along: { way: line ? 'line' : 'profile', selected: workspace.layer?.id },
    });
  }
}
