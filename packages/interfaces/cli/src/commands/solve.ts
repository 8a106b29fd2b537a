import { existsSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { solveModelFile } from '@greenbound/model/node';
import { withRanks } from '@greenbound/parallel';
import { clearProgress, showProgress } from '../progress.ts';
import { printable, warn } from '../terminal.ts';
import { VERSION } from '../version.ts';

interface SolveFlags {
  out?: string;
  json?: boolean;
  threads?: number;
  estimate?: boolean;
  refine?: number;
}

/** Every rank runs the model. Rank 0 alone prints, and its status becomes that of `mpirun`. */
export async function solve(model: string, flags: SolveFlags): Promise<number> {
  const { dir, name } = parse(model);
  const { out = join(dir, `${name}-results`), json, ...options } = flags;
  const subtitle = `${basename(model)} · Greenbound ${VERSION} · ${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  let speaks = true;
  const outcome = await withRanks((ranks, warnings) => {
    speaks = ranks.rank === 0;
    if (speaks) warn(warnings);
    return solveModelFile(model, { ...options, out, subtitle, ranks, onProgress: speaks ? showProgress() : undefined });
  }).catch((error) => {
    if (!speaks) return undefined;
    clearProgress();
    if (existsSync(join(out, 'result.json'))) warn([`The results in ${out} are from an earlier run.`]);
    throw error;
  });
  if (!speaks || !outcome) return 0;
  const { result, summary, files, failure } = outcome;
  clearProgress();
  const names = [...files.keys()];
  const written = names.length > 12 ? `${names.slice(0, 8).join(', ')} and ${names.length - 8} more` : names.join(', ');
  console.log(json ? JSON.stringify(result) : printable(`${summary}\n\nWrote ${written} to ${out}`));
  warn(result.warnings);
  if (failure) console.error(printable(`error: ${failure}`));
  return failure ? 1 : 0;
}
