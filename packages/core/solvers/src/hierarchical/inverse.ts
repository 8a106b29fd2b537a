import { range } from '@greenbound/numerics';
import { denseLoops, WORK_BYTES } from '../dense-loops.ts';
import type { VectorList, Workspace } from './workspace.ts';

/** The first `own` rows of the inverse of a square matrix, which it overwrites. */
export function leadingInverse(work: Workspace, square: VectorList, own: number): VectorList {
  const { doubles, parts } = work;
  const n = square.count;
  const pivots = new Int32Array(doubles.buffer, work.allocate(32 * n), n);
  denseLoops(work.heap).factor(
    square.address,
    0,
    n,
    n,
    square.pitch,
    pivots.byteOffset,
    work.allocate(WORK_BYTES),
    parts > 1,
  );
  // With A P = L U, the columns X of those rows solve X L U = E P.
  const order = range(n);
  pivots.forEach((other, k) => {
    [order[k], order[other]] = [order[other], order[k]];
  });
  const columns = work.zeros(n, own);
  for (const [k, column] of order.entries()) if (column < own) doubles[work.at(columns, k, column)] = 1;
  work.substitute(columns, work.asColumns(square), true);
  const last = { address: 8 * work.at(square, n - 1, n - 1), row: -8 * parts, column: -square.pitch };
  work.substitute({ ...columns, address: 8 * work.at(columns, n - 1), pitch: -columns.pitch }, last, false);
  const rows = work.zeros(own, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0, from = work.at(columns, j), to = work.at(rows, 0, j); i < own; i++, to += rows.pitch / 8)
      for (let part = 0; part < parts; part++) doubles[to + part] = doubles[from++];
  }
  return rows;
}
