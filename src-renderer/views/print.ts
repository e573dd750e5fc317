/** A view drawn for paper: out of sight, at its own size and resolution, and always in light colours. */
import { InputError } from '../../src-common/data/errors';
import { context2d, flattenToPng } from './canvas';

export interface Print {
  /** Pixels of the picture to one CSS pixel. */
  ratio: number;
  /** Width over height of the view on the screen, all of which the picture must hold. */
  aspect: number;
}

export const PAPER = '#ffffff';

/** The bits that are set in each channel of a pixel of 252 or more. */
const NEARLY_WHITE = 0xfcfcfcfc;

/** The light theme's inks, which a `Pen` reads from its canvas. */
const INKS = `--text: #1b2430; --text-muted: #5a6675; --surface-raised: ${PAPER}`;

/** WebGL makes a smaller picture in silence when asked for more than the graphics card holds. */
function checkFullSize(canvas: HTMLCanvasElement): void {
  const gl = canvas.getContext('webgl2');
  if (gl?.drawingBufferWidth === canvas.width && gl.drawingBufferHeight === canvas.height) return;
  throw new InputError(
    `The graphics card cannot draw ${canvas.width} × ${canvas.height} pixels; ` +
      'choose a lower resolution or a smaller size.',
  );
}

/** The least and the greatest column and row that are not bare paper. */
function inkedPart({ width, height, data }: ImageData): number[] {
  const pixels = new Uint32Array(data.buffer);
  let [left, top, right, bottom] = [width, height, -1, -1];
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if ((pixels[i] & NEARLY_WHITE) >>> 0 === NEARLY_WHITE) continue;
      [left, right] = [Math.min(left, x), Math.max(right, x)];
      [top, bottom] = [Math.min(top, y), y];
    }
  }
  return right < 0 ? [0, 0, 0, 0] : [left, top, right, bottom];
}

/** The view under its labels, less the bare paper round it. Call it in the task that drew them. */
export function cropToPng(view: HTMLCanvasElement, labels: HTMLCanvasElement): Promise<Blob> {
  checkFullSize(view);
  const context = context2d(labels);
  context.resetTransform();
  context.globalCompositeOperation = 'destination-over';
  context.drawImage(view, 0, 0);
  const whole = context.getImageData(0, 0, labels.width, labels.height);
  const [left, top, right, bottom] = inkedPart(whole);
  Object.assign(labels, { width: right - left + 1, height: bottom - top + 1 });
  context.putImageData(whole, -left, -top);
  return flattenToPng(labels, labels);
}

/** Lends `draw` a stage and a canvas for labels, of a size in CSS pixels. */
export async function outOfSight<T>(
  [width, height]: number[],
  draw: (stage: HTMLElement, labels: HTMLCanvasElement) => Promise<T>,
): Promise<T> {
  const [stage, labels] = [document.createElement('div'), document.createElement('canvas')];
  const place = `position: fixed; visibility: hidden; width: ${width}px; height: ${height}px`;
  for (const element of [stage, labels]) element.style.cssText = `${place}; ${INKS}`;
  document.body.append(stage, labels);
  try {
    return await draw(stage, labels);
  } finally {
    stage.remove();
    labels.remove();
  }
}
