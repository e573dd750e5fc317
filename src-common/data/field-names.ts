import { type ToolDescription, flagOf } from './parameter';

type Tool = Pick<ToolDescription, 'parameters'>;

/** The window's controls for the flags that say how an input is read. */
const READING_FIELDS: Partial<Record<string, string>> = {
  '--variable': 'Column',
  '--crs': 'Coordinate system',
};

/** Advice that holds on the command line alone. */
const ASIDE = / \(--[a-z-]+ on the command line\)|, or with --[a-z-]+/g;

/** A flag, and the word after it, which may be one of its options. */
const FLAG = /(?<=[ (])(--[a-z][a-z\d-]*)(?: ([a-z][a-z\d-]*))?/g;

/** A tool's message as the window gives it, with the label of a field for each flag. */
export function withFieldNames(message: string, tool?: Tool): string {
  return message.replace(ASIDE, '').replace(FLAG, (whole, flag: string, next?: string) => {
    const parameter = tool?.parameters.find(({ key }) => flagOf(key) === flag);
    const label = parameter?.label ?? READING_FIELDS[flag];
    if (!label) return whole;
    const options = parameter?.type === 'choice' ? parameter.options : [];
    const option = options.find(({ value }) => value === next);
    return option ? `“${label}”: ${option.label}` : whole.replace(flag, `“${label}”`);
  });
}
