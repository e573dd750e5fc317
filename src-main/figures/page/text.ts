/** Measures and sets text in Inter, or in Noto Sans SC for the characters that Inter lacks. */
import { readFileSync } from 'node:fs';
import { type Font, create } from 'fontkit';
import { type Box as Edges, boxAt, shortenText } from '../../../src-common/graphics/pen';
import { builtPath } from '../../installation';
import { type Box, type Mark, type TextMark, type TextStyle, label, textsIn } from './marks';

export type Face = 'regular' | 'bold' | 'chinese';

/** The height of Inter's capitals and digits, and the usual distance between lines, in ems. */
const CAP_HEIGHT = 0.727;
export const LEADING = 1.35;

/** Inter would otherwise turn `->` into an arrow and `2x3` into a product. */
export const FEATURES = { calt: false, liga: false, ccmp: false };

/** The Chinese font has one weight; a stroke of this share of its size makes it bold. */
export const EMBOLDEN = 0.025;

const MISSING = '□';

const fonts: Partial<Record<Face, { bytes: Buffer; font: Font }>> = {};

/** Read on first use: the Chinese font is 10 MB. */
export function loadFont(face: Face): { bytes: Buffer; font: Font } {
  if (fonts[face]) return fonts[face];
  const bytes = readFileSync(builtPath(`fonts/${face}.ttf`));
  return (fonts[face] = { bytes, font: create(bytes) as Font });
}

function faceFor(character: string, bold = false): Face | undefined {
  const code = character.codePointAt(0) ?? 0;
  const faces: Face[] = [bold ? 'bold' : 'regular', 'chinese'];
  return faces.find((face) => loadFont(face).font.hasGlyphForCodePoint(code));
}

/** Accents are joined to their letters, and control characters, which XML forbids, are spaces. */
function printable(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '');
}

/** A stretch of text in one font. `x` is from the start of its line. */
export interface TextSpan {
  face: Face;
  text: string;
  x: number;
  width: number;
}

const MOST_REMEMBERED = 20_000;
const advances = new Map<string, number>();

/** In ems. */
function textAdvance(face: Face, text: string): number {
  const key = `${face} ${text}`;
  let advance = advances.get(key);
  if (advance === undefined) {
    const { font } = loadFont(face);
    advance = font.layout(text, { ...FEATURES }).advanceWidth / font.unitsPerEm;
    if (advances.size > MOST_REMEMBERED) advances.clear();
    advances.set(key, advance);
  }
  return advance;
}

function splitByFace(text: string, { size, bold }: TextStyle): TextSpan[] {
  const spans: TextSpan[] = [];
  for (const character of printable(text)) {
    const found = faceFor(character, bold);
    const face = found ?? 'regular';
    if (spans.at(-1)?.face !== face) spans.push({ face, text: '', x: 0, width: 0 });
    spans[spans.length - 1].text += found ? character : MISSING;
  }
  let x = 0;
  for (const span of spans) {
    [span.x, span.width] = [x, size * textAdvance(span.face, span.text)];
    x += span.width;
  }
  return spans;
}

export function textWidth(text: string, style: TextStyle): number {
  return splitByFace(text, style).reduce((sum, { width }) => sum + width, 0);
}

/** A mark's spans, and where their baseline starts, from the mark's point and before it is turned. */
export function setText(mark: TextMark): {
  spans: TextSpan[];
  dx: number;
  dy: number;
  width: number;
} {
  const spans = splitByFace(mark.text, mark);
  const width = spans.reduce((sum, span) => sum + span.width, 0);
  const dx = -width * { left: 0, centre: 0.5, right: 1 }[mark.align ?? 'left'];
  const drop = { baseline: 0, middle: 0.5, top: 1 }[mark.anchor ?? 'baseline'];
  return { spans, dx, dy: drop * CAP_HEIGHT * mark.size, width };
}

/** The upright box round a mark's capitals, widened by `padding` on every side. */
export function textBox(mark: TextMark, padding = 0): Edges {
  const { dx, dy, width } = setText(mark);
  const height = CAP_HEIGHT * mark.size;
  const turn = ((mark.angle ?? 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const [u, v] = [dx + width / 2, dy - height / 2];
  const across = Math.abs(width * cos) + Math.abs(height * sin) + 2 * padding;
  const down = Math.abs(width * sin) + Math.abs(height * cos) + 2 * padding;
  const [x, y] = [mark.x + u * cos - v * sin, mark.y + u * sin + v * cos];
  return boxAt(x - across / 2, y - down / 2, across, down);
}

/** The letters of a mark, or of one of its spans, as SVG path data in the frame of `setText`. */
export function textOutline(mark: TextMark, only?: TextSpan): string {
  const { spans, dx, dy } = setText(mark);
  let data = '';
  for (const span of only ? [only] : spans) {
    const { font } = loadFont(span.face);
    const { glyphs, positions } = font.layout(span.text, { ...FEATURES });
    const scale = mark.size / font.unitsPerEm;
    let x = dx + span.x;
    glyphs.forEach((glyph, i) => {
      const { xOffset, yOffset, xAdvance } = positions[i];
      const placed = glyph.path.scale(scale, -scale);
      data += placed.translate(x + xOffset * scale, dy - yOffset * scale).toSVG();
      x += xAdvance * scale;
    });
  }
  return data;
}

/** A word with the spaces after it, or one Chinese character with the stops that may not start a line. */
const PIECE = /[\u2e80-\u9fff][，。、；：！？）》」]*\s*|[^\s\u2e80-\u9fff]+\s*|\s+/gu;

/** Breaks at line ends and between words, and within a word that is itself too long. */
export function wrapText(text: string, width: number, style: TextStyle): string[] {
  return text.split(/\r\n?|\n/).flatMap((paragraph) => {
    const lines = [''];
    let used = 0;
    const fits = (piece: string, room: number): boolean =>
      textWidth(piece.trimEnd(), style) <= room;
    for (const word of paragraph.match(PIECE) ?? []) {
      for (const piece of fits(word, width) ? [word] : Array.from(word)) {
        if (used > 0 && !fits(piece, width - used)) [used, lines[lines.length]] = [0, ''];
        lines[lines.length - 1] += piece;
        used += textWidth(piece, style);
      }
    }
    return lines.map((each) => each.trimEnd());
  });
}

/** The text, or as much of it as fits with an ellipsis. */
export function shorten(text: string, width: number, style: TextStyle): string {
  return shortenText(text, (each) => textWidth(each, style) <= width);
}

/** Wrapped text that hangs from the top of a box, and the height that it takes. */
export function paragraph(
  text: string,
  { x, y, width }: Omit<Box, 'height'>,
  style: TextStyle & Pick<TextMark, 'align'>,
): { marks: TextMark[]; height: number } {
  const at = x + width * { left: 0, centre: 0.5, right: 1 }[style.align ?? 'left'];
  const step = LEADING * style.size;
  const marks = (text ? wrapText(text, width, style) : []).map((each, i) =>
    label(each, at, y + (i + 0.5) * step, { ...style, anchor: 'middle' }),
  );
  return { marks, height: marks.length * step };
}

/** A warning, if the marks have characters that no font has. */
export function fontWarnings(marks: Mark[]): string[] {
  const used = new Set(textsIn(marks).flatMap(({ text }) => Array.from(printable(text))));
  const missing = [...used].filter((character) => !faceFor(character));
  if (missing.length === 0) return [];
  return [
    `The fonts lack ${missing.slice(0, 12).join(' ')}${missing.length > 12 ? ' and more' : ''}, ` +
      `printed as ${MISSING}; they cover Latin, Greek, Cyrillic and Chinese.`,
  ];
}
