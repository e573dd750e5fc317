/** The names under which contractors deliver gravity gradients, and what each is on our axes. */
import type { GradientComponent } from './component';

/** What a gradiometer gives: a component, or Falcon's curvature g_uv = (g_nn − g_ee) / 2. */
export type GradientChannel = GradientComponent | 'g_uv';

/** The directions of x, y and z, by their first letters. */
export const GRADIENT_AXES = {
  ned: 'x north, y east, z down',
  end: 'x east, y north, z down',
  enu: 'x east, y north, z up',
  neu: 'x north, y east, z up',
  nwu: 'x north, y west, z up',
};

export type GradientAxes = keyof typeof GRADIENT_AXES;

/** A channel as a weighted sum of components. */
export function channelTerms(channel: GradientChannel): [GradientComponent, number][] {
  if (channel !== 'g_uv') return [[channel, 1]];
  return [
    ['g_nn', 0.5],
    ['g_ee', -0.5],
  ];
}

const PAIR = '[xyz]{2}|[enz]{2}|[end]{2}|[enu]{2}|uv';
const NAMED = new RegExp(`(?<![a-z])(?:[gt]|grad|gradient)[ _]?(${PAIR})(?![a-z])`, 'gi');

/** Ordinary words. In lower case they name a gradient only as a whole name. */
const WORDS = /^(ten|gen|tee|gee|ted|gun|tun|tue)$/;

/** The two axis letters in a name such as `Txz_267`, `g_en` or `FSF_GUV_final`; of several, the first. */
export function gradientLetters(name: string): string | undefined {
  return [...name.matchAll(NAMED)]
    .find(([whole]) => whole === name || !WORDS.test(whole))?.[1]
    .toLowerCase();
}

const DIRECTIONS: Record<string, [axis: string, sign: number]> = {
  e: ['e', 1],
  w: ['e', -1],
  n: ['n', 1],
  z: ['z', 1],
  d: ['z', 1],
  u: ['z', -1],
};

/**
 * The channel that two axis letters stand for, and the sign that brings it to east, north and down.
 * Undefined when that depends on `axes`, and they are not given.
 */
export function channelOf(
  letters: string,
  axes?: GradientAxes,
): { component: GradientChannel; sign: number } | undefined {
  if (letters === 'uv') return { component: 'g_uv', sign: 1 };
  const cartesian = /[xy]/.test(letters);
  if (cartesian && !axes) return undefined;
  const [a, b] = [...letters].map(
    (letter) => DIRECTIONS[cartesian && axes ? axes['xyz'.indexOf(letter)] : letter],
  );
  const component = `g_${[a[0], b[0]].sort().join('')}` as GradientComponent;
  return { component, sign: a[1] * b[1] };
}
