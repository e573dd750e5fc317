import { messageOf } from '../../src-common/data/errors';
import type { ToolResult } from '../../src-common/data/run';
import type { Run, RunRequest } from '../../src-main/api/types';
import { call } from './api';

/** A finished run tried again with other values, without storing anything. */
class LivePreview {
  /** The parameters that the sliders have changed. */
  values = $state.raw<Record<string, number>>({});
  result = $state.raw<ToolResult>();
  error = $state('');
  busy = $state(false);
  #run = $state.raw<Run>();

  resultOf(run: number): ToolResult | undefined {
    return this.#run?.id === run ? this.result : undefined;
  }

  change(run: Run, key: string, value: number): void {
    if (this.#run?.id !== run.id) this.reset();
    this.#run = run;
    this.values = { ...this.values, [key]: value };
    if (!this.busy) void this.#catchUp();
  }

  reset(): void {
    this.#run = this.result = undefined;
    this.values = {};
    this.error = '';
  }

  /** Makes the values tried the step's own. */
  async keep(): Promise<void> {
    if (this.#run)
      await call('tool/start', { ...this.#request(this.#run), replaces: this.#run.id });
  }

  #request({ tool, inputs, parameters, suggested }: Run): RunRequest {
    return {
      tool,
      inputs,
      parameters: { ...parameters, ...this.values },
      suggested: suggested?.filter((key) => !(key in this.values)),
    };
  }

  /** One request at a time, until the latest values have been answered. */
  async #catchUp(): Promise<void> {
    this.busy = true;
    let answered: unknown;
    while (this.#run && answered !== this.values) {
      const run = this.#run;
      answered = this.values;
      const outcome = await call('tool/preview', this.#request(run)).catch(messageOf);
      if (this.#run?.id !== run.id) continue;
      this.error = typeof outcome === 'string' ? outcome : '';
      this.result = typeof outcome === 'string' ? undefined : outcome;
    }
    this.busy = false;
  }
}

export const live = new LivePreview();
