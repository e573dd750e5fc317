import { counted } from '../../../src-common/data/format';

const LINES_NAMED = 5;

/** Gathers what happened to rows, so that a thousand alike make one note. */
export class Remarks {
  private readonly groups = new Map<string, { count: number; lines: number[] }>();

  /** `sentence` has `{row}` or `{cell}` where their number goes: `Left out {row} with no position`. */
  add(sentence: string, line: number): void {
    const group = this.groups.get(sentence) ?? { count: 0, lines: [] };
    this.groups.set(sentence, group);
    if (group.count++ < LINES_NAMED) group.lines.push(line);
  }

  /** How many rows have been left out for a fault in them. */
  get leftOut(): number {
    const faults = [...this.groups].filter(([sentence]) => sentence.startsWith('Left out'));
    return faults.reduce((sum, [, { count }]) => sum + count, 0);
  }

  notes(): string[] {
    return [...this.groups].map(([sentence, { count, lines }]) => {
      const more = count > lines.length ? ` and ${count - lines.length} more` : '';
      const text = sentence.replace(/\{(\w+)\}/, (_, noun: string) => counted(count, noun));
      return `${text} (line${count === 1 ? '' : 's'} ${lines.toSorted((a, b) => a - b).join(', ')}${more}).`;
    });
  }
}
