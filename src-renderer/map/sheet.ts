import type { Point } from '../../src-common/graphics/pen';
import type { Raster } from '../../src-common/graphics/relief';
import { Buffers, Program } from './gl';
import type { Viewport } from './plane';
import type { Warp } from './warp';

const VERTEX = `
layout(location = 0) in vec2 place;
layout(location = 1) in vec2 share;
out vec2 at;
void main() { at = share; gl_Position = onScreen(place); }`;

/** What is drawn of a texel, whose colour is already multiplied by its alpha. */
const EDGES = {
  // Blanks are transparent black, so dividing by alpha keeps them from darkening their neighbours.
  sharp: 'texel.a < 0.5 ? vec4(0.0) : texel / texel.a',
  soft: 'texel',
};

const fragment = (edges: keyof typeof EDGES): string => `
uniform sampler2D image;
uniform vec4 hole;
uniform vec4 opacity;
in vec2 at;
out vec4 colour;
void main() {
  vec4 texel = texture(image, at);
  bool inHole = all(greaterThanEqual(at, hole.xy)) && all(lessThanEqual(at, hole.zw));
  colour = inHole ? vec4(0.0) : (${EDGES[edges]}) * opacity;
}`;

export function sheetProgram(
  gl: WebGL2RenderingContext,
  edges: keyof typeof EDGES = 'sharp',
): Program {
  return new Program(gl, VERTEX, fragment(edges));
}

/** A painted grid or a picture, or part of one, on the graphics card. */
export class Sheet {
  readonly #buffers = new Buffers<'places' | 'shares'>();
  readonly #origin: Point;
  readonly #vertices: number;
  #texture: WebGLTexture | undefined;

  constructor(
    readonly warp: Warp,
    private readonly image: Raster | ImageBitmap,
  ) {
    this.#origin = [warp.box?.left ?? 0, warp.box?.top ?? 0];
    const { places, shares } = warp.triangles(this.#origin);
    this.#buffers.set('places', places);
    this.#buffers.set('shares', shares);
    this.#vertices = places.length / 2;
  }

  #bindTexture(gl: WebGL2RenderingContext): void {
    const { TEXTURE_2D, RGBA } = gl;
    const fresh = !this.#texture;
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(TEXTURE_2D, (this.#texture ??= gl.createTexture()));
    if (!fresh) return;
    const { image } = this;
    if ('pixels' in image) {
      const { width, height, pixels } = image;
      gl.texImage2D(TEXTURE_2D, 0, RGBA, width, height, 0, RGBA, gl.UNSIGNED_BYTE, pixels);
    } else {
      gl.texImage2D(TEXTURE_2D, 0, RGBA, RGBA, gl.UNSIGNED_BYTE, image);
    }
    gl.generateMipmap(TEXTURE_2D);
    gl.texParameteri(TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_NEAREST);
    gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  }

  /** Draws it in each copy of the world in sight, leaving out the part that `finer` covers. */
  draw(program: Program, viewport: Viewport, finer?: Sheet): void {
    const { gl } = program;
    const { box, region } = this.warp;
    const u = (x: number): number => (x - region.west) / (region.east - region.west);
    const v = (y: number): number => (y - region.south) / (region.north - region.south);
    const hole = finer?.warp.region;
    program.set(
      'hole',
      hole ? [u(hole.west), v(hole.south), u(hole.east), v(hole.north)] : [2, 2, 2, 2],
    );
    this.#bindTexture(gl);
    program.feed(0, this.#buffers.get(gl, 'places'), 'pairs');
    program.feed(1, this.#buffers.get(gl, 'shares'), 'pairs');
    for (const copy of box ? viewport.copiesOf(box, 0.1) : []) {
      program.place(viewport, this.#origin, copy);
      gl.drawArrays(gl.TRIANGLES, 0, this.#vertices);
    }
  }

  dispose(gl: WebGL2RenderingContext): void {
    this.#buffers.dispose(gl);
    gl.deleteTexture(this.#texture ?? null);
  }
}
