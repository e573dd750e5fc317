import { expect, test } from 'vitest';
import {
  KNOWN_DIFFERENCES,
  epsgList,
  gapFromGdal,
  gdalWithoutGrids,
} from '../support/gdal-transform.js';

const gdal = gdalWithoutGrids();

test('the whole EPSG list is within 15 m of GDAL', { timeout: 3_600_000 }, async () => {
  const gaps = new Map();
  for (const system of await epsgList()) {
    const gap = await gapFromGdal(gdal, system);
    if (gap !== undefined) gaps.set(system.code, gap);
  }
  const within = (metres) => [...gaps.values()].filter((gap) => gap < metres).length;
  console.log(
    `Of ${gaps.size} systems, ${within(0.1)} are within 0.1 m, ${within(1)} within 1 m and ${within(15)} within 15 m.`,
  );
  expect(gaps.size).toBeGreaterThan(5000);
  const beyond = [...gaps].filter(([code, gap]) => !(gap < 15) && !(code in KNOWN_DIFFERENCES));
  expect(beyond).toEqual([]);
});
