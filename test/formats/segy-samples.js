/** SEG-Y files in the forms that the fixtures lack, laid out byte by byte from the standard. */

const card = (text) => Buffer.from(text.padEnd(3200), 'latin1');

/** The amplitude of a trace's sample: a spike that dips along the line, over a weak background. */
export const amplitude = (trace, sample) => (sample === 2 + trace ? 80 : sample % 2 ? -20 : 20);

/** `trace` gives a trace's own header fields as [byte, size, value]. */
export function segyBytes({
  revision = 1,
  littleEndian = false,
  format = 5,
  text = 'C 1 DEPTH CONVERTED',
  traces = 4,
  samples = 8,
  interval = 5000,
  extendedText = 0,
  extensions = 0,
  file = [],
  trace = () => [],
  value = amplitude,
} = {}) {
  const order = littleEndian ? 'LE' : 'BE';
  const header = (length, first, fields) => {
    const bytes = Buffer.alloc(length);
    for (const [byte, size, number] of fields) {
      if (size === 8) bytes[`writeDouble${order}`](number, byte - first);
      else bytes[`writeInt${order}`](number, byte - first, size);
    }
    return bytes;
  };
  const size = { 2: 4, 3: 2, 5: 4, 6: 8, 8: 1 }[format] ?? 4;
  const sample = (number) => {
    if (format !== 5) return header(size, 1, [[1, size, number]]);
    const bytes = Buffer.alloc(4);
    bytes[`writeFloat${order}`](number);
    return bytes;
  };
  const binary = header(400, 3201, [
    [3217, 2, interval],
    [3221, 2, samples],
    [3225, 2, format],
    [3501, 1, revision],
    [3503, 2, 1],
    [3505, 2, extendedText],
    [3507, 4, extensions],
    ...file,
  ]);
  const stanzas =
    extendedText < 0 ? ['((A: Stanza))', '((SEG: EndText))'] : Array(extendedText).fill('');
  const records = Array.from({ length: traces }, (_, i) => [
    header(240 * (1 + extensions), 1, [
      [71, 2, -100],
      [115, 2, samples],
      [181, 4, 50_000_000 + 2500 * i],
      [185, 4, 700_000_000],
      ...trace(i),
    ]),
    ...Array.from({ length: samples }, (_, k) => sample(value(i, k))),
  ]);
  return Buffer.concat([card(text), binary, ...stanzas.map(card), ...records.flat()]);
}
