import { type Box, MUTED, type Mark } from '../page/marks';
import { paragraph, shorten } from '../page/text';
import { type Block, WIDTH, moved } from './flow';
import { heading, kept, prose } from './prose';

/** One part of a figure. */
export interface Plate {
  title?: string;
  /** The height to give it, for its width. */
  height(width: number): number;
  /** `height` is what it used of the box, if less than all. */
  draw(box: Box): Drawn | Promise<Drawn>;
}

interface Drawn {
  marks: Mark[];
  height?: number;
}

const GUTTER = 16;
const TITLE = { size: 8.5, bold: true };
const CAPTION = { size: 8.5, colour: MUTED };

/** Plates side by side, in a row of `columns` places. A short row is centred. */
async function rowOf(plates: Plate[], columns: number): Promise<Block> {
  const width = (WIDTH + GUTTER) / columns - GUTTER;
  const left = ((columns - plates.length) * (width + GUTTER)) / 2;
  const titles = plates.map(({ title = '' }) =>
    paragraph(shorten(title, 2.6 * width, TITLE), { x: 0, y: 0, width }, TITLE),
  );
  const y = Math.max(...titles.map(({ height }) => height && height + 2));
  const row = { marks: [] as Mark[], height: 0, gap: 10 };
  for (const [i, plate] of plates.entries()) {
    const x = left + i * (width + GUTTER);
    const box = { x, y, width, height: plate.height(width) };
    const { marks, height = box.height } = await plate.draw(box);
    row.marks = row.marks.concat(moved(titles[i].marks, x, 0), marks);
    row.height = Math.max(row.height, y + height);
  }
  return row;
}

/** Gathers a report's blocks, and numbers its sections, figures and tables. */
export class Writer {
  readonly blocks: Block[] = [];
  readonly #counts = { section: 0, figure: 0, table: 0 };
  #title?: string;

  /** Of all that is written so far, in points. */
  get height(): number {
    return this.blocks.reduce((sum, { height, gap = 0 }) => sum + height + gap, 0);
  }

  /** Its heading is written only if something follows. */
  section(title: string): void {
    this.#title = title;
  }

  add(blocks: Block[]): void {
    if (blocks.length === 0) return;
    const title = this.#title ? heading(`${++this.#counts.section}  ${this.#title}`) : [];
    this.#title = undefined;
    for (const block of [...title, ...blocks]) this.blocks.push(block);
  }

  say(text: string): void {
    if (text) this.add(prose(text));
  }

  table(caption: string, blocks: Block[]): void {
    if (blocks.length === 0) return;
    this.add([...kept(prose(`Table ${++this.#counts.table}. ${caption}`, CAPTION, 12)), ...blocks]);
  }

  async figure(
    caption: string,
    plates: Plate[],
    columns = Math.min(plates.length, 2),
  ): Promise<void> {
    if (plates.length === 0) return;
    const rows: Block[] = [];
    for (let i = 0; i < plates.length; i += columns)
      rows.push(await rowOf(plates.slice(i, i + columns), columns));
    this.add([...kept(rows), ...prose(`Figure ${++this.#counts.figure}. ${caption}`, CAPTION)]);
  }
}

/** For a figure of one plate or two. */
export function pairCaption(names: string[]): string {
  return names.length > 1 ? `Left: ${names[0]}. Right: ${names[1]}.` : `${names[0]}.`;
}
