import type { Point } from '../../src-common/graphics/pen';
import type { Viewport } from './plane';

/**
 * Vertices are world units from an origin of their own, and the origin's place on the screen is
 * worked out in double precision; otherwise 32-bit floats would move stations by metres.
 */
const PREAMBLE = `#version 300 es
precision highp float;
uniform vec4 view;
vec4 onScreen(vec2 place) { return vec4(place * view.xy + view.zw, 0.0, 1.0); }
`;

export class Program {
  readonly #program: WebGLProgram;
  readonly #uniforms = new Map<string, WebGLUniformLocation | null>();

  constructor(
    readonly gl: WebGL2RenderingContext,
    vertex: string,
    fragment: string,
  ) {
    this.#program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, fragment],
    ] as const) {
      const shader = gl.createShader(type);
      if (!shader) continue;
      gl.shaderSource(shader, PREAMBLE + source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(this.#program);
  }

  use(): void {
    this.gl.useProgram(this.#program);
    this.gl.disable(this.gl.DEPTH_TEST);
    this.gl.disable(this.gl.CULL_FACE);
  }

  /** Sets a `vec4`. */
  set(name: string, values: number[]): void {
    if (!this.#uniforms.has(name)) {
      this.#uniforms.set(name, this.gl.getUniformLocation(this.#program, name));
    }
    this.gl.uniform4fv(this.#uniforms.get(name) ?? null, values);
  }

  place(viewport: Viewport, [x, y]: Point, copy: number): void {
    const [sx, sy] = [
      (2 * viewport.scale) / viewport.width,
      (-2 * viewport.scale) / viewport.height,
    ];
    this.set('view', [sx, sy, (x + copy - viewport.centre[0]) * sx, (y - viewport.centre[1]) * sy]);
  }

  /** Feeds an attribute with pairs of floats, or with colours of four bytes, taking one in `every`. */
  feed(location: number, buffer: WebGLBuffer, kind: 'pairs' | 'colours', every = 1): void {
    const { gl } = this;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.enableVertexAttribArray(location);
    if (kind === 'pairs') gl.vertexAttribPointer(location, 2, gl.FLOAT, false, 8 * every, 0);
    else gl.vertexAttribPointer(location, 4, gl.UNSIGNED_BYTE, true, 4 * every, 0);
  }

  dispose(): void {
    this.gl.deleteProgram(this.#program);
  }
}

/**
 * Holds arrays until MapLibre next lets its layer draw, which is the only time at which WebGL's
 * state may be changed.
 */
export class Buffers<Name extends string> {
  readonly #buffers = new Map<Name, WebGLBuffer>();
  readonly #waiting = new Map<Name, ArrayBufferView>();

  set(name: Name, data: ArrayBufferView): void {
    this.#waiting.set(name, data);
  }

  get(gl: WebGL2RenderingContext, name: Name): WebGLBuffer {
    const buffer = this.#buffers.get(name) ?? gl.createBuffer();
    this.#buffers.set(name, buffer);
    const data = this.#waiting.get(name);
    if (data) {
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, data, gl.STATIC_DRAW);
      this.#waiting.delete(name);
    }
    return buffer;
  }

  dispose(gl: WebGL2RenderingContext): void {
    for (const buffer of this.#buffers.values()) gl.deleteBuffer(buffer);
  }
}
