/** The shapes of synthetic basins, in units of the map's width, about its centre. */
import type { Random } from '../../numerics/random';

export type Field = (x: number, y: number) => number;

export interface BasinShape {
  /** About 1 at the deepest point and 0 at the rim; ever more negative out on the bedrock. */
  level: Field;
  /** A fault's trace: `across` as a function of `along`. The basin lies on its negative side. */
  fault?: (along: number) => number;
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

const WAVES = 32;

/** A random field of unit variance, of wavelengths from `longest` down to an eighth of it. */
export function roughness(random: Random, longest: number): Field {
  const waves = Array.from({ length: WAVES }, (_, i) => {
    const shortening = 8 ** (i / (WAVES - 1));
    const [azimuth, phase] = [between(random, 0, Math.PI), between(random, 0, 2 * Math.PI)];
    const wavenumber = (2 * Math.PI * shortening) / longest;
    const [kx, ky] = [wavenumber * Math.cos(azimuth), wavenumber * Math.sin(azimuth)];
    return { kx, ky, phase, amplitude: 1 / shortening };
  });
  const rms = Math.sqrt(waves.reduce((sum, { amplitude }) => sum + amplitude ** 2 / 2, 0));
  return (x, y) => {
    let sum = 0;
    for (const { kx, ky, phase, amplitude } of waves) {
      sum += amplitude * Math.cos(kx * x + ky * y + phase);
    }
    return sum / rms;
  };
}

function meander(random: Random, amplitude: number): (along: number) => number {
  const [wavelength, phase] = [between(random, 0.55, 0.9), between(random, 0, 2 * Math.PI)];
  return (along) => amplitude * Math.sin((2 * Math.PI * along) / wavelength + phase);
}

/** Runs off the map at both ends. Its walls follow `1 - |s|^power`. */
function valley(random: Random, power: number): BasinShape {
  const [axis, widening, deepening] = [0.06, 0.2, 0.25].map((size) => meander(random, size));
  const halfWidth = between(random, 0.11, 0.16);
  return {
    level(along, across) {
      const s = Math.abs(across - axis(along)) / (halfWidth * (1 + widening(along)));
      return (0.75 + deepening(along)) * (s < 1 ? 1 - s ** power : 1 - s);
    },
  };
}

function bowl(along: number, across: number): number {
  const radius = Math.hypot(along, across);
  return radius < 1 ? (1 - radius ** 2) * (1 - 0.4 * radius ** 2) : 1.2 * (1 - radius);
}

function sag(random: Random): BasinShape {
  const [length, width] = [between(random, 0.34, 0.42), between(random, 0.2, 0.27)];
  return { level: (along, across) => bowl(along / length, across / width) };
}

function halfGraben(random: Random): BasinShape {
  const [bend, width] = [meander(random, 0.015), between(random, 0.28, 0.36)];
  const fault = (along: number): number => 0.15 + bend(along);
  return {
    level: (along, across) => 1.15 - (1.15 * (fault(along) - across)) / width - (along / 0.4) ** 4,
    fault,
  };
}

/** A saddle parts them, and a knoll of bedrock stands in the larger. */
function twoBasins(random: Random): BasinShape {
  const [offset, lesser] = [between(random, -0.07, 0.07), between(random, 0.5, 0.75)];
  return {
    level(along, across) {
      const larger = bowl((along + 0.17) / 0.26, (across - offset) / 0.23);
      const smaller = lesser * bowl((along - 0.22) / 0.22, (across + offset) / 0.17);
      const knoll = Math.hypot(along + 0.24, across - offset - 0.1) / 0.02 - 1;
      return Math.min(Math.max(larger, smaller), 0.25 * knoll);
    },
  };
}

/** Thin cover hides half of the rim and runs off the map. */
function buriedRim(random: Random): BasinShape {
  const basin = sag(random).level;
  const cover = (along: number): number => Math.min(0.1, 2 * (along - 0.02));
  return { level: (along, across) => Math.max(basin(along, across), cover(along)) };
}

export const FAMILIES = {
  'u-valley': (random) => valley(random, 3),
  'v-valley': (random) => valley(random, 1.1),
  'half-graben': halfGraben,
  sag,
  'two-basins': twoBasins,
  'buried-rim': buriedRim,
} satisfies Record<string, (random: Random) => BasinShape>;

export type BasinFamily = keyof typeof FAMILIES;
