/** Text as blocks, one to a line, so that any length of it runs on to the next page. */
import type { Verdict } from '../../../src-common/data/run';
import { VERDICT_TEXTS } from '../../../src-common/data/run-facts';
import { INK, type Mark, type TextStyle, label, rectangle } from '../page/marks';
import { LEADING, wrapText } from '../page/text';
import { type Block, WIDTH } from './flow';

export const ACCENT = '#1b4a7a';
export const BODY = { size: 9.5, colour: INK };

const INDENT = 12;
const PADDING = 5;

const TINTS = {
  good: { ground: '#e9f6ec', edge: '#2b8a3e' },
  doubtful: { ground: '#fdf4e3', edge: '#d98a00' },
  poor: { ground: '#fdecec', edge: '#c92a2a' },
};

/** No line of a paragraph stands alone at the top or the foot of a page. */
export function prose(text: string, style: TextStyle = BODY, gap = 6, indent = 0): Block[] {
  const height = (LEADING + 0.05) * style.size;
  return wrapText(text, WIDTH - 2 * indent, style).map((each, i, { length }) => ({
    height,
    marks: [label(each, indent, height / 2, { ...style, anchor: 'middle' })],
    gap: i ? 0 : gap,
    keep: length > 1 && (i === 0 || i === length - 2),
  }));
}

export function kept(blocks: Block[]): Block[] {
  return blocks.map((block) => ({ ...block, keep: true }));
}

export function heading(text: string): Block[] {
  return kept(prose(text, { size: 13, bold: true, colour: ACCENT }, 20));
}

export function subheading(text: string): Block[] {
  return kept(prose(text, { ...BODY, bold: true }, 12));
}

export function bullets(items: string[], style: TextStyle = BODY): Block[] {
  return items.flatMap((item) => {
    const [first, ...rest] = prose(item, style, 4, INDENT);
    const dot: Mark = { type: 'dots', centres: [4, first.height / 2], radius: 1.3, fill: ACCENT };
    return [{ ...first, marks: [dot, ...first.marks] }, ...rest];
  });
}

export function warning(text: string): Block[] {
  return tinted(prose(text, BODY, 0, INDENT), 'doubtful');
}

export function verdictBox({ grade, reasons }: Verdict): Block[] {
  const title = prose(
    `Verdict: ${grade}`,
    { size: 11, bold: true, colour: TINTS[grade].edge },
    0,
    INDENT,
  );
  const texts = [VERDICT_TEXTS[grade], ...reasons].flatMap((text) => [
    { height: 3, marks: [] },
    ...prose(text, BODY, 0, INDENT),
  ]);
  return tinted([...title, ...texts], grade);
}

function tinted(lines: Block[], tint: keyof typeof TINTS): Block[] {
  const room = { height: PADDING, marks: [] };
  const blocks: Block[] = [{ ...room, gap: 6 }, ...lines, room];
  return blocks.map((block, i) => {
    // Each strip reaches a little under the one before, or a hairline would show between them.
    const box = { x: 0, y: -0.4, width: WIDTH, height: block.height + 0.4 };
    const ground = [
      rectangle(box, { fill: TINTS[tint].ground }),
      rectangle({ ...box, width: 2.5 }, { fill: TINTS[tint].edge }),
    ];
    return { ...block, marks: [...ground, ...block.marks], keep: i < blocks.length - 1 };
  });
}
