import { describe, expect, test } from 'vitest';
import { plainDepthRemark, readWells, wellLevels } from '../../src-common/data/wells';
import { readText } from '../formats/files';

const FOOT = 0.3048;

/** The wells of a file whose rows are given without their positions. */
async function wellsIn(header, ...rows) {
  const placed = rows.map((row, i) => `${500000 + 130 * i},${4200000 + 70 * i * i},${row}`);
  const text = [`easting_m,northing_m,${header}`, ...placed].join('\n');
  return readWells((await readText(text, { as: 'table' })).dataset);
}

const brief = ({ wells }) => wells.map(({ depth, datum, reached }) => [depth, datum, reached]);

describe('the kind of depth', () => {
  test.each([
    ['depth_below_ground_m', 100, 'ground'],
    ['depth to bedrock (ft)', 100 * FOOT, 'ground'],
    ['DepthToBedrock_ft', 100 * FOOT, 'ground'],
    ['Depth (m below ground)', 100, 'ground'],
    ['Depth (ft bgs)', 100 * FOOT, 'ground'],
    ['depth_mbgl', 100, 'ground'],
    ['DTB', 100, 'ground'],
    ['sediment_thickness_m', 100, 'ground'],
    ['depth_below_sea_level_m', 100, 'sea level'],
    ['Depth (m b.s.l.)', 100, 'sea level'],
    ['bedrock_elevation', -100, 'sea level'],
    ['Bedrock RL (ft)', -100 * FOOT, 'sea level'],
    ['depth_km', 100_000, 'unstated'],
    ['moho_depth', 100, 'unstated'],
  ])('%s', async (header, depth, datum) => {
    expect(brief(await wellsIn(header, '100', '50'))[0]).toEqual([depth, datum, true]);
  });

  test.each(['collar_elev_ft', 'Collar (ft)', 'KB_ft', 'ground elevation (ft)', 'elevation_ft'])(
    '%s is the collar',
    async (header) => {
      const { wells } = await wellsIn(`${header},depth_below_ground_m`, '1000,40', '900,50');
      expect(wellLevels(wells[0], 'sea level', 7)).toEqual({
        belowGround: 40,
        belowSeaLevel: 40 - 1000 * FOOT,
      });
    },
  );

  test('the ground stands in for a missing collar', async () => {
    const [well] = (await wellsIn('bedrock_elevation_m', '300', '200')).wells;
    expect(wellLevels(well, 'ground', 450)).toEqual({ belowGround: 150, belowSeaLevel: -300 });
    expect(wellLevels(well, 'ground').belowGround).toBeNaN();
  });

  test('a plain depth is for the tool to read, and beside a collar it is remarked on', async () => {
    const list = await wellsIn('collar_m,depth_m', '1400,300', '1500,200');
    expect(wellLevels(list.wells[0], 'sea level').belowSeaLevel).toBe(300);
    expect(wellLevels(list.wells[0], 'ground').belowSeaLevel).toBe(-1100);
    expect(plainDepthRemark(list, 'sea level')).toMatch(/below sea level, though.*"collar"/);
    const bare = await wellsIn('depth_m', '300', '200');
    expect(plainDepthRemark(bare, 'sea level')).toBeUndefined();
    expect(plainDepthRemark(bare, 'ground')).toMatch(/taken as depth below the ground/);
  });

  test('two candidates, or none, are refused', async () => {
    await expect(wellsIn('water_depth,casing_depth', '1,2', '3,4')).rejects.toThrow(/several/);
    await expect(wellsIn('collar_m', '10', '30')).rejects.toThrow(/no depth column/);
  });
});

describe('whether the target was reached', () => {
  test.each([
    ['reached_bedrock', 'yes', 'no'],
    ['Reached', 'TRUE', 'FALSE'],
    ['hit_basement', '1', '0'],
    ['bedrock', 'Y', 'N'],
    ['ended in', 'Bedrock', 'fill'],
    ['status', 'bedrock', 'alluvium'],
    ['stopped_in_fill', 'no', 'yes'],
    ['minimum depth', 'no', 'yes'],
    ['min_depth', '0', '1'],
  ])('%s: %s or %s', async (header, yes, no) => {
    const list = await wellsIn(`depth_below_ground_m,${header}`, `80,${yes}`, `30,${no}`);
    expect(brief(list)).toEqual([
      [80, 'ground', true],
      [30, 'ground', false],
    ]);
  });

  test.each(['min_depth', 'TD', 'total depth (m)'])('%s beside a depth', async (header) => {
    const list = await wellsIn(`depth to bedrock (m),${header}`, '80,', ',30', '70,95');
    expect(brief(list)).toEqual([
      [80, 'ground', true],
      [30, 'ground', false],
      [70, 'ground', true],
    ]);
  });

  test('a total depth alone is a lower limit, and says so', async () => {
    const list = await wellsIn('TD_ft', '100', '200');
    expect(brief(list)[0]).toEqual([100 * FOOT, 'ground', false]);
    expect(list.notes.join()).toMatch(/lower limit/);
  });

  test('an unknown word is refused by name, and a blank is a lower limit', async () => {
    const header = 'well,depth_m,reached';
    await expect(wellsIn(header, 'A,1,yes', 'B,2,probably')).rejects.toThrow(/B has "probably"/);
    const list = await wellsIn(header, 'A,10,yes', 'B,20,', 'C,,no');
    expect(list.wells.map(({ reached }) => reached)).toEqual([true, false]);
    expect(list.notes).toEqual([
      'Left out for want of a depth: C.',
      'Blank under "reached", so taken as lower limits: B.',
    ]);
  });
});

test('a profile keeps numbered names and errors', async () => {
  const text = 'hole,distance_km,depth_ft,error_ft\n007,1,100,10\n12,2.5,300,';
  const { wells } = readWells((await readText(text, { as: 'table' })).dataset);
  expect(wells.map(({ name, error }) => [name, error])).toEqual([
    ['007', 10 * FOOT],
    ['12', undefined],
  ]);
});
