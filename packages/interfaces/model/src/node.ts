/** Checking and running model files, in Node. @module */
import { dirname, join } from 'node:path';
import { readInput } from '@greenbound/io/node';
import type { Checkpoint } from '@greenbound/numerics';
import type { ModelCheck, ModelOutcome } from './analysis.ts';
import { CheckpointFolder } from './checkpoint-folder.ts';
import { digestOf } from './digest.ts';
import { parseModel } from './document.ts';
import { ModelInputs } from './inputs.ts';
import { refuseUnwritable, replaceResults } from './results-folder.ts';
import { checkModel, type RunModelOptions, runModel } from './run.ts';

/** Where, among the results, a sweep keeps its finished items until the run is complete. */
const CHECKPOINTS = 'checkpoint';

/** Options of {@link solveModelFile}. */
export interface ModelFileOptions extends RunModelOptions {
  /** The folder for the result files, which replace those of an earlier run, and for a sweep's checkpoint. Default: write none. */
  out?: string;
}

/** Reads and runs a model file. Among several ranks, only rank 0 writes the result files. */
export async function solveModelFile(file: string, { out, ...options }: ModelFileOptions = {}): Promise<ModelOutcome> {
  const { ranks } = options;
  const writes = out !== undefined && !ranks?.rank;
  const document = parseModel(await readInput(file), file);
  if (writes) await refuseUnwritable(out); // before the solve, which a bad folder would waste
  const inputs = new ModelInputs(dirname(file), document.value);
  await inputs.refuseUnlike(ranks);
  const saved =
    out === undefined || options.checkpoint
      ? undefined
      : new CheckpointFolder(join(out, CHECKPOINTS), () => inputs.digest());
  const outcome = await runModel(document, inputs.host, { ...options, checkpoint: options.checkpoint ?? saved });
  await inputs.refuseUnlike(ranks);
  if (writes) await replaceResults(out, outcome.files, [file, ...inputs.paths]);
  // No rank drops what it has saved before the results are safe.
  const resumed = Uint8Array.of(saved?.resumed ? 1 : 0);
  const all = (await ranks?.gather(resumed)) ?? [resumed];
  if (!outcome.failure) await saved?.remove();
  return all.some(([flag]) => flag)
    ? { ...outcome, summary: `${outcome.summary}\n\nResumed from the checkpoint of an earlier run.` }
    : outcome;
}

/**
 * A checkpoint in `folder`, for the `checkpoint` option of a sweep. What was saved for another `problem` is never used.
 *
 * @param problem All that the results depend on, as plain data. Put a text in the place of each function.
 */
export function checkpointIn(folder: string, problem: unknown): Checkpoint {
  const digest = digestOf([problem]);
  digest.catch(() => {}); // it surfaces at the first use
  return new CheckpointFolder(folder, () => digest);
}

/** Checks a model file, which ends in `.yaml`, `.yml` or `.json`, or else a mesh file, without solving. */
export async function checkFile(file: string): Promise<ModelCheck> {
  if (/\.(ya?ml|json)$/i.test(file))
    return checkModel(parseModel(await readInput(file), file), new ModelInputs(dirname(file)).host);
  return (await import('./mesh-check.ts')).checkMesh(file, new ModelInputs('.').host);
}
