import { SvelteSet } from 'svelte/reactivity';
import { type Crs, GEOGRAPHIC } from '../../src-common/data/crs';
import { messageOf } from '../../src-common/data/errors';
import { withFieldNames } from '../../src-common/data/field-names';
import { memberKey, membersOf } from '../../src-common/data/members';
import {
  type ParameterDescription,
  type ParameterValue,
  type ToolDescription,
  applies,
} from '../../src-common/data/parameter';
import type { ApiError, InputReference, Layer, Run, RunRequest } from '../../src-main/api/types';
import { treeOf } from '../state/tree';
import { currentRunOf } from '../state/steps';
import { Refusal, call } from '../state/api';
import { app } from '../state/app.svelte';
import { workspace } from '../state/workspace.svelte';
import {
  type Entry,
  type InputParameter,
  type ValueParameter,
  entryOf,
  unitChoices,
  valueOf,
} from './fields';
import { columnChoices, fitOf } from './inputs';
import { Members } from './members.svelte';
import { BASIN_TOOL } from '../../src-common/data/basin';
import { basinGuide } from './basin-guide';
import type { Chosen, Guide } from './guide';

/** A layer, whose edits the form follows, or else a dataset that only a run still holds. */
interface Choice {
  layer?: number;
  dataset?: number;
  column?: string;
}

/** `kept` is a value that the user gave to the run that was loaded. */
type Origin = 'default' | 'suggested' | 'typed' | 'kept';

/** No suggestion replaces what is the user's. */
const isUsers = (origin: Origin): boolean => origin === 'typed' || origin === 'kept';

/** What has been entered for one tool. */
export class ToolForm {
  readonly tool: ToolDescription;
  entries = $state<Record<string, Entry & { origin: Origin }>>({});
  choices = $state<Partial<Record<string, Choice>>>({});
  /** By the parameter's key; the empty key is for a fault of the whole form. */
  errors = $state<Partial<Record<string, string>>>({});
  /** The id of the job that the form last started. A quick job can end before this is known. */
  job: Promise<number | undefined> | undefined;
  /** The step whose settings were loaded, and whether Run changes it or makes a new one. */
  loaded = $state<number>();
  replacing = $state(false);
  /** For the inputs that take several layers; `choices` are for the others. */
  readonly members: Record<string, Members>;
  readonly guide: Guide | undefined;
  /** Optional inputs that the user left empty on purpose, for which the guide proposes nothing. */
  readonly #declined = new SvelteSet<string>();
  readonly #inputs: InputParameter[];
  readonly #values: ValueParameter[];
  /** What was selected when it ran, until the user touches it again. */
  #ranWith: { layer?: number } | undefined;
  #suggestion: Promise<void> | undefined;
  /** What the tool last suggested for its inputs. */
  #suggested: RunRequest['parameters'] = {};

  constructor(tool: ToolDescription) {
    this.tool = tool;
    this.guide = tool.name === BASIN_TOOL ? basinGuide : undefined;
    this.#inputs = tool.parameters.filter((parameter) => parameter.type === 'dataset');
    this.members = Object.fromEntries(
      this.#inputs.filter(({ many }) => many).map((input) => [input.key, new Members(input)]),
    );
    this.#values = tool.parameters.filter((parameter) => parameter.type !== 'dataset');
    this.entries = Object.fromEntries(
      this.#values.map((each) => [each.key, { ...entryOf(each, each.default), origin: 'default' }]),
    );
  }

  applies(parameter: ParameterDescription): boolean {
    return applies(parameter, (key) => this.entries[key]?.text);
  }

  reference(input: InputParameter): InputReference | undefined {
    const { layer, dataset: held, column } = this.choices[input.key] ?? {};
    const dataset = app.layerById(layer)?.dataset ?? held;
    const summary = dataset === undefined ? undefined : app.summaryOf({ dataset });
    if (dataset === undefined || !summary) return undefined;
    return { dataset, layer, column: column ?? columnChoices(input, summary).best };
  }

  readonly chosen: Chosen = (key) => this.inputs[key];

  /** The layers that could be an input. */
  candidates(input: InputParameter): Layer[] {
    return app.layers.filter((layer) => {
      const summary = app.summaryOf(layer);
      if (!summary || fitOf(input, summary) === 'none') return false;
      if (this.replacing && app.runById(layer.source?.run)?.step === this.loaded) return false;
      return this.guide?.suits(input.key, summary, this.chosen) ?? true;
    });
  }

  get inputs(): RunRequest['inputs'] {
    const used = this.#inputs.filter((input) => this.applies(input));
    const entries = used.flatMap((input): [string, InputReference][] => {
      const { key, many } = input;
      if (many) return this.members[key].references.map((each, i) => [memberKey(key, i), each]);
      const given = this.reference(input);
      return given ? [[key, given]] : [];
    });
    return Object.fromEntries(entries);
  }

  /** The coordinate system of the main input, in which regions and paths are given. */
  get crs(): Crs | undefined {
    const main = app.summaryOf(Object.values(this.inputs).at(0));
    return main?.kind === 'harmonics' ? GEOGRAPHIC : main?.crs;
  }

  choose(key: string, choice: Choice | undefined): void {
    this.choices[key] = choice;
    this.#ranWith = undefined;
    if (!choice) this.#declined.add(key);
    this.errors = {};
  }

  enter(key: string, entry: Partial<Entry>): void {
    this.entries[key] = { ...this.entries[key], ...entry, origin: 'typed' };
    this.#ranWith = undefined;
    this.errors[key] = this.errors[''] = undefined;
    const steered = this.#stepSuggestions(key);
    if (!steered) return;
    // Values meant for the option that was left would be wrong for this one.
    for (const other of Object.keys(steered)) this.entries[other].origin = 'default';
    this.#fill(this.#suggested);
  }

  /** The values that go with the options chosen. */
  get #steered(): RunRequest['parameters'] {
    return this.#values.reduce((all, { key }) => ({ ...this.#stepSuggestions(key), ...all }), {});
  }

  #stepSuggestions(key: string): RunRequest['parameters'] | undefined {
    const step = this.#values.find((each) => each.key === key)?.step;
    return step?.suggestions?.[this.entries[key].text];
  }

  /** Digits that the user typed stay as they are; any other value is converted. */
  switchUnit(parameter: ValueParameter, symbol: string): void {
    const entry = this.entries[parameter.key];
    const unit = unitChoices(parameter).find((each) => each.symbol === symbol);
    const toOrFromDegrees = parameter.type === 'spacing' && [symbol, entry.unit].includes('°');
    if (entry.origin === 'typed') this.enter(parameter.key, { unit: symbol });
    else if (toOrFromDegrees) this.enter(parameter.key, { text: '', unit: symbol });
    else
      this.entries[parameter.key] = {
        ...entryOf(parameter, valueOf(parameter, entry), unit),
        origin: entry.origin,
      };
  }

  /** Fills required inputs: with `selected` where it suits, and empty ones with the only layer that does. */
  preselect(selected?: Layer): void {
    const required = this.#inputs.filter((input) => input.required && !input.many);
    const fit = (input: InputParameter, layer?: Layer): string =>
      fitOf(input, app.summaryOf(layer));
    const taker =
      required.find((input) => fit(input, selected) === 'good') ??
      this.#inputs.find((input) => input.usual && fit(input, selected) === 'good') ??
      required.find((input) => fit(input, selected) === 'possible' && !this.reference(input)) ??
      required.find((input) => fit(input, selected) === 'possible');
    if (taker && this.choices[taker.key]?.layer !== selected?.id)
      this.choose(taker.key, { layer: selected?.id });
    for (const input of required.filter((each) => !this.reference(each))) {
      const free = treeOf(app.layers, app.runs)
        .map(({ layer }) => layer)
        .filter(({ id }) => !Object.values(this.choices).some((choice) => choice?.layer === id));
      const good = free.filter((layer) => fit(input, layer) === 'good');
      const suitable =
        good.length > 0 ? good : free.filter((layer) => fit(input, layer) === 'possible');
      if (suitable.length === 1) this.choose(input.key, { layer: suitable[0].id });
    }
    if (this.guide) this.#propose(this.guide);
  }

  /** A form that has run takes the next layer that the user selects, unless this tool made it. */
  follow(selected: Layer | undefined): void {
    const own = app.runById(selected?.source?.run)?.tool === this.tool.name;
    if (!this.#ranWith || own || selected?.id === this.#ranWith.layer) return;
    const before = JSON.stringify(this.inputs);
    this.preselect(selected);
    if (JSON.stringify(this.inputs) !== before) this.unload();
    this.#ranWith = { layer: selected?.id };
  }

  /** What this tool made before is never proposed as its input. */
  #propose(guide: Guide): void {
    const own = app.runs.filter(({ tool }) => tool === this.tool.name).map(({ id }) => id);
    for (const input of this.#inputs) {
      if (this.reference(input) || this.#declined.has(input.key)) continue;
      const layers = this.candidates(input).filter(
        ({ source }) => !own.includes(source?.run ?? NaN),
      );
      const layer = guide.propose(input.key, layers);
      if (layer) this.choose(input.key, { layer: layer.id });
    }
  }

  /** Takes a run's inputs as they are now, and what the user gave; the rest is suggested anew. */
  load(run: Run, replacing: boolean): void {
    this.loaded = run.step;
    this.replacing = replacing && currentRunOf(run.step) !== undefined;
    for (const each of this.#values) {
      this.entries[each.key] = {
        ...entryOf(each, run.parameters[each.key] ?? each.default),
        origin: run.suggested?.includes(each.key) ? 'suggested' : 'kept',
      };
    }
    for (const [key, members] of Object.entries(this.members))
      members.load(membersOf(run.inputs, key));
    for (const { key } of this.#inputs) this.choose(key, run.inputs[key]);
    this.suggest(this.inputs);
  }

  /** Keeps what was entered, for a step of its own. */
  unload(): void {
    this.loaded = undefined;
    this.replacing = false;
  }

  /** Asks the tool for starting values. A later request overrules an earlier one. */
  suggest(inputs: RunRequest['inputs']): void {
    const asking =
      Object.keys(inputs).length > 0
        ? call('tool/suggest', { tool: this.tool.name, inputs })
        : Promise.resolve({});
    const suggestion: Promise<void> = asking.then(
      (values) => void (this.#suggestion === suggestion && this.#fill(values)),
      (error: unknown) => void (this.#suggestion === suggestion && this.#refuse(error)),
    );
    this.#suggestion = suggestion;
  }

  #fill(suggested: RunRequest['parameters']): void {
    this.#suggested = suggested;
    const values = { ...this.#steered, ...suggested };
    for (const each of this.#values) {
      if (isUsers(this.entries[each.key].origin)) continue;
      const value = values[each.key];
      this.entries[each.key] = {
        ...entryOf(each, value ?? each.default),
        origin: value === undefined ? 'default' : 'suggested',
      };
    }
  }

  showError({ message, parameter }: ApiError): void {
    const shown = this.tool.parameters.find((each) => each.key === parameter && this.applies(each));
    this.errors[shown?.key ?? ''] = withFieldNames(message, this.tool);
  }

  #refuse(error: unknown): void {
    this.showError(error instanceof Refusal ? error.detail : { message: messageOf(error) });
  }

  /** The field's value; when its text cannot be read, the field is told why. */
  read(parameter: ValueParameter): ParameterValue | undefined {
    try {
      return valueOf(parameter, this.entries[parameter.key]);
    } catch (error) {
      this.errors[parameter.key] = messageOf(error);
      return undefined;
    }
  }

  async start(): Promise<void> {
    await this.#suggestion;
    this.errors = {};
    const { inputs } = this;
    const parameters: RunRequest['parameters'] = {};
    for (const each of this.tool.parameters.filter((parameter) => this.applies(parameter))) {
      if (each.type !== 'dataset') parameters[each.key] = this.read(each);
      const missing = (parameters[each.key] ?? membersOf(inputs, each.key).at(0)) === undefined;
      if (each.required && missing) this.errors[each.key] ??= `${each.label} is required.`;
    }
    if (Object.keys(this.errors).length > 0) return;
    // What goes with an option does not follow the data, so a repeat keeps it.
    const suggested = Object.keys(parameters).filter(
      (key) => !isUsers(this.entries[key].origin) && !(key in this.#steered),
    );
    const replaces = this.replacing ? currentRunOf(this.loaded)?.id : undefined;
    const request = { tool: this.tool.name, inputs, parameters, suggested, replaces };
    this.#ranWith = { layer: workspace.layer?.id };
    this.job = call('tool/start', request).then(
      ({ id }) => id,
      (error: unknown) => void this.#refuse(error),
    );
    await this.job;
  }
}
