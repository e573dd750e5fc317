import { expect, test } from 'vitest';
import { chooseSceneContent } from '../../src-common/graphics/scene/content';
import { gridFrom, plane } from '../support/models';

const surface = (id, cells, depth) => ({
  layer: { id, name: `Run ${id}`, opacity: 1, style: {}, source: { run: id, output: 'depth' } },
  dataset: gridFrom(plane(cells, cells, 1000), 'depth', (x) => depth + x / 2),
});

test('the selected result sets the frame, and its rival from another run is left out', async () => {
  const [moho, rival, basement] = [
    surface(1, 10, 30_000),
    surface(2, 10, 30_500),
    surface(3, 20, 2000),
  ];
  const content = await chooseSceneContent([basement, rival, moho], 1);
  expect(content.surfaces).toEqual([moho, basement]);
  expect(content.region.east - content.region.west).toBe(10_000);
  expect(content.parts[1]).toEqual(content.region);
  expect(content.notices).toEqual([expect.stringContaining('Not shown: “Run 2”')]);
});
