import { InputError } from '@greenbound/numerics';
import { renderReport } from '@greenbound/report';
import { analysisFor } from './analyses.ts';
import type { Analysis, Host, ModelCheck, ModelOptions, ModelOutcome } from './analysis.ts';
import type { ModelDocument } from './document.ts';
import { validate } from './validation.ts';

const MODEL_VERSION = 1;

/** The file that holds the result, which lists the other files. */
export const RESULT_FILE = 'result.json';

async function analysisOf({ value }: ModelDocument): Promise<Analysis> {
  const { version } = value;
  if (typeof version === 'number' && version > MODEL_VERSION) {
    throw new InputError(
      `The model is of version ${version}, and this Greenbound reads up to version ${MODEL_VERSION}. Upgrade it.`,
      ['version'],
    );
  }
  return analysisFor(value);
}

/** Does `work`, and starts any refusal that has a path with its place in the file. */
async function placingErrors<Result>(document: ModelDocument, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || error.path === undefined) throw error;
    throw new InputError(`${document.placeOf(error.path)}: ${error.message}`, error.path);
  }
}

/** Options of {@link runModel}. */
export interface RunModelOptions extends ModelOptions {
  /** The line under the report's title. Default: the name of the model file. */
  subtitle?: string;
}

function refuseUnhonoured({ honours = [] }: Analysis, { value }: ModelDocument, options: ModelOptions): void {
  for (const option of ['estimate', 'refine'] as const) {
    if (options[option] !== undefined && options[option] !== false && !honours.includes(option))
      throw new InputError(`The option "${option}" is not available for the physics "${value.physics}".`, ['physics']);
  }
  const { refine } = options;
  if (refine !== undefined && !(refine > 0 && refine < 1))
    throw new InputError(`The tolerance of "refine" must be between 0 and 1, such as 0.01, but is ${refine}.`);
}

/** Checks and runs a model. It writes nothing: the outcome holds the files' text. */
export function runModel(
  document: ModelDocument,
  host: Host,
  { subtitle = document.file, ...options }: RunModelOptions = {},
): Promise<ModelOutcome> {
  return placingErrors(document, async () => {
    const analysis = await analysisOf(document);
    const model = validate(analysis.schema, document.value);
    refuseUnhonoured(analysis, document, options);
    const outcome = await analysis.run(model, host, options);
    const { panels, failure } = outcome;
    const title = String(document.value.title ?? document.file.replace(/^.*[\\/]/s, ''));
    const warnings = [...document.warnings, ...outcome.result.warnings];
    const report = renderReport({ title, subtitle, failure, warnings, panels });
    const files = new Map([['report.html', report], ...outcome.files]);
    const result = { ...outcome.result, warnings, ...(failure && { failure }), files: [...files.keys(), RESULT_FILE] };
    return { ...outcome, result, files: files.set(RESULT_FILE, `${JSON.stringify(result, null, 2)}\n`) };
  });
}

/** Checks a model, and tells its size where its analysis can, without solving it. */
export function checkModel(document: ModelDocument, host: Host): Promise<ModelCheck> {
  return placingErrors(document, async () => {
    const analysis = await analysisOf(document);
    const model = validate(analysis.schema, document.value);
    const { summary = 'Its keys and the kinds of their values are right.', warnings = [] } =
      (await analysis.check?.(model, host)) ?? {};
    return { summary, warnings: [...document.warnings, ...warnings] };
  });
}
