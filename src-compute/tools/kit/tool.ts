import * as z from 'zod';
import type { Dataset } from '../../../src-common/data/dataset';
import type {
  OutputDescription,
  ParameterDescription,
  ParameterValue,
  ToolDescription,
} from '../../../src-common/data/parameter';
import type { Chart } from '../../../src-common/data/chart';
import type { Metric, Progress, Verdict } from '../../../src-common/data/run';
import { descriptions } from './parameters';

export interface RunContext {
  /** The result only follows a slider and is not stored, so it may start from the last one. */
  preview?: boolean;
  /** Cheap to call often. Cancel needs no checks: it ends the process. */
  progress(update: Progress): void;
  /** Reports something that may make the result wrong, as a full sentence. */
  warn(message: string): void;
  /** Reports something assumed or chosen for the user, as a full sentence. */
  note(message: string): void;
  /**
   * Records the value that a parameter really took, where the tool chose or changed it; null says
   * that it had no effect on this run. The last call for a key counts.
   */
  used(key: string, value: ParameterValue | null): void;
}

export interface RunOutcome<Key extends string = string> {
  outputs: Partial<Record<Key, Dataset>>;
  figures?: Metric[];
  charts?: Chart[];
  verdict?: Verdict;
}

type Shape = Record<string, z.ZodType>;

export type ValuesOf<S extends Shape> = z.output<z.ZodObject<S>>;

type Suggestions = Partial<Record<string, ParameterValue>>;

/** Sentences on how a tool works, then in full each work that they cite. */
export type Passage = [text: string, ...references: string[]];

/** The passages that hold for the settings that a run was given. */
export type Method<Settings> = (settings: Settings) => (Passage | false | undefined)[];

interface ToolSpec<S extends Shape, Key extends string> extends Omit<
  ToolDescription,
  'parameters' | 'outputs'
> {
  parameters: S;
  /** For a run's report, which gives it no datasets. Left out where the summary says it all. */
  method?: Method<ValuesOf<S>>;
  /** The first is the main result. */
  outputs: Record<Key, Omit<OutputDescription, 'key'>>;
  /** Starting values for the form, from the inputs chosen so far. It must be quick. */
  suggest?: (values: Partial<ValuesOf<S>>) => Suggestions;
  run: (
    values: ValuesOf<S>,
    context: RunContext,
  ) => RunOutcome<NoInfer<Key>> | Promise<RunOutcome<NoInfer<Key>>>;
}

/** A tool with its parameter types erased. Run it through `executeTool`, which checks them. */
export interface Tool {
  description: ToolDescription;
  schemas: Shape;
  method(settings: Record<string, unknown>): { text: string; references: string[] };
  suggest(values: Record<string, unknown>): Suggestions;
  run(values: Record<string, unknown>, context: RunContext): RunOutcome | Promise<RunOutcome>;
}

function describeParameter(key: string, schema: z.ZodType): ParameterDescription {
  const wrapped = schema instanceof z.ZodDefault || schema instanceof z.ZodOptional;
  const meta = descriptions.get(wrapped ? (schema.unwrap() as z.ZodType) : schema);
  if (!meta) throw new TypeError(`The parameter ${key} was not made by a parameter builder.`);
  const fallback = wrapped ? (schema.parse(undefined) as ParameterValue | undefined) : undefined;
  return { key, ...meta, required: !wrapped, default: fallback };
}

export function defineTool<S extends Shape, Key extends string>(spec: ToolSpec<S, Key>): Tool {
  const { parameters, outputs, method, suggest, run, ...about } = spec;
  return {
    description: {
      ...about,
      parameters: Object.entries(parameters).map(([key, each]) => describeParameter(key, each)),
      outputs: (Object.keys(outputs) as Key[]).map((key) => ({ key, ...outputs[key] })),
    },
    schemas: parameters,
    method(settings) {
      const passages = (method?.(settings as ValuesOf<S>) ?? []).filter((passage) => !!passage);
      return {
        text: passages.map(([text]) => text).join(' '),
        references: [...new Set(passages.flatMap(([, ...works]) => works))].sort(),
      };
    },
    suggest: (values) => suggest?.(values as Partial<ValuesOf<S>>) ?? {},
    run: (values, context) => run(values as ValuesOf<S>, context),
  };
}
