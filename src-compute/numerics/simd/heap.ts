import binary from '#simd';
import { InputError } from '../../../src-common/data/errors';

const PAGE = 2 ** 16;

/** Blocks start on cache lines, so that threads which write to two blocks share none. */
const ALIGNMENT = 64;

/** Each growth interrupts every thread, so it takes at least this many pages. */
const LEAST_GROWTH = 256;

export interface Block {
  start: number;
  end: number;
}

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** The one memory that all threads share, handed out first-fit. Only the calling thread allocates. */
class Heap {
  readonly memory = new WebAssembly.Memory({ ...binary.pages, shared: true });
  /** Views of an earlier buffer stay valid: a shared memory grows in place. */
  buffer = this.memory.buffer;
  bytesInUse = 0;
  /** Ascending, and never adjacent. */
  private readonly gaps: Block[] = [
    { start: binary.pages.initial * PAGE, end: binary.pages.maximum * PAGE },
  ];
  /** Nothing from here on has been handed out, so it is still zero and takes no real memory. */
  private untouched = 0;

  take(bytes: number, zeroed: boolean): Block {
    const size = aligned(Math.max(bytes, 1));
    const gap = this.gapFor(size);
    const block = { start: gap.start, end: gap.start + size };
    this.growTo(block.end);
    gap.start = block.end;
    if (gap.start === gap.end) this.gaps.splice(this.gaps.indexOf(gap), 1);
    const stale = Math.min(block.end, this.untouched) - block.start;
    if (zeroed && stale > 0) new Uint8Array(this.buffer, block.start, stale).fill(0);
    this.untouched = Math.max(this.untouched, block.end);
    this.bytesInUse += size;
    return block;
  }

  free({ start, end }: Block): void {
    const { gaps } = this;
    this.bytesInUse -= end - start;
    let next = 0;
    while (next < gaps.length && gaps[next].start < end) next++;
    if (gaps[next]?.start === end) end = gaps.splice(next, 1)[0].end;
    if (next > 0 && gaps[next - 1].end === start) gaps[next - 1].end = end;
    else gaps.splice(next, 0, { start, end });
  }

  private gapFor(size: number): Block {
    for (;;) {
      const gap = this.gaps.find(({ start, end }) => end - start >= size);
      if (gap) return gap;
      if (!reclaimers.some((reclaim) => reclaim()))
        throw tooLarge(this.bytesInUse + size, 'the 4 GB that it can address');
    }
  }

  private growTo(end: number): void {
    if (end <= this.buffer.byteLength) return;
    const pages = this.buffer.byteLength / PAGE;
    const wanted = Math.max(Math.ceil(end / PAGE), pages + LEAST_GROWTH);
    try {
      this.memory.grow(Math.min(wanted, binary.pages.maximum) - pages);
    } catch {
      throw tooLarge(end, 'what this computer has free');
    }
    this.buffer = this.memory.buffer;
  }
}

function tooLarge(bytes: number, limit: string): InputError {
  return new InputError(
    `This computation needs at least ${(bytes / 2 ** 30).toFixed(1)} GB of working memory, which ` +
      `does not fit in ${limit}; use larger cells, a smaller area or fewer stations.`,
  );
}

const reclaimers: (() => boolean)[] = [];

/** Lets a cache give way when memory runs out. `reclaim` frees something, or returns false. */
export function whenMemoryIsShort(reclaim: () => boolean): void {
  reclaimers.push(reclaim);
}

let instance: Heap | undefined;

/** Made at first use, for it reserves gigabytes of addresses. */
export function heap(): Heap {
  return (instance ??= new Heap());
}
