import { type ContactProblem, type ContactRecord, type ContactSolution, solveContact } from '@greenbound/contact';

export const method = 'contact-wear';

/** Silicon nitride in N and mm, and Hertz's contact of a ball of it, of radius 1 under 0.2 N, on a flat of the same. */
export const CERAMIC = { E: 304000, nu: 0.24 };
export const BALL = { load: 0.2, radius: 9.761e-3, peak: 1002.27, approach: 9.5277e-5 };

export const square = (side: number, cells: number): ContactProblem['grid'] => ({
  size: [side, side],
  cells: [cells, cells],
});

/** A solution that must reach its end, with its last record. */
export async function finished(problem: ContactProblem): Promise<ContactSolution & { last: ContactRecord }> {
  const solution = await solveContact(problem, { threads: 1 });
  if (solution.stopped) throw new Error(solution.stopped);
  return { ...solution, last: solution.history[solution.history.length - 1] };
}

/** By the midpoint rule. */
export const integral = (of: (x: number) => number, from: number, to: number, points = 2000): number =>
  Array.from(
    { length: points },
    (_, k) => (of(from + ((k + 0.5) * (to - from)) / points) * (to - from)) / points,
  ).reduce((a, b) => a + b);
