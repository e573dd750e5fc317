import { InputError, messageOf } from '../../src-common/data/errors';
import type { ApiError } from './types';

export class FileExistsError extends InputError {
  constructor(path: string) {
    super(`"${path}" already exists.`);
  }
}

export function toApiError(error: unknown): ApiError {
  return {
    message: messageOf(error),
    ...(error instanceof InputError && error.parameter && { parameter: error.parameter }),
    ...(error instanceof FileExistsError && { exists: true }),
  };
}
