import { type Block, heap } from './heap';

export type SharedArray = Float64Array | Float32Array | Int32Array | Uint8Array;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, start: number, length: number): T;
}

function freeAll(blocks: Block[]): void {
  for (const block of blocks.splice(0).reverse()) heap().free(block);
}

/**
 * Arrays that kernels can reach, which are all freed together. An array is valid only until then,
 * so what a caller keeps must be a `slice()` of it. Arrays start as zeros, on 64-byte boundaries.
 */
export class Arena {
  private readonly blocks: Block[] = [];

  private static readonly abandoned = new FinalizationRegistry(freeAll);

  /**
   * An arena that lives until `release`, or failing that until it is collected: its owner must
   * hold the arena, not just its arrays. Collection frees nothing during a synchronous run, so
   * whatever is made in a loop must be released.
   */
  static lasting(): Arena {
    const arena = new Arena();
    Arena.abandoned.register(arena, arena.blocks);
    return arena;
  }

  get bytes(): number {
    return this.blocks.reduce((sum, { start, end }) => sum + end - start, 0);
  }

  f64(contents: number | ArrayLike<number>): Float64Array {
    return this.array<Float64Array>(Float64Array, contents);
  }

  f32(contents: number | ArrayLike<number>): Float32Array {
    return this.array<Float32Array>(Float32Array, contents);
  }

  i32(contents: number | ArrayLike<number>): Int32Array {
    return this.array<Int32Array>(Int32Array, contents);
  }

  u8(contents: number | ArrayLike<number>): Uint8Array {
    return this.array<Uint8Array>(Uint8Array, contents);
  }

  /** Not zeroed: for what a kernel is about to fill. */
  unsetF64(length: number): Float64Array {
    return this.view<Float64Array>(Float64Array, length, false);
  }

  unsetF32(length: number): Float32Array {
    return this.view<Float32Array>(Float32Array, length, false);
  }

  release(): void {
    freeAll(this.blocks);
  }

  /** `contents` is a length, or values to copy. */
  private array<T extends SharedArray>(
    Type: ArrayType<T>,
    contents: number | ArrayLike<number>,
  ): T {
    if (typeof contents === 'number') return this.view(Type, contents, true);
    const array = this.view(Type, contents.length, false);
    array.set(contents);
    return array;
  }

  private view<T>(Type: ArrayType<T>, length: number, zeroed: boolean): T {
    if (!(length >= 0)) throw new RangeError(`An array cannot have ${length} elements.`);
    const block = heap().take(length * Type.BYTES_PER_ELEMENT, zeroed);
    this.blocks.push(block);
    return new Type(heap().buffer, block.start, length);
  }
}

/** Gives synchronous `work` an arena that is freed when it returns or throws. */
export function withScratch<T>(work: (scratch: Arena) => T): T {
  const scratch = new Arena();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
