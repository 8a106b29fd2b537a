import { range, SolveError } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';
import type { RingElement, Values } from './site.ts';

/** Solves a complex system, whose short rows end in zeros, for each right-hand side. */
export function solveComplex(rows: readonly Values[], rightSides: readonly Values[]): Values[] {
  const system = new SmallSystem(2 * rows.length);
  try {
    const sizes = rows.map((row) => row.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0));
    rows.forEach((row, i) => {
      const [real, imaginary] = [system.rows[2 * i], system.rows[2 * i + 1]];
      for (let at = 0; at < row.length; at += 2) {
        real[at] = imaginary[at + 1] = row[at] / sizes[i];
        imaginary[at] = row[at + 1] / sizes[i];
        real[at + 1] = -imaginary[at];
      }
    });
    const solutions = rightSides.map((b) => system.solve(b.map((value, at) => value / sizes[at >> 1])));
    if (!solutions.every((x) => x.every(Number.isFinite)))
      throw new SolveError('The equations of the ground are singular.');
    return solutions;
  } finally {
    system.release();
  }
}

/** The vector of `size` complex entries that is 1 at `index`. */
export function unitAt(size: number, index: number): Values {
  const unit = new Float64Array(2 * size);
  unit[2 * index] = 1;
  return unit;
}

/**
 * Bonds the rigid disc to the ground. The first rows and columns are the displacements and loads of `disc`. Two unknowns
 * are appended, its sliding Δ and its rocking φ, with (h, d, m) = (Δ, 0, φr); and two equations, whose right-hand sides
 * are the force 2π ∫ q_h r dr and the moment π ∫ q_m r² dr.
 */
export function withFoundation(rows: readonly Values[], disc: readonly RingElement[]): Values[] {
  const size = rows.length;
  const all = range(size + 2).map((i) => {
    const row = new Float64Array(2 * size + 4);
    row.set(rows[i] ?? []);
    return row;
  });
  disc.forEach(({ from: [inner], to: [outer], centre: [radius] }, e) => {
    all[3 * e][2 * size] = -1;
    all[3 * e + 2][2 * size + 2] = -radius;
    all[size][6 * e] = Math.PI * (outer ** 2 - inner ** 2);
    all[size + 1][6 * e + 4] = (Math.PI * (outer ** 3 - inner ** 3)) / 3;
  });
  return all;
}
