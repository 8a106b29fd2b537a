import type { Recipe } from '@greenbound/numerics';

/** One thread's share of a job. */
export interface Handler<Argument = void> {
  /** Does item `index` of a run, and leaves the result in shared memory. */
  handle(index: number, argument: Argument): void;
  /** Frees what the handler holds. */
  close?(): void;
}

/** An exported function that makes each thread's handler, from a payload that survives a structured clone. */
export interface JobDefinition<Payload, Argument> {
  /** The URL of the module that exports it, normally `import.meta.url`. */
  module: string;
  /** The name of the export that holds this definition. */
  name: string;
  /** `thread` is 0 on the calling thread, which gets the payload itself and not a copy. */
  create(payload: Payload, thread: number): Handler<Argument> | Promise<Handler<Argument>>;
}

/** What the calling thread asks of a worker. */
export type Request =
  | { kind: 'load'; module: string }
  | { kind: 'open'; job: number; module: string; name: string; payload: unknown; thread: number }
  | { kind: 'run'; job: number; count: number; argument: unknown; next: Int32Array }
  | { kind: 'call'; recipe: Recipe }
  | { kind: 'close'; job: number };

/** A worker thread, as a platform provides it. */
export interface WorkerLink {
  /** Settles when the worker has done this and all earlier requests, with a call's value; rejects if it fails or is lost. */
  send(request: Request): Promise<unknown>;
  stop(): Promise<void>;
}

/** The threads that a platform has. */
export interface Platform {
  cores: number;
  /** Bytes that this process may use. */
  memory: number;
  start?: () => WorkerLink;
}
