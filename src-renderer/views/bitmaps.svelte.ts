const bitmaps = new WeakMap<Uint8Array, ImageBitmap | 'waiting' | 'damaged'>();
let arrivals = $state(0);

/** The decoded image. Whoever asked is run again when it is ready. */
export function decodeBitmap(bytes: Uint8Array): ImageBitmap | 'waiting' | 'damaged' {
  void arrivals;
  if (!bitmaps.has(bytes)) {
    bitmaps.set(bytes, 'waiting');
    void createImageBitmap(new Blob([bytes.slice()]))
      .catch(() => 'damaged' as const)
      .then((result) => {
        bitmaps.set(bytes, result);
        arrivals++;
      });
  }
  return bitmaps.get(bytes) ?? 'waiting';
}
