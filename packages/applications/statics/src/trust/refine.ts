import { type Boundary, type SurfaceMesh, surfaceMeshOf } from '@greenbound/assembly';
import { type Mesh, type Panel, type Point, refineMesh } from '@greenbound/geometry';
import { distance, formatNumber, formatPoint, InputError, maxAbs, subtract } from '@greenbound/numerics';
import type { PhysicsName } from '../physics.ts';
import { prepare } from '../prepare.ts';
import type { StaticProblem } from '../problem.ts';
import type { StaticOptions, StaticSolution } from '../solution.ts';
import { solvePrepared } from '../solve.ts';
import { jumpIndicator, sizesOf } from './indicator.ts';
import { pinned } from './pinning.ts';
import { elementsAtProbes, type Watched, watch } from './watch.ts';

/** Options of {@link refineStatics}. */
export interface RefinementOptions extends StaticOptions {
  /** Stop when the probes and the peak change by less than this part of their size. */
  tolerance: number;
  /** Do not solve a system with more unknowns. Default 20,000. */
  maxUnknowns?: number;
}

/** One solve of a refinement. */
export interface RefinementStep {
  elements: number;
  unknowns: number;
  /** By load case: the largest von Mises stress, or heat flux, on the surface. */
  peaks: { value: number; point: Point }[];
  /** Since the step before: the largest change of a peak, as a part of it. */
  peakChange?: number;
  /** Since the step before: the largest change at a probe, or of the largest displacement or temperature. */
  probeChange?: number;
}

/** The solution on the last mesh of a refinement. */
export interface RefinedSolution<Name extends PhysicsName = PhysicsName> extends StaticSolution<Name> {
  /** That mesh. */
  mesh: Mesh;
  steps: RefinementStep[];
  /** Whether the last changes were within the tolerance. A singular peak does not count. */
  settled: boolean;
  /** Where a peak grows without bound. */
  singularities: Point[];
}

const MOST_STEPS = 12;
/** The marked elements hold this part of the squared indicator, weighted by area (Dörfler 1996). */
const BULK = 0.7;

function markBulk({ panels, mesh }: Boundary, { origins }: SurfaceMesh, indicator: readonly number[]): number[] {
  const shares = origins
    .map(({ element }, k) => ({ element, share: indicator[k] ** 2 * panels[element].radius ** (mesh.dimension - 1) }))
    .sort((a, b) => b.share - a.share);
  let left = BULK * shares.reduce((sum, { share }) => sum + share, 0);
  return shares
    .filter(({ share }) => {
      left -= share;
      return left + share > 0;
    })
    .map(({ element }) => element);
}

/** A field that varies by less than this is uniform, as far as a solve can tell. */
const noiseOf = (boundary: Boundary, { level }: Watched): number =>
  1e-7 * sizesOf(boundary, { field: level, flux: [] })[0];

/** A probe's change refers to its own size, unless that is small against the values on the first mesh's surface. */
function probeChange(boundary: Boundary, now: Watched, before: Watched, first: Watched): number {
  const changes = now.probes.flatMap((state, p) => {
    const { field, flux } = before.probes[p];
    const change = sizesOf(boundary, {
      field: subtract(state.field, field),
      flux: state.flux.map((row, j) => subtract(row, flux[j])),
    });
    const least = Math.max(first.scales[0], noiseOf(boundary, first));
    const floors = [0.1 * least, Math.max(0.1 * first.scales[1], (1e-4 * least) / boundary.size)];
    return sizesOf(boundary, { ...state, field: subtract(state.field, first.level) }).map(
      (size, k) => change[k] / Math.max(size, floors[k]) || 0,
    );
  });
  return maxAbs([
    ...changes,
    (now.scales[0] - before.scales[0]) / Math.max(before.scales[0], noiseOf(boundary, first)) || 0,
  ]);
}

/** Halving the elements at a smooth peak quarters its error; at a singular one, the gain does not shrink. */
function keepsGrowing(history: readonly Watched[], tolerance: number): boolean {
  const peaks = history.slice(-3).map(({ peak }) => peak);
  if (peaks.length < 3 || !peaks[1].mayBeSingular || !peaks[2].mayBeSingular) return false;
  const [earlier, later] = [peaks[1].value - peaks[0].value, peaks[2].value - peaks[1].value];
  return earlier > 0 && later > 0.8 * earlier && later > Math.min(tolerance, 0.01) * peaks[2].value;
}

/**
 * Solves a problem on finer and finer meshes, until its probes and its peak stress settle. Each step halves the elements
 * whose error indicator is large, and those at the peak and at the probes. New nodes lie on the given curved elements, so
 * the error of the given geometry stays. The warnings say if the peak is singular, or if a limit came first.
 */
export async function refineStatics<Name extends PhysicsName = 'elasticity'>(
  problem: StaticProblem<Name>,
  { tolerance, maxUnknowns = 20_000, ...options }: RefinementOptions,
): Promise<RefinedSolution<Name>> {
  if (!(tolerance > 0 && tolerance < 1))
    throw new InputError(`The tolerance of refinement must be between 0 and 1, but is ${tolerance}.`);
  if (!problem.mesh?.elements.length)
    throw new InputError('There is no mesh to refine: without one, the result is exact.');
  if (problem.method === 'meshless-sources')
    throw new InputError('Meshless sources gain nothing from a finer mesh. Raise sources.count instead.', ['method']);
  const given = prepare(problem);
  const fixed = pinned(given);
  let prepared = prepare(fixed);
  let halved: Panel[] = [];
  const history = prepared.conditions.cases.map((): Watched[] => []);
  const singular = history.map(() => false);
  const steps: RefinementStep[] = [];
  for (;;) {
    const { solution, fields } = await solvePrepared<Name>(prepared, options);
    const { boundary, source } = prepared.body;
    const surface = surfaceMeshOf(boundary);
    const watched = await watch(prepared, fields, surface, options);
    const changes = history.flatMap((past, c) => {
      const [now, before] = [watched[c], past.at(-1)];
      past.push(now);
      singular[c] ||= keepsGrowing(past, tolerance);
      const stressed = now.scales[1] * boundary.size > Math.max(1e-5 * now.scales[0], noiseOf(boundary, now));
      // A small change proves nothing if the peak's elements were not halved, or if a singularity had no time to show.
      const tested =
        halved.some(({ centre, radius }) => distance(now.peak.point, centre) <= 1.001 * radius) &&
        (!now.peak.mayBeSingular || past.length > 2);
      return before
        ? [
            {
              open: stressed && !singular[c] && !tested,
              peak: stressed ? now.peak.value / before.peak.value - 1 : 0,
              probe: probeChange(boundary, now, before, past[0]),
            },
          ]
        : [];
    });
    const [peakChange, change] = [maxAbs(changes.map(({ peak }) => peak)), maxAbs(changes.map(({ probe }) => probe))];
    steps.push({
      elements: boundary.panels.length,
      unknowns: solution.unknowns,
      peaks: watched.map(({ peak: { value, point } }) => ({ value, point })),
      ...(changes.length > 0 && { peakChange, probeChange: change }),
    });
    const regularChange = maxAbs(changes.map(({ peak }, c) => (singular[c] ? 0 : peak)));
    const imbalance = maxAbs(solution.results.map(({ equilibrium }) => equilibrium));
    const settled =
      changes.length > 0 && !changes.some(({ open }) => open) && Math.max(regularChange, change, imbalance) < tolerance;

    if (!settled && steps.length < MOST_STEPS) {
      const marked = [
        ...markBulk(boundary, surface, solution.estimate?.indicator ?? jumpIndicator(fields, surface, history.length)),
        ...watched.flatMap(({ contenders }, c) => (singular[c] ? [] : contenders)),
        ...(changes.length === 0 || change >= tolerance ? elementsAtProbes(prepared) : []),
      ];
      halved = marked.map((element) => boundary.panels[element]);
      prepared = prepare({
        ...fixed,
        mesh: refineMesh(
          source.mesh,
          marked.map((element) => source.elements[element]),
        ),
      });
      if ((solution.unknowns * prepared.body.boundary.points.length) / boundary.points.length <= maxUnknowns) continue;
    }

    const singularities = watched.flatMap(({ peak }, c) => (singular[c] ? [peak.point] : []));
    const what = problem.physics === 'heat' ? 'heat flux' : 'stress';
    const warnings = singularities.map(
      (point) =>
        `The peak ${what} at ${formatPoint(point)} sits on a singular edge or point: it grows with every refinement and will never settle. Round the edge, or judge the ${what} some way from it.`,
    );
    const faceted = watched.find(({ peak }) => peak.faceted);
    if (faceted) {
      warnings.push(
        `The peak at ${formatPoint(faceted.peak.point)} is at a slight corner between elements. If they stand for a smooth face, refinement is resolving their corners and overstates the ${what}: mesh that face with more, or with curved, elements.`,
      );
    }
    if (!settled) {
      const reached =
        changes.length > 0
          ? `the last step changed the peak by ${formatNumber(peakChange, 2)} and the probes by ${formatNumber(change, 2)}, and left an imbalance of ${formatNumber(imbalance, 2)}`
          : 'no finer mesh was solved';
      warnings.push(
        `Refinement reached its limit of ${steps.length < MOST_STEPS ? `${maxUnknowns} unknowns` : `${MOST_STEPS} steps`} before it settled to ${tolerance}: ${reached}.`,
      );
    }
    const results = solution.results.map((result) => ({
      ...result,
      probes: result.probes.map((found, p) => ({ ...found, point: problem.probes?.[p] ?? found.point })),
    }));
    return {
      ...solution,
      results,
      repairs: given.body.repairs,
      warnings: [...solution.warnings, ...new Set(warnings)],
      mesh: source.mesh,
      steps,
      settled,
      singularities,
    };
  }
}
