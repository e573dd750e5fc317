/** Turns `docs/*.md` into the pages that the window shows. `docs/README.md` is their contents. */
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Marked, Renderer } from 'marked';

const MODULE = 'virtual:manual';
const CONTENTS = 'README';
/** A tutorial's input, which the window offers to import. */
const DATA_LINK = /^data\/[\w.-]+$/;
const PAGE_LINK = /^(?:([\w-]+)\.md)?(?:#(.+))?$/;

const escape = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Stands for a file's address until the bundler has given it one. */
const urlOf = (path) => `{{${path}}}`;

/** A token's words, without their markup. */
function textOf(token) {
  if (token.type === 'table') return [...token.header, ...token.rows.flat()].map(textOf).join(' ');
  const inner = token.items ?? token.tokens;
  return inner ? inner.map(textOf).join(token.items ? ' ' : '') : (token.text ?? ' ');
}

/** The anchor that GitHub gives a heading, so that one link works there and here. */
function anchorOf(heading, earlier) {
  const stem = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
  let anchor = stem;
  for (let n = 1; earlier.some((section) => section.anchor === anchor); n++)
    anchor = `${stem}-${n}`;
  return anchor;
}

function sectionsOf(tokens) {
  const sections = [];
  for (const token of tokens) {
    if (token.type === 'heading') {
      const heading = textOf(token);
      token.anchor = anchorOf(heading, sections);
      sections.push({ anchor: token.anchor, heading, depth: token.depth, text: '' });
    } else if (sections.length > 0) sections.at(-1).text += `${textOf(token)} `;
  }
  return sections;
}

/** A PNG's width and height, which keep the page from jumping as its pictures load. */
function sizeOf(path) {
  const bytes = readFileSync(path);
  return `width="${bytes.readUInt32BE(16)}" height="${bytes.readUInt32BE(20)}"`;
}

/** Renders only what is safe to show, and records in `page` what it refers to. */
function rendererFor(page, folder) {
  return {
    html: ({ text }) => escape(text),
    heading({ tokens, depth, anchor }) {
      const text = this.parser.parseInline(tokens);
      return `<h${depth} data-anchor="${escape(anchor)}" tabindex="-1">${text}</h${depth}>`;
    },
    link({ href, tokens }) {
      const text = this.parser.parseInline(tokens);
      const [inside, name = page.name, section] = PAGE_LINK.exec(href) ?? [];
      if (inside) {
        page.links.push({ page: name, section });
        return `<a href="#${escape([name, section ?? ''].join('/'))}">${text}</a>`;
      }
      // The app goes to no other address: it is shown, to be copied.
      (DATA_LINK.test(href) ? page.files : page.outside).push(href);
      return /^\w+:/.test(href) && !text.includes('://') ? `${text} (${escape(href)})` : text;
    },
    image({ href, text }) {
      page.images.push(href);
      return `<img src="${urlOf(href)}" alt="${escape(text)}" ${sizeOf(join(folder, href))}>`;
    },
    tablecell(cell) {
      const blank = cell.header && cell.text === '';
      return Renderer.prototype.tablecell.call(this, blank ? { ...cell, header: false } : cell);
    },
  };
}

function readPage(folder, name) {
  const page = { name, links: [], outside: [], files: [], images: [] };
  const marked = new Marked({ renderer: rendererFor(page, folder) });
  const tokens = marked.lexer(readFileSync(join(folder, `${name}.md`), 'utf8'));
  const sections = sectionsOf(tokens);
  return { ...page, tokens, sections, html: marked.parser(tokens) };
}

/** Each second-level heading is a chapter, and the first link of each item under it a page. */
function chaptersOf(tokens) {
  const chapters = [];
  for (const token of tokens) {
    if (token.type === 'heading' && token.depth === 2)
      chapters.push({ title: token.text, entries: [] });
    for (const item of token.items ?? []) {
      const link = item.tokens[0].tokens.find(({ type }) => type === 'link');
      chapters.at(-1).entries.push({ page: PAGE_LINK.exec(link.href)[1], label: textOf(link) });
    }
  }
  return chapters;
}

export function readManual(folder) {
  const names = readdirSync(folder).flatMap((file) => /^(.+)\.md$/.exec(file)?.[1] ?? []);
  const pages = names.map((name) => readPage(folder, name));
  return { pages, chapters: chaptersOf(pages.find(({ name }) => name === CONTENTS).tokens) };
}

/** The module that `src-renderer/manual/pages.d.ts` declares. Pictures and data become assets. */
function moduleOf(folder) {
  const { pages, chapters } = readManual(folder);
  const assets = [...new Set(pages.flatMap(({ images, files }) => [...images, ...files]))];
  const entries = pages.map(({ name, sections, html, files }) => {
    const inputs = [...new Set(files)].map((file) => ({ name: basename(file), url: urlOf(file) }));
    return [name, { sections, html, inputs }];
  });
  const code = assets.reduce(
    (text, asset, i) => text.replaceAll(urlOf(asset), `" + asset${i} + "`),
    JSON.stringify(Object.fromEntries(entries)),
  );
  return [
    ...assets.map(
      (each, i) => `import asset${i} from ${JSON.stringify(`${join(folder, each)}?url`)};`,
    ),
    `export const chapters = ${JSON.stringify(chapters)};`,
    `export const pages = ${code};`,
  ].join('\n');
}

export function manualPlugin(folder) {
  return {
    name: 'manual',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? moduleOf(folder) : undefined),
  };
}
