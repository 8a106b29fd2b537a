// The scalar wave's Green's function in a plane, integrated over a straight segment and in time (Cole 1980).

/** A straight segment as a point sees it: from `from` to `to` along its line, at the `height` n·(y − x). */
export interface SeenSegment {
  from: number;
  to: number;
  height: number;
}

/**
 * When the wave has gone the distance `reach` = c t: μ ∫ U ds for a traction that is a unit step in time, and c ∫ T ds
 * for a displacement that is the ramp t. Differences in time give the kernels of each lag.
 */
export function antiplaneSegment({ from, to, height }: SeenSegment, reach: number): [single: number, double: number] {
  const depth = Math.abs(height);
  if (reach <= depth) return [0, 0];
  const half = Math.sqrt((reach - depth) * (reach + depth));
  let [single, double] = [0, 0];
  for (let sign = -1; sign <= 1; sign += 2) {
    const x = Math.max(-half, Math.min(half, sign < 0 ? from : to));
    if (x === 0) continue;
    const root = Math.sqrt((half - x) * (half + x));
    const arc = Math.atan2(x, root);
    const angle = Math.atan2(x * reach, depth * root);
    single += sign * (x * Math.log((reach + root) / Math.sqrt(x * x + depth * depth)) + reach * arc - depth * angle);
    double += sign * (height * arc - Math.sign(height) * reach * angle);
  }
  return [single / (2 * Math.PI), double / (2 * Math.PI)];
}
