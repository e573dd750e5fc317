/** An image with no place on a map. Its layer's style can put it behind a section, and control points make it a backdrop. */
export interface Picture {
  kind: 'picture';
  name: string;
  /** A PNG or JPEG file. */
  bytes: Uint8Array;
}
