import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { mapProjection, proposeProjection } from '../../src-common/graphics/map-projections';
import { clipLine, clipRing, simplify } from '../../src-common/graphics/runs';

const regionOf = ([west, east, south, north]) => ({ west, east, south, north });

describe('map projections', () => {
  it.each([
    ['conic', [-90, -30, -60, 18], '+proj=aea +lon_0=-60 +lat_0=0 +lat_1=-47 +lat_2=5'],
    ['conic', [0, 40, 36, 72], '+proj=aea +lon_0=20 +lat_0=0 +lat_1=42 +lat_2=66'],
    ['mercator', [25, 32, -27, -23], '+proj=merc +lon_0=28.5 +lat_ts=-25'],
    ['polar', [-170, 170, -88, -62], '+proj=stere +lon_0=0 +lat_0=-90 +lat_ts=-75'],
    ['polar', [-80, -10, 58, 84], '+proj=stere +lon_0=-45 +lat_0=90 +lat_ts=71'],
    ['world', [-170, 170, -80, 70], '+proj=eqearth +lon_0=0'],
  ])('%s over %j agrees with proj4, and comes back', (name, bounds, definition) => {
    const { forward, inverse } = mapProjection(name, regionOf(bounds));
    const peer = proj4(`${definition} +datum=WGS84`);
    const [from, to] = [
      [bounds[0], bounds[2]],
      [bounds[1] - 1, bounds[3]],
    ];
    for (const axis of [0, 1]) {
      const apart = forward(...to)[axis] - forward(...from)[axis];
      expect(apart).toBeCloseTo(peer.forward(to)[axis] - peer.forward(from)[axis], 1);
      expect(inverse(...forward(...to))[axis]).toBeCloseTo(to[axis], 4);
    }
  });

  it.each([
    ['conic', [270, 330, -60, 20]],
    ['conic', [-20, 55, -35, 35]],
    ['mercator', [25, 32, -27, -23]],
    ['polar', [-180, 180, -90, -60]],
    ['polar', [-75, -10, 58, 84]],
    ['world', [0, 360, -90, 90]],
    ['world', [-180, 180, -60, 60]],
  ])('%s is proposed for %j', (name, bounds) => {
    expect(proposeProjection(regionOf(bounds))).toBe(name);
  });
});

describe('runs', () => {
  const unit = regionOf([0, 1, 0, 1]);

  it('are cut where they leave a region', () => {
    expect(clipLine([-1, 0.5, 0.5, 0.5, 0.5, 2, 0.75, 2, 0.75, 0.25], unit)).toEqual([
      [0, 0.5, 0.5, 0.5, 0.5, 1],
      [0.75, 1, 0.75, 0.25],
    ]);
    const [ring] = clipRing([-1, -1, 0.5, -1, 0.5, 2, -1, 2], unit);
    const corners = ring.flatMap((x, i) => (i % 2 ? [] : `${x} ${ring[i + 1]}`));
    expect(new Set(corners)).toEqual(new Set(['0 0', '0.5 0', '0.5 1', '0 1']));
  });

  it('lose only the vertices that do not show', () => {
    expect(simplify([0, 0, 1, 0.01, 2, 0, 2, 2, 0, 0], 0.1)).toEqual([0, 0, 2, 0, 2, 2, 0, 0]);
  });
});
