import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readManual } from '../../scripts/manual.js';
import { flagOf } from '../../src-common/data/parameter';
import { TOOLS } from '../../src-compute/tools/list';
import { searchOf } from '../../src-renderer/manual/search';
import { tempFolder } from '../support/cli.js';

const DOCS = fileURLToPath(new URL('../../docs', import.meta.url));
const METHOD_CHAPTERS = ['Reduction', 'Grids', 'Basement and Moho', 'Bodies', 'Satellite models'];
const UTILITIES = ['grid-editing', 'table-editing', 'compare', 'polygon-measures'];
const LARGEST_PICTURE = 125_000;

const { pages, chapters } = readManual(DOCS);
const byName = Object.fromEntries(pages.map((page) => [page.name, page]));
const tools = TOOLS.map(({ description }) => description);
const textOf = (name) => byName[name].sections.map(({ text }) => text).join(' ');

function brokenLinks(all) {
  return all.flatMap(({ name, links }) =>
    links
      .filter(({ page, section }) => {
        const target = all.find((each) => each.name === page);
        return !target || (section && !target.sections.some(({ anchor }) => anchor === section));
      })
      .map(({ page, section = '' }) => `${name}: ${page}#${section}`),
  );
}

describe('the manual', () => {
  test('lists every page once in its contents, and each starts with its title', () => {
    const listed = chapters.flatMap(({ entries }) => entries.map(({ page }) => page));
    expect(['README', ...listed].sort()).toEqual(Object.keys(byName).sort());
    expect(pages.filter(({ sections }) => sections[0]?.depth !== 1).map((p) => p.name)).toEqual([]);
  });

  test('has no link to a page, an anchor or a file that does not exist', () => {
    expect(brokenLinks(pages)).toEqual([]);
    const files = pages.flatMap(({ outside }) => outside).filter((href) => !/^\w+:/.test(href));
    expect(files.filter((href) => !existsSync(join(DOCS, href.split('#')[0])))).toEqual([]);
  });

  test('uses every picture and data file beside it, and its pictures are small', () => {
    const held = readdirSync(DOCS, { recursive: true }).filter((path) => path.includes('/'));
    const used = new Set(pages.flatMap(({ images, files }) => [...images, ...files]));
    expect([...used].sort()).toEqual(held.sort());
    expect(held.filter((file) => statSync(join(DOCS, file)).size > LARGEST_PICTURE)).toEqual([]);
  });

  test('names each tool on its page, and in the choice of a method', () => {
    const missing = tools.flatMap(({ name, manual, title }) => [
      ...(byName[manual] && textOf(manual).includes(name) ? [] : [`${name} in ${manual}`]),
      ...(textOf('choosing-a-method').includes(title) ? [] : [`${title} among the choices`]),
    ]);
    expect(missing).toEqual([]);
  });

  test("gives each of a tool's flags on its page or on one that it links to", () => {
    const missing = tools.flatMap(({ name, manual, parameters }) => {
      const near = [manual, ...byName[manual].links.map(({ page }) => page)];
      const flags = near
        .map(textOf)
        .join(' ')
        .match(/--[\w-]+/g);
      const absent = parameters.filter(({ key }) => !flags.includes(flagOf(key)));
      return absent.map(({ key }) => `${name} ${flagOf(key)}`);
    });
    expect(missing).toEqual([]);
  });

  test('says of each method what it assumes and where it comes from', () => {
    const methods = chapters
      .filter(({ title }) => METHOD_CHAPTERS.includes(title))
      .flatMap(({ entries }) => entries.map(({ page }) => page))
      .filter((page) => !UTILITIES.includes(page));
    expect(methods.length).toBeGreaterThan(18);
    const lacking = methods.filter((page) => {
      const headings = byName[page].sections.map(({ heading }) => heading);
      return !headings.includes('Assumptions and limits') || !headings.includes('Source');
    });
    expect(lacking).toEqual([]);
  });

  test('is searched by section, a heading before a mention', () => {
    const search = searchOf(byName);
    expect(search('drift')[0]).toMatchObject({
      page: 'meter-readings',
      section: 'drift',
    });
    expect(search('Tukey')[0].excerpt).toContain("Tukey's biweight");
    expect(search('drift Tukey')).toEqual([]);
  });
});

test('a page keeps raw HTML as text, links to no outside address, and shows broken links', () => {
  const folder = join(tempFolder(), 'docs');
  mkdirSync(folder);
  const text = [
    '# A `b` & c',
    '<script>alert(1)</script>',
    '[Site](https://example.org/) <https://example.org/x> [run](javascript:alert(1))',
    '[here](#a-b--c) [twin](README.md#twin-1) [gone](#gone) [lost](lost.md)',
    '### Twin',
    '### Twin',
  ];
  writeFileSync(join(folder, 'README.md'), text.join('\n\n'));
  const trial = readManual(folder).pages;
  const [{ html }] = trial;
  expect(html).not.toContain('<script');
  expect(html).toContain('Site (https://example.org/) https://example.org/x');
  expect(html.match(/href="[^#]/g)).toBeNull();
  expect(brokenLinks(trial)).toEqual(['README: README#gone', 'README: lost#']);
});
