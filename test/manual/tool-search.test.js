import { expect, test } from 'vitest';
import { TOOL_GROUPS } from '../../src-common/data/parameter';
import { searchTools } from '../../src-common/data/tool-search';
import { TOOLS } from '../../src-compute/tools/list';
import { isogal } from '../support/cli.js';

const tools = TOOLS.map(({ description }) => description);
const find = (query) => searchTools(tools, query).map(({ name }) => name);

test.each([
  ['Bouguer', 'reduce'],
  ['terrain correction', 'reduce'],
  ['cg5', 'reduce-readings'],
  ['CG-6 drift', 'reduce-readings'],
  ['tilt', 'derivative'],
  ['upward continuation', 'continue'],
  ['basin', 'invert-basin'],
  ['Parker', 'invert-interface'],
  ['crustal thickness', 'strip-layers'],
  ['ore', 'invert-density'],
  ['tonnage', 'extract-body'],
  ['salt domes', 'invert-shape'],
  ['GRACE', 'mass-change'],
  ['UTM', 'reproject'],
  ['EGM2008', 'synthesise'],
])('"%s" finds %s first', (query, name) => {
  expect(find(query)[0]).toBe(name);
});

test('a word finds every tool for it, and no tool that merely holds its letters', () => {
  expect(find('Talwani').sort()).toEqual(['fit-polygons', 'forward-polygons']);
  expect(find('Moho').slice(0, 5)).toEqual(
    expect.arrayContaining(['invert-interface', 'strip-layers', 'invert-global-moho']),
  );
  expect(find('ore')).not.toContain('sample-stations');
  expect(find('seismogram')).toEqual([]);
});

test('a command or a title finds its own tool first', () => {
  for (const { name, title } of tools)
    expect([find(name)[0], find(title)[0]]).toEqual([name, name]);
});

test('the command line lists the tools under the same questions, and finds them by word', async () => {
  const { stdout } = await isogal(['--help']);
  const asked = Object.keys(TOOL_GROUPS).filter((key) => tools.some(({ group }) => group === key));
  expect(stdout.match(/^\S.*\?$/gm)).toEqual(asked.map((key) => TOOL_GROUPS[key]));
  expect(stdout).toMatch(/basement or Moho\?\n\s+invert-basin/);
  expect(await isogal(['talwani'])).toMatchObject({
    code: 1,
    stderr: "isogal: Unknown command 'talwani'; did you mean forward-polygons or fit-polygons?\n",
  });
});
