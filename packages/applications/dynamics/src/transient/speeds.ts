// The plane waves of a material, and their speeds.
import { add, dot, range, scale, unitVector } from '@greenbound/numerics';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { DynamicSubstance } from '../harmonic/media.ts';
import { fluxOfWave } from '../harmonic/plane-waves.ts';

/** The flux `[J][k]` of the gradient `field` ⊗ `direction`. */
export function fluxAlong(
  { law, constants }: DynamicSubstance,
  field: readonly number[],
  direction: readonly number[],
): number[][] {
  if (law) return fluxOfWave(law, field, direction);
  const { stiffness = [] } = constants;
  return field.map((_, j) =>
    direction.map((_, k) =>
      dot(
        field,
        stiffness[k][j].map((row) => dot(row, direction)),
      ),
    ),
  );
}

/** A plane wave: its speed, and its field, whose displacement is a unit vector. */
export interface WaveMode {
  speed: number;
  field: number[];
}

/** The waves along a direction, from Christoffel's equation. The potentials follow the `moving` components at once. */
export function modesAlong(
  substance: DynamicSubstance,
  inertia: number,
  moving: number,
  direction: readonly number[],
): WaveMode[] {
  const count = substance.medium.stiffness.length;
  const all = new Matrix(
    range(count).map((m) => fluxAlong(substance, unitVector(count, m), direction).map((row) => dot(row, direction))),
  );
  const [own, rest] = [range(moving), range(count).slice(moving)];
  const following = rest.length > 0 ? solve(all.selection(rest, rest), all.selection(rest, own)).mul(-1) : undefined;
  const condensed = all.selection(own, own);
  if (following) condensed.add(all.selection(own, rest).mmul(following));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(condensed, { assumeSymmetric: true });
  return realEigenvalues.map((value, m) => {
    const motion = eigenvectorMatrix.getColumn(m);
    const potentials = following?.to2DArray().map((row) => dot(row, motion)) ?? [];
    return { speed: Math.sqrt(value / inertia), field: [...motion, ...potentials] };
  });
}

/** The wave that moves most nearly along `wanted`. Waves of one speed combine, so that it may do so exactly. */
export function nearestMode(modes: readonly WaveMode[], wanted: readonly number[]): WaveMode {
  const shareOf = ({ field }: WaveMode): number => dot(wanted, field.slice(0, wanted.length));
  const projections = modes.map(({ speed, field }) => ({
    speed,
    field: modes
      .filter((other) => Math.abs(other.speed - speed) < 1e-7 * speed)
      .reduce((sum, other) => add(sum, other.field, shareOf(other)), scale(field, 0)),
  }));
  const best = projections.reduce((a, b) => (shareOf(b) > shareOf(a) ? b : a));
  return { ...best, field: scale(best.field, 1 / Math.sqrt(shareOf(best))) };
}

/** The greatest phase speed, over directions a few degrees apart. */
export function fastestSpeed(substance: DynamicSubstance, inertia: number, moving: number, dimension: number): number {
  const count = substance.law ? 1 : dimension === 2 ? 90 : 1000;
  const speeds = range(count).flatMap((k) => {
    const [z, angle] = dimension === 2 ? [0, (Math.PI * k) / count] : [k / count, 2.399963 * k];
    const direction = [...scale([Math.cos(angle), Math.sin(angle)], Math.sqrt(1 - z * z)), z].slice(0, dimension);
    return modesAlong(substance, inertia, moving, direction).map(({ speed }) => speed);
  });
  return Math.max(...speeds);
}
