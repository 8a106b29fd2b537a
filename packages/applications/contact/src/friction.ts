import { dot } from '@greenbound/numerics';
import type { Compliance } from './compliance.ts';
import { IncrementFailure, type Iterating, NEGLIGIBLE } from './iteration.ts';

/** The slip is `free` + shift − C q, along x and y, and the traction q may not exceed `bound`. */
export interface TangentialProblem {
  free: readonly Float64Array[];
  bound: Float64Array;
  compliance: Compliance;
  /** The sums of the tractions, for which the shift is to be found. Without them the shift is zero. */
  sums?: readonly number[];
}

/** A traction below its bound has no slip, and one at its bound points along the slip. */
export interface Friction {
  traction: Float64Array[];
  slip: Float64Array[];
  shift: number[];
}

/**
 * Puts each pair of `trial` + `offset` on its disc. Returns the sums along x and y, their derivatives xx, xy and yy by the
 * offset, and the convex function whose gradient the sums are.
 */
function project(
  trial: Float64Array,
  radii: Float64Array,
  [offsetX, offsetY]: readonly number[],
  projected: Float64Array,
): number[] {
  let [sumX, sumY, xx, xy, yy, energy] = [0, 0, 0, 0, 0, 0];
  for (let c = 0; c < radii.length; c++) {
    const x = trial[2 * c] + offsetX;
    const y = trial[2 * c + 1] + offsetY;
    const square = x * x + y * y;
    const shrink = square > radii[c] * radii[c] ? radii[c] / Math.sqrt(square) : 1;
    const radial = shrink < 1 ? shrink / square : 0;
    projected[2 * c] = shrink * x;
    projected[2 * c + 1] = shrink * y;
    sumX += shrink * x;
    sumY += shrink * y;
    xx += shrink - radial * x * x;
    xy -= radial * x * y;
    yy += shrink - radial * y * y;
    energy += shrink * (1 - shrink / 2) * square;
  }
  return [sumX, sumY, xx, xy, yy, energy];
}

/** The offset for which the projected tractions have the given sums, by Newton's method with a damped step. */
function projectWithSums(
  trial: Float64Array,
  radii: Float64Array,
  sums: readonly number[],
  start: number[],
  projected: Float64Array,
): number[] {
  const size = radii.reduce((a, b) => a + b);
  let [offset, damping] = [start, 1e-6];
  let found = project(trial, radii, offset, projected);
  for (let iteration = 0; iteration < 200; iteration++) {
    const [x, y] = [sums[0] - found[0], sums[1] - found[1]];
    if (Math.hypot(x, y) <= 1e-11 * size) {
      project(trial, radii, offset, projected);
      return offset;
    }
    const [xx, xy, yy] = [found[2] + damping * radii.length, found[3], found[4] + damping * radii.length];
    const step = [yy * x - xy * y, xx * y - xy * x].map((value) => value / (xx * yy - xy * xy));
    const next = offset.map((value, k) => value + step[k]);
    const tried = project(trial, radii, next, projected);
    const better =
      tried[5] - found[5] < dot(step, sums) ||
      Math.hypot(sums[0] - tried[0], sums[1] - tried[1]) < Math.hypot(x, y) / 2;
    if (better) [offset, found] = [next, tried];
    damping *= better ? 0.1 : 30;
  }
  throw new IncrementFailure('friction cannot carry the tangential force');
}

/**
 * Coulomb's law as the fixed point q = P(q + r s), where P projects on the disc of the bound (Alart and Curnier 1991).
 * Uzawa's iteration on it is given Nesterov's momentum, which restarts whenever it leads uphill, and r adapts.
 */
export async function solveFriction(
  { free, bound, compliance, sums }: TangentialProblem,
  start: readonly Float64Array[],
  { tolerance, maxIterations, tick }: Iterating,
): Promise<Friction> {
  const cells: number[] = [];
  for (let k = 0; k < bound.length; k++) if (bound[k] > 0) cells.push(k);
  const [traction, moved] = [0, 1].map(() => free.map((field) => new Float64Array(field.length)));
  const radii = Float64Array.from(cells, (k) => bound[k]);
  if (sums && Math.hypot(...sums) > 0 && Math.hypot(...sums) >= radii.reduce((a, b) => a + b, 0))
    throw new IncrementFailure('the tangential force exceeds what friction can carry');
  if (cells.length === 0) return { traction, slip: free.map((field) => field.slice()), shift: [0, 0] };
  const size = 2 * cells.length;
  const gather = (fields: readonly Float64Array[], into = new Float64Array(size)): Float64Array => {
    for (let n = 0; n < size; n++) into[n] = fields[n & 1][cells[n >> 1]];
    return into;
  };
  const displace = (values: Float64Array, into = new Float64Array(size)): Float64Array => {
    for (let n = 0; n < size; n++) traction[n & 1][cells[n >> 1]] = values[n];
    compliance.apply(traction, moved);
    return gather(moved, into);
  };
  // Each of these is a traction and the displacement that it causes: the iterate, the point ahead of it, and the next.
  const first = gather(start);
  const now = [first, displace(first)];
  const [ahead, next] = [0, 1].map(() => now.map((values) => values.slice()));
  const [drive, trial] = [gather(free), new Float64Array(size)];
  const noise = NEGLIGIBLE ** 2 * dot(radii, radii);
  let [shift, softness, run] = [[0, 0], 2 * compliance.own, 0];
  for (let iteration = 0; iteration < maxIterations; iteration++) {
    await tick();
    for (let n = 0; n < size; n++) trial[n] = ahead[0][n] + (drive[n] - ahead[1][n]) / softness;
    if (sums)
      shift = projectWithSums(
        trial,
        radii,
        sums,
        shift.map((value) => value / softness),
        next[0],
      ).map((value) => value * softness);
    else project(trial, radii, shift, next[0]);
    displace(next[0], next[1]);
    let [square, work, uphill] = [0, 0, 0];
    for (let n = 0; n < size; n++) {
      const step = next[0][n] - ahead[0][n];
      square += step * step;
      work += step * (next[1][n] - ahead[1][n]);
      uphill -= step * (next[0][n] - now[0][n]);
    }
    const goal = (tolerance * compliance.own) ** 2 * (dot(next[0], next[0]) + noise);
    if (Math.max(softness ** 2 * square, work ** 2 / square || 0) <= goal)
      return {
        traction,
        slip: free.map((field, axis) => field.map((value, k) => value + shift[axis] - moved[axis][k])),
        shift,
      };
    // The first step also brings the sums right, so it says nothing of the steps that keep them.
    if (work > softness * square && !(sums && iteration === 0)) {
      softness = (1.3 * work) / square;
      continue;
    }
    run = uphill > 0 || iteration === 0 ? 0 : run + 1;
    const momentum = run / (run + 3);
    for (const part of [0, 1]) {
      for (let n = 0; n < size; n++) ahead[part][n] = next[part][n] + momentum * (next[part][n] - now[part][n]);
      now[part].set(next[part]);
    }
  }
  throw new IncrementFailure(`the friction did not converge in ${maxIterations} iterations`);
}
