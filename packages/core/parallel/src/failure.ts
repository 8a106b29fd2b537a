import { InputError, type InputPath, SolveError } from '@greenbound/numerics';

/** An error on its way to another thread or process. A plain copy would lose its class. */
export interface Failure {
  name: string;
  message: string;
  stack?: string;
  path?: InputPath;
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) };
  const { name, message, stack, path } = error as InputError;
  // What the system refuses, such as a full disk, is no fault of the program, and needs no stack.
  return 'syscall' in error ? { name: 'SolveError', message } : { name, message, stack, path };
}

export function revive({ name, message, stack, path }: Failure): Error {
  if (name === 'InputError') return new InputError(message, path);
  return name === 'SolveError' ? new SolveError(message) : Object.assign(new Error(message), { stack });
}
