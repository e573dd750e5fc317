import type { SharedArray } from './arena';
import { type Loop, pool } from './pool';

/** An array must come from an `Arena`; the kernel gets its address. */
type Argument = number | boolean | SharedArray;

function valuesFor(name: string, given: Argument[], implicit: number): number[] {
  const kernel = pool().exports[name];
  if (!kernel) throw new Error(`There is no kernel ${name}; run "npm run generate".`);
  if (kernel.length !== given.length + implicit)
    throw new Error(`The kernel ${name} takes ${kernel.length - implicit} arguments.`);
  return given.map((value, i) => {
    if (typeof value !== 'object') return Number(value);
    if (value.buffer instanceof SharedArrayBuffer) return value.byteOffset;
    throw new Error(`Argument ${i + 1} of the kernel ${name} is not from an arena.`);
  });
}

/** Binds an exported function of `assembly/`, to be run on the calling thread. */
export function serialKernel<Arguments extends Argument[]>(
  name: string,
): (...given: Arguments) => number {
  return (...given) => pool().exports[name](...valuesFor(name, given, 0));
}

/**
 * Binds a kernel `name(from, to, ...arguments)` that does the items from `from` up to `to`.
 * The binding shares all the items among the threads, and returns when they are done.
 * No two items may write to the same place.
 */
export function parallelKernel<Arguments extends Argument[]>(
  name: string,
): (loop: Loop, ...given: Arguments) => void {
  return (loop, ...given) => pool().run(name, loop, valuesFor(name, given, 2));
}

/** A chunk of fewer arithmetic operations than this is not worth waking a thread for. */
const LEAST_CHUNK = 100_000;

/** The `grain` for items of about `operations` each, as a multiple of `step`. */
export function grainFor(operations: number, step = 1): number {
  return step * Math.ceil(LEAST_CHUNK / (Math.max(operations, 1) * step));
}
