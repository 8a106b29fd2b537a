/** The `greenbound` command. @module */
import { InputError, SolveError } from '@greenbound/numerics';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { clearProgress } from './progress.ts';
import { printable } from './terminal.ts';
import { VERSION } from './version.ts';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number, 1 or more.');
  return Number(text);
}

function tolerance(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (!(value > 0 && value < 1))
    throw new InvalidArgumentError('Expected a number between 0 and 1, such as 0.01 or 1%.');
  return value;
}

/** Each command is loaded when it is run, so that none pays for the others' imports. */
function createProgram(finish: (status: number) => void): Command {
  const program = new Command('greenbound')
    .description('Boundary element analysis that checks itself.')
    .version(VERSION)
    .exitOverride();
  program
    .command('solve')
    .description('run the analysis in a model file')
    .argument('<model>', 'a YAML or JSON model file')
    .option('--out <folder>', 'where to write the result files (default: <model>-results, beside the model)')
    .option('--json', 'print the result as JSON, in place of the summary')
    .option('--threads <count>', 'threads to use (default: every core, shared among MPI ranks)', wholeNumber)
    .option('--estimate', 'estimate the error that the mesh causes')
    .option('--refine <tolerance>', 'refine the mesh until the probes and the peak settle to this part', tolerance)
    .action(async (model, options) => finish(await (await import('./commands/solve.ts')).solve(model, options)));
  program
    .command('check')
    .description('check a model or a mesh without solving: list groups, repairs, size and memory')
    .argument('<file>', 'a model file (.yaml, .yml or .json) or a mesh')
    .action(async (file) => finish(await (await import('./commands/check.ts')).check(file)));
  program
    .command('init')
    .description('list the examples, or copy one')
    .argument('[example]', 'the example to copy')
    .argument('[folder]', 'where to copy it (default: here)')
    .action(async (example, folder) => finish(await (await import('./commands/init.ts')).init(example, folder)));
  program
    .command('schema')
    .description('print the JSON Schema of the model file, for editors')
    .action(async () => finish(await (await import('./commands/schema.ts')).schema()));
  program
    .command('verify')
    .description('run the verification campaign')
    .option('--method <name>', "only this method's cases")
    .option('--case <text>', 'only the cases whose id holds this text, with every check listed')
    .option('--full', 'the long cases too')
    .option('--json', 'print every check as JSON')
    .action(async (options) => finish(await (await import('./commands/verify.ts')).verify(options)));
  program
    .command('benchmark')
    .description('measure time by phase, peak memory and error')
    .argument('[name]', 'one benchmark (default: all)')
    .option('--size <size>', 'small, medium or large', 'medium')
    .option('--repeat <count>', 'runs of each, of which the median counts', wholeNumber, 5)
    .option('--peer <path>', 'a MultiFEBE binary, for the benchmark "peer" to run on the same meshes')
    .option('--json', 'print the figures as JSON')
    .action(async (name, options) => finish(await (await import('./commands/benchmark.ts')).benchmark(name, options)));
  return program;
}

/** Runs the command with the arguments after its name. The status is 0 if done, 2 if the input was refused, else 1. */
export async function runCommand(args: readonly string[]): Promise<number> {
  let status = 0;
  try {
    await createProgram((code) => {
      status = code;
    }).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    clearProgress();
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const explained =
      error instanceof InputError || error instanceof SolveError || (error instanceof Error && 'syscall' in error);
    console.error(explained ? printable(`error: ${error.message}`) : error);
    return error instanceof InputError ? 2 : 1;
  }
}
