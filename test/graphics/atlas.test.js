import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { outlinesIn } from '../../src-common/graphics/atlas';
import { pairsOf } from '../support/graphics.js';

function encloses(rings, [x, y]) {
  return rings.map(pairsOf).some((ring) => {
    const crossings = ring.filter(([x1, y1], i) => {
      const [x2, y2] = ring.at(i - 1);
      return y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
    });
    return crossings.length % 2 === 1;
  });
}

describe.each(['110m', '50m', '10m'])('the %s atlas', (scale) => {
  let atlas;
  beforeAll(() => {
    atlas = new Float32Array(new Uint8Array(readFileSync(`dist/atlas/${scale}.bin`)).buffer);
  });

  // The finest is never asked for the whole world.
  if (scale !== '10m')
    it('tells land from sea over the whole world, with no streak from side to side', () => {
      const { land, lakes, coasts } = outlinesIn(atlas, {
        west: -180,
        east: 180,
        south: -85,
        north: 85,
      });
      const onLand = (place) => encloses(land, place) && !encloses(lakes, place);
      const [brazil, chukotka, antarctica, sahara] = [
        [-55, -10],
        [-177, 67],
        [90, -80],
        [10, 22],
      ];
      const [atlantic, caspian, indian] = [
        [-30, 20],
        [51, 42],
        [80, -20],
      ];
      expect([brazil, chukotka, antarctica, sahara].map(onLand)).toEqual([true, true, true, true]);
      expect([atlantic, caspian, indian].map(onLand)).toEqual([false, false, false]);
      const jumps = coasts
        .map(pairsOf)
        .flatMap((run) => run.slice(1).filter(([x], i) => Math.abs(x - run[i][0]) > 20));
      expect(jumps).toEqual([]);
    });

  it('runs on over the date line, with no coast along it', () => {
    const { land, coasts } = outlinesIn(atlas, { west: 170, east: 195, south: 60, north: 70 });
    expect([179.9, 180.1].map((x) => encloses(land, [x, 67]))).toEqual([true, true]);
    const onSeam = ([x]) => Math.abs(x - 180) < 0.01;
    const alongSeam = coasts
      .map(pairsOf)
      .flatMap((run) =>
        run
          .slice(1)
          .filter((to, i) => onSeam(to) && onSeam(run[i]) && Math.abs(to[1] - run[i][1]) > 0.2),
      );
    expect(alongSeam).toEqual([]);
  });

  it('fills a region that is all inland', () => {
    const { land, coasts } = outlinesIn(atlas, { west: 25, east: 28, south: -27, north: -24 });
    expect([encloses(land, [26, -25]), coasts]).toEqual([true, []]);
  });
});
