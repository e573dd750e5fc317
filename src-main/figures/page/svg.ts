import { escapeXml } from '../../../src-common/data/xml';
import {
  type DotsMark,
  HALO_WIDTH,
  INK,
  type ImageMark,
  MILLIMETRE,
  type Mark,
  type MarkPaint,
  type Page,
  STROKE_WIDTH,
  type TextMark,
  rounded,
  textsIn,
} from './marks';
import type { Polyline } from '../../../src-common/graphics/runs';
import { encodePng, imageFormat } from './raster';
import { EMBOLDEN, type Face, loadFont, setText, textOutline } from './text';

/** An editor that ignores embedded fonts looks for installed ones of these names. */
const FACES: Record<Face, { family: string; weight: number }> = {
  regular: { family: 'Inter', weight: 400 },
  bold: { family: 'Inter', weight: 600 },
  chinese: { family: 'Noto Sans SC', weight: 400 },
};

type Attributes = Record<string, string | number | undefined>;

/** `content` is markup; attributes are escaped here. */
function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? '' : ` ${key}="${escapeXml(String(value))}"`))
    .join('');
  return content ? `<${name}${written}>${content}</${name}>` : `<${name}${written}/>`;
}

function pathData(runs: Polyline[], closed = false): string {
  const parts: string[] = [];
  for (const run of runs) {
    for (let i = 0; i < run.length; i += 2) {
      parts.push(`${i ? ' ' : 'M'}${rounded(run[i])} ${rounded(run[i + 1])}`);
    }
    if (closed && run.length) parts.push('Z');
  }
  return parts.join('');
}

function paintAttributes({ fill, stroke, width, dash, opacity }: MarkPaint): Attributes {
  return {
    fill: fill ?? 'none',
    stroke,
    'stroke-width': stroke && rounded(width ?? STROKE_WIDTH),
    'stroke-dasharray': dash?.map(rounded).join(' '),
    'fill-opacity': fill && opacity,
    'stroke-opacity': stroke && opacity,
  };
}

function dots(mark: DotsMark): string {
  const r = rounded(mark.radius);
  let circles = '';
  for (let i = 0; i < mark.centres.length; i += 2) {
    circles += `<circle cx="${rounded(mark.centres[i])}" cy="${rounded(mark.centres[i + 1])}" r="${r}"/>`;
  }
  return element('g', paintAttributes(mark), circles);
}

function text(mark: TextMark, outlined: boolean): string {
  const { spans, dx, dy } = setText(mark);
  const fill = mark.colour ?? INK;
  const turn = mark.angle ? ` rotate(${rounded(mark.angle)})` : '';
  const transform = `translate(${rounded(mark.x)} ${rounded(mark.y)})${turn}`;
  const halo = { stroke: mark.halo, width: HALO_WIDTH * mark.size };
  const parts = spans.map((span) => {
    const heavy = span.face === 'chinese' && mark.bold;
    const paint = paintAttributes({
      fill,
      stroke: heavy ? fill : undefined,
      width: EMBOLDEN * mark.size,
    });
    if (outlined)
      return element('path', { d: textOutline(mark, span), ...paint, 'fill-rule': 'nonzero' });
    const { family, weight } = FACES[span.face];
    const font = { 'font-family': `'${family}', Arial, sans-serif`, 'font-weight': weight };
    const place = { x: rounded(dx + span.x), y: rounded(dy), 'font-size': rounded(mark.size) };
    return element('text', { ...place, ...font, ...paint }, escapeXml(span.text));
  });
  if (mark.halo) parts.unshift(element('path', { d: textOutline(mark), ...paintAttributes(halo) }));
  return element('g', { transform }, parts.join(''));
}

function image({ box, image: source, crisp, opacity }: ImageMark): string {
  const file = source instanceof Uint8Array ? Buffer.from(source) : encodePng(source);
  const { x, y, width, height } = box;
  const mirror = width < 0 ? `matrix(-1 0 0 1 ${2 * x} 0)` : undefined;
  const place = { x, y, width: Math.abs(width), height, transform: mirror };
  const attributes = { ...place, opacity, preserveAspectRatio: 'none' };
  const blocks = crisp && { 'image-rendering': 'optimizeSpeed' };
  const address = `data:image/${imageFormat(file)};base64,${file.toString('base64')}`;
  return element('image', { ...attributes, ...blocks, 'xlink:href': address });
}

function svgElement({ width, height, marks }: Page, head: string, outlined: boolean): string {
  let clips = 0;
  const markup = (mark: Mark): string => {
    if (mark.type === 'text') return text(mark, outlined);
    if (mark.type === 'image') return image(mark);
    if (mark.type === 'dots') return dots(mark);
    if (mark.type === 'path') {
      return element('path', { d: pathData(mark.runs, mark.closed), ...paintAttributes(mark) });
    }
    const content = mark.marks.map(markup).join('\n');
    if (!mark.clip) return element('g', {}, content);
    const id = `clip${++clips}`;
    const shape = element('path', { d: pathData(mark.clip, true), 'clip-rule': 'evenodd' });
    return (
      element('clipPath', { id }, shape) + element('g', { 'clip-path': `url(#${id})` }, content)
    );
  };
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    'xml:space': 'preserve',
    width: `${rounded(width / MILLIMETRE)}mm`,
    height: `${rounded(height / MILLIMETRE)}mm`,
    viewBox: `0 0 ${width.toFixed(3)} ${height.toFixed(3)}`,
    'fill-rule': 'evenodd',
    'stroke-linejoin': 'round',
  };
  const paper = element('rect', { width: '100%', height: '100%', fill: '#ffffff' });
  return element('svg', root, [head, paper, ...marks.map(markup)].join('\n'));
}

async function fontRules(marks: Mark[]): Promise<string> {
  const { default: subsetFont } = await import('subset-font');
  const used = new Map<Face, string>();
  for (const span of textsIn(marks).flatMap((mark) => setText(mark).spans)) {
    used.set(span.face, (used.get(span.face) ?? '') + span.text);
  }
  let rules = 'text{font-variant-ligatures:none;text-rendering:geometricPrecision;white-space:pre}';
  rules += '\nimage[image-rendering]{image-rendering:pixelated}';
  for (const [face, letters] of used) {
    const options = { targetFormat: 'sfnt', noLayoutClosure: true } as const;
    const subset = await subsetFont(loadFont(face).bytes, letters, options);
    const { family, weight } = FACES[face];
    const source = `url(data:font/ttf;base64,${subset.toString('base64')})`;
    rules += `\n@font-face{font-family:'${family}';font-weight:${weight};src:${source}}`;
  }
  return element('style', {}, rules);
}

/** The page at its true size, with real text and only the letters that are used embedded. */
export async function renderSvg(page: Page): Promise<string> {
  const drawing = svgElement(page, await fontRules(page.marks), false);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${drawing}\n`;
}

/** The same picture with its letters as shapes, which needs no font. */
export function renderOutlinedSvg(page: Page): string {
  return svgElement(page, '', true);
}
