// The program of a worker thread: answers each request in turn.
import { parentPort } from 'node:worker_threads';
import { followRecipe } from '@greenbound/numerics';
import { failureOf } from './failure.ts';
import type { Handler, Request } from './job.ts';

const handlers = new Map<number, Handler<unknown>>();

async function serve(request: Exclude<Request, { kind: 'call' }>): Promise<void> {
  if (request.kind === 'load') {
    await import(request.module);
    return;
  }
  const handler = handlers.get(request.job);
  if (request.kind === 'open') {
    const definition = (await import(request.module))[request.name];
    handlers.set(request.job, await definition.create(request.payload, request.thread));
  } else if (request.kind === 'close') {
    handler?.close?.();
    handlers.delete(request.job);
  } else if (handler) {
    const { next, count, argument } = request;
    try {
      for (let index = Atomics.add(next, 0, 1); index < count; index = Atomics.add(next, 0, 1))
        handler.handle(index, argument);
    } finally {
      Atomics.store(next, 0, count); // after an error, the others stop too
    }
  }
}

let queue = Promise.resolve();
parentPort?.on('message', (request: Request) => {
  queue = queue
    .then(() => (request.kind === 'call' ? followRecipe(request.recipe) : serve(request)))
    .then(
      (value) => parentPort?.postMessage({ value }),
      (error) => parentPort?.postMessage({ failure: failureOf(error) }),
    );
});
