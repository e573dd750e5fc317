/** A fault in what the user supplied. Its message is a full sentence, shown as it is. */
export class InputError extends Error {
  override name = 'InputError';

  /** The key of the tool parameter at fault, when there is one. */
  readonly parameter: string | undefined;

  constructor(message: string, parameter?: string) {
    super(message);
    this.parameter = parameter;
  }
}

/** The text to show for anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
