import { range } from '@greenbound/numerics';
import { areParallelFibres, type Constituent, estimatesOf } from '../effective/estimates.ts';
import type { Phase } from '../effective/phases.ts';
import { type Body, volumeWithin } from './body.ts';
import type { PreparedCell } from './prepare.ts';
import type { SolidCellSummary } from './solution.ts';

/** A short fibre counts as the spheroid of its length and width; a curved one as straight pieces along its tangents. */
function shapesOf({ spine, radius, caps }: Body): Constituent['shape'][] {
  const aspect = caps ? spine.length / (2 * radius) + (caps === 'round' ? 1 : 0) : Infinity;
  if (spine.straight) return [{ axis: spine.stations[0].tangent, aspect }];
  return range(PIECES).map((k) => ({ axis: spine.at(((k + 0.5) * spine.span) / PIECES).tangent, aspect }));
}

const PIECES = 12;

/** What a cell is made of, and what simple theories make of that. */
export function compositionOf({
  bodies,
  size,
  phases,
  phaseOf,
}: PreparedCell): Pick<SolidCellSummary, 'fractions' | 'porosity' | 'parallelFibres' | 'estimates'> {
  const [matrix, volume] = [phaseOf[0], size[0] * size[1] * size[2]];
  const constituents = bodies.flatMap((body) => {
    const shapes = shapesOf(body);
    const layers = body.layers.map(({ radius, material }, k) => ({
      phase: material === undefined ? undefined : phases.byName.get(material),
      fraction:
        (volumeWithin(body, radius) - volumeWithin(body, body.layers[k - 1]?.radius ?? 0)) / volume / shapes.length,
    }));
    return shapes.map((shape) => ({ shape, layers }));
  });
  const layers = constituents.flatMap((each) => each.layers);
  const shareOf = (counts: (phase: Phase | undefined) => boolean): number =>
    layers.reduce((sum, { phase, fraction }) => (counts(phase) ? sum + fraction : sum), 0);
  const fractions = [...phases.byName].map(([name, phase]) => [
    name,
    phase === matrix ? 1 - shareOf((other) => other !== matrix) : shareOf((other) => other === phase),
  ]);
  return {
    fractions: Object.fromEntries(fractions),
    porosity: shareOf((phase) => !phase),
    parallelFibres: areParallelFibres(constituents),
    estimates: estimatesOf(matrix, constituents),
  };
}
