import { expect, it } from 'vitest';
import { axisTicks, formatPosition } from '../../src-common/graphics/coordinates';
import { formatToStep, measureTicks, roundDown } from '../../src-common/graphics/ticks';
import { GEOGRAPHIC, LOCAL } from '../../src-common/data/crs';

const labelsOf = ({ ticks }) => ticks.map(({ label }) => label).join(' ');

it.each([
  ['x', [270, 330], 30, '90°W 60°W 30°W'],
  ['x', [168, 192], 10, '170°E 180° 170°W'],
  ['y', [-0.6, 0.6], 0.5, '0°30′S 0°00′ 0°30′N'],
  ['y', [-23.51, -23.499], 0.008, '23°30′30″S 23°30′00″S'],
])('labels the %s axis over %j', (axis, range, spacing, labels) => {
  expect(labelsOf(axisTicks(GEOGRAPHIC, axis, range, spacing))).toBe(labels);
});

it('labels metres in full, or as kilometres when ticks are far apart', () => {
  const close = axisTicks(LOCAL, 'y', [5_999_890, 6_000_110], 100);
  expect([close.title, labelsOf(close)]).toEqual(['Northing (m)', '5999900 6000000 6000100']);
  const far = axisTicks(LOCAL, 'x', [356_534, 370_233], 5000);
  expect([far.title, labelsOf(far)]).toEqual(['Easting (km)', '360 365 370']);
});

it('gives ticks in SI with labels in the unit shown', () => {
  const found = measureTicks('gravity', [-0.25e-5, 0.45e-5], 4);
  expect([found.unit, labelsOf(found)]).toEqual(['mGal', '−0.2 0.0 0.2 0.4']);
  expect(found.ticks[0].value).toBeCloseTo(-0.2e-5, 15);
});

it('prints numbers to their step, with no negative zero', () => {
  const cases = [
    [7.5, 2.5],
    [-0.001, 0.1],
    [979_123.456, 0.01],
    [3e-9, 1e-9],
  ];
  expect(cases.map((each) => formatToStep(...each))).toEqual(['7.5', '0.0', '979123.46', '3e-9']);
  expect([0.7, 1, 19, 4999].map(roundDown)).toEqual([0.5, 1, 10, 2000]);
});

it('prints a position as finely as the view resolves', () => {
  expect(formatPosition(GEOGRAPHIC, 295.75, -17.5, 0.2)).toBe('64.25°W  17.50°S');
  expect(formatPosition(GEOGRAPHIC, 28.123456, 4, 3e-4)).toBe('28.1235°E  4.0000°N');
  expect(formatPosition(LOCAL, 1200.26, -30, 0.5)).toBe('E 1200.3 m  N −30.0 m');
});
