// The baseline without a peer: the dense solve that a native code would make, with no assembly at all.
import { SolveError } from '@greenbound/numerics';

async function loadOpenBlas() {
  const { default: koffi } = await import('koffi');
  // Its threaded LU keeps more on the stack than koffi allows by default.
  koffi.config({ sync_stack_size: 2 ** 24 });
  return koffi.load(process.platform === 'darwin' ? 'libopenblas.dylib' : 'libopenblas.so.0');
}

/** Solves a system with OpenBLAS's dgesv or zgesv, on all cores. False if OpenBLAS or koffi is missing. */
export async function solveDense(size: number, complex: boolean): Promise<boolean> {
  const library = await loadOpenBlas().catch(() => undefined);
  if (!library) return false;
  const parts = complex ? 2 : 1;
  const matrix = new Float64Array(parts * size * size);
  for (let k = 0; k < matrix.length; k++) matrix[k] = 1 / (1 + (k % 1009));
  for (let k = 0; k < size; k++) matrix[parts * k * (size + 1)] = size;
  const [n, status] = [Int32Array.of(size), new Int32Array(1)];
  const solve = library.func(complex ? 'zgesv_' : 'dgesv_', 'void', Array(8).fill('void *'));
  solve(n, Int32Array.of(1), matrix, n, new Int32Array(size), new Float64Array(parts * size).fill(1), n, status);
  if (status[0] !== 0) throw new SolveError(`OpenBLAS failed with status ${status[0]}.`);
  return true;
}
