export * from '../../src-common/data/format';

/** A number for a field: all its digits, less the noise that a change of unit leaves. */
export function editable(value: number, digits = 12): string {
  return String(Number(value.toPrecision(digits)));
}
