import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { VERSION } from '../../installation';
import {
  type DotsMark,
  HALO_WIDTH,
  INK,
  type ImageMark,
  type Mark,
  type MarkPaint,
  type Page,
  STROKE_WIDTH,
  type TextMark,
  rounded,
} from './marks';
import type { Polyline } from '../../../src-common/graphics/runs';
import type { Raster } from '../../../src-common/graphics/relief';
import { isOpaque, packChannels } from './raster';
import { EMBOLDEN, FEATURES, loadFont, setText, textOutline } from './text';

type Document = PDFKit.PDFDocument;

export interface DocumentInfo {
  title?: string;
  author?: string;
}

/** One string for a whole path: pdfkit's own calls allocate a buffer for each vertex. */
function pathOperators(runs: Polyline[], closed = false): string {
  const parts: string[] = [];
  for (const run of runs) {
    for (let i = 0; i < run.length; i += 2) {
      parts.push(`${rounded(run[i])} ${rounded(run[i + 1])} ${i ? 'l' : 'm'}`);
    }
    if (closed && run.length) parts.push('h');
  }
  return parts.join('\n');
}

function setPaint(pdf: Document, { fill, stroke, width, dash, opacity }: MarkPaint): void {
  if (opacity !== undefined) pdf.opacity(opacity);
  if (fill) pdf.fillColor(fill);
  if (stroke) pdf.strokeColor(stroke).lineWidth(width ?? STROKE_WIDTH);
  if (dash) pdf.addContent(`[${dash.map(rounded).join(' ')}] 0 d`);
}

/** A line of no length with round ends is a disc, in a tenth of the bytes of four curves. */
function drawDots(pdf: Document, mark: DotsMark): void {
  const { centres, radius, fill, stroke, width = STROKE_WIDTH } = mark;
  if (!fill) {
    for (let i = 0; i < centres.length; i += 2) pdf.circle(centres[i], centres[i + 1], radius);
    pdf.stroke();
    return;
  }
  const parts: string[] = [];
  for (let i = 0; i < centres.length; i += 2) {
    const at = `${rounded(centres[i])} ${rounded(centres[i + 1])}`;
    parts.push(`${at} m ${at} l S`);
  }
  const discs = parts.join('\n');
  pdf.lineCap('round');
  if (stroke) pdf.lineWidth(2 * radius + width).addContent(discs);
  pdf.strokeColor(fill).lineWidth(Math.max(2 * radius - (stroke ? width : 0), 0));
  pdf.addContent(discs);
}

function drawText(pdf: Document, mark: TextMark): void {
  const { spans, dx, dy } = setText(mark);
  const colour = mark.colour ?? INK;
  pdf.translate(mark.x, mark.y);
  if (mark.angle) pdf.rotate(mark.angle);
  // As outlines, so that the text is selected and found only once.
  if (mark.halo)
    pdf
      .path(textOutline(mark))
      .lineWidth(HALO_WIDTH * mark.size)
      .stroke(mark.halo);
  pdf.fillColor(colour).fontSize(mark.size);
  for (const { face, text, x } of spans) {
    const stroke = face === 'chinese' && mark.bold;
    if (stroke) pdf.strokeColor(colour).lineWidth(EMBOLDEN * mark.size);
    // The typings know neither an opened font nor features that are switched off.
    const features = { ...FEATURES } as unknown as PDFKit.Mixins.OpenTypeFeatures[];
    pdf.save().font(loadFont(face).font as unknown as Buffer);
    pdf.text(text, dx + x, dy, {
      lineBreak: false,
      baseline: 'alphabetic',
      features,
      fill: true,
      stroke,
    });
    pdf.restore();
  }
}

/** Stores pixels as they are; given a PNG with blanks, pdfkit would unpack and pack it again. */
function embedRaster(pdf: Document, raster: Raster, smooth: boolean): PDFKit.PDFKitReference {
  const embed = (first: number, count: number, more = {}): PDFKit.PDFKitReference => {
    const object = pdf.ref({
      Type: 'XObject',
      Subtype: 'Image',
      Width: raster.width,
      Height: raster.height,
      BitsPerComponent: 8,
      ColorSpace: count === 3 ? 'DeviceRGB' : 'DeviceGray',
      Interpolate: smooth,
      Filter: 'FlateDecode',
      DecodeParms: { Predictor: 15, Colors: count, Columns: raster.width },
      ...more,
    });
    object.end(packChannels(raster, first, count));
    return object;
  };
  return embed(0, 3, isOpaque(raster) ? {} : { SMask: embed(3, 1) });
}

function drawImage(pdf: Document, { box, image, crisp, opacity }: ImageMark): void {
  const { x, y, width, height } = box;
  setPaint(pdf, { opacity });
  if (image instanceof Uint8Array)
    return void pdf.image(Buffer.from(image), x, y, { width, height });
  const object = embedRaster(pdf, image, !crisp);
  const name = `Raster${object.id}`;
  (pdf.page.xobjects as Record<string, unknown>)[name] = object;
  pdf.transform(width, 0, 0, -height, x, y + height).addContent(`/${name} Do`);
}

function draw(pdf: Document, mark: Mark): void {
  pdf.save();
  if (mark.type === 'group') {
    if (mark.clip) pdf.addContent(`${pathOperators(mark.clip, true)} W* n`);
    for (const each of mark.marks) draw(pdf, each);
  } else if (mark.type === 'text') drawText(pdf, mark);
  else if (mark.type === 'image') drawImage(pdf, mark);
  else {
    setPaint(pdf, mark);
    if (mark.type === 'dots') drawDots(pdf, mark);
    else if (mark.runs.length > 0) {
      const painting = mark.fill ? (mark.stroke ? 'B*' : 'f*') : mark.stroke ? 'S' : 'n';
      pdf.addContent(`${pathOperators(mark.runs, mark.closed)} ${painting}`);
    }
  }
  pdf.restore();
}

/** Vector pages with selectable text, and only the letters that are used embedded. */
export function renderPdf(
  pages: Page[],
  { title, author }: DocumentInfo = {},
): Promise<Uint8Array> {
  const info = {
    Creator: `Isogal ${VERSION}`,
    ...(title && { Title: title }),
    ...(author && { Author: author }),
  };
  const pdf = new PDFDocument({ autoFirstPage: false, pdfVersion: '1.6', font: '', info });
  // Printing "to fit" would falsify the scale.
  const { _root: catalogue } = pdf as unknown as { _root: { data: Record<string, unknown> } };
  catalogue.data.ViewerPreferences = pdf.ref({ PrintScaling: 'None' });
  for (const { width, height, marks } of pages) {
    pdf.addPage({ size: [width, height], margin: 0 }).lineJoin('round');
    for (const mark of marks) draw(pdf, mark);
  }
  pdf.end();
  return buffer(pdf);
}
