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

/** An error as the window is told of it: the body of every response that is not a success. */
export interface ApiError {
  message: string;
  /** The key of the tool parameter at fault. */
  parameter?: string;
  /** A file to be written exists; ask, then repeat with `overwrite`, and `files` as `agreed`. */
  exists?: boolean;
  files?: string[];
}

export class FileExistsError extends InputError {
  readonly paths: string[];

  constructor(...paths: string[]) {
    super(`"${paths.join('" and "')}" already ${paths.length > 1 ? 'exist' : 'exists'}.`);
    this.paths = paths;
  }
}

export function toApiError(error: unknown): ApiError {
  return {
    message: messageOf(error),
    ...(error instanceof InputError && error.parameter && { parameter: error.parameter }),
    ...(error instanceof FileExistsError && { exists: true, files: error.paths }),
  };
}
