/** An input that takes several datasets holds them under keys such as `months.0`. */
export function memberKey(key: string, index: number): string {
  return `${key}.${index}`;
}

/** The key of the parameter to which an input belongs. */
export function ownerOf(key: string): string {
  return key.replace(/\.\d+$/, '');
}

/** All that is given for one parameter, in the order given. */
export function membersOf<T>(inputs: Partial<Record<string, T>>, key: string): T[] {
  return Object.entries(inputs).flatMap(([each, value]) =>
    ownerOf(each) === key && value !== undefined ? [value] : [],
  );
}
