import { spawnSync } from 'node:child_process';

export const hasMpi = Boolean(process.env.CI) || !spawnSync('mpirun', ['--version']).error;

/** Ranks on this machine, which talk through shared memory alone. */
export const LOCAL = [
  ...['--allow-run-as-root', '--oversubscribe', '--bind-to', 'none'],
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'btl_vader_single_copy_mechanism', 'none'],
  ...['--mca', 'oob_tcp_if_include', 'lo', '--mca', 'mpi_yield_when_idle', '1'],
];

export const mpirun = (count, args, options) =>
  spawnSync('mpirun', [...LOCAL, '-n', String(count), process.execPath, ...args], {
    encoding: 'utf8',
    timeout: 150_000,
    ...options,
  });
