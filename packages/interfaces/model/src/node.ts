/** Checking and running model files, in Node. @module */
import { dirname } from 'node:path';
import { readInput } from '@greenbound/io/node';
import type { ModelCheck, ModelOutcome } from './analysis.ts';
import { parseModel } from './document.ts';
import { ModelInputs } from './inputs.ts';
import { refuseUnwritable, replaceResults } from './results-folder.ts';
import { checkModel, type RunModelOptions, runModel } from './run.ts';

/** Options of {@link solveModelFile}. */
export interface ModelFileOptions extends RunModelOptions {
  /** The folder for the result files, which replace those of an earlier run. Default: write none. */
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
  const outcome = await runModel(document, inputs.host, options);
  await inputs.refuseUnlike(ranks);
  if (writes) await replaceResults(out, outcome.files, [file, ...inputs.paths]);
  return outcome;
}

/** Checks a model file, which ends in `.yaml`, `.yml` or `.json`, or else a mesh file, without solving. */
export async function checkFile(file: string): Promise<ModelCheck> {
  if (/\.(ya?ml|json)$/i.test(file))
    return checkModel(parseModel(await readInput(file), file), new ModelInputs(dirname(file)).host);
  return (await import('./mesh-check.ts')).checkMesh(file, new ModelInputs('.').host);
}
