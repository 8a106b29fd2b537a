import type { Mesh } from '@greenbound/geometry';
import type { MeshFileOptions } from '@greenbound/io';
import type { RunOptions } from '@greenbound/numerics';
import type { ReportPanel } from '@greenbound/report';
import type { z } from 'zod';

/** What a model may ask of the place where it runs. */
export interface Host {
  /** The mesh at a path as the model gives it. */
  readMesh(path: string, options?: MeshFileOptions): Promise<Mesh>;
  /** The bytes of any other file that the model names. */
  readFile(path: string): Promise<Uint8Array>;
}

/** The result of a model, as `result.json` holds it. */
export interface ModelResult {
  /** The version of the result format. */
  version: 1;
  unknowns: number;
  /** Reasons to doubt the result. */
  warnings: string[];
  /** One entry for each load case, frequency, mode or time. */
  results: object[];
  /** What else the analysis reports. */
  [key: string]: unknown;
}

/** All that running a model gives. */
export interface ModelOutcome {
  result: ModelResult;
  /** For a person to read. */
  summary: string;
  /** The text of each result file, by name. `runModel` adds `report.html` and `result.json`. */
  files: Map<string, string>;
  /** What the report shows. */
  panels: ReportPanel[];
  /** Set if the run stopped early: why. The results so far are written all the same, and the command exits with 1. */
  failure?: string;
}

/** How a model is run. */
export interface ModelOptions extends RunOptions {
  /** Estimate the error that the mesh causes. */
  estimate?: boolean;
  /** Refine the mesh until the probes and the peak change by less than this part. */
  refine?: number;
}

/** What checking a model tells. */
export interface ModelCheck {
  /** For a person to read: size, groups, repairs, memory. */
  summary: string;
  warnings: string[];
}

/** One kind of analysis: its part of the model file, and how it is run. */
export interface Analysis<Schema extends z.ZodType = z.ZodType> {
  schema: Schema;
  /** The options that `run` honours. A run that asks for another is refused. */
  honours?: readonly ('estimate' | 'refine')[];
  /** Refuses all that `run` would refuse, without solving. */
  check?(model: z.output<Schema>, host: Host): Promise<ModelCheck>;
  run(model: z.output<Schema>, host: Host, options: ModelOptions): Promise<ModelOutcome>;
}

/** Which models an analysis takes. It is loaded only when a model asks for it. */
export interface AnalysisEntry {
  physics: readonly string[];
  /** The values of `analysis.type` that choose it. Without them, it takes all that no other entry of its physics does. */
  types?: readonly string[];
  /** For an entry without `types`: the one type that a model may name it by. */
  defaultType?: string;
  load(): Promise<Analysis>;
}
