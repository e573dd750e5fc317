/** An image to draw behind a section, such as a seismic line. Its layer's style places it. */
export interface Picture {
  kind: 'picture';
  name: string;
  /** A PNG or JPEG file. */
  bytes: Uint8Array;
}
