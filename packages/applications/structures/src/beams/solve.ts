import { dot, formatNumber, maxAbs, type RunOptions, range, SolveError } from '@greenbound/numerics';
import { followPath } from '@greenbound/solvers';
import { Arnoldi } from '../arnoldi.ts';
import { type Reporter, reporterOf } from '../checks.ts';
import { divisionOf } from './analog.ts';
import { BeamEquations } from './equations.ts';
import { type Beam, beamOf, placeOnBeam } from './input.ts';
import type { BeamProblem, BeamSection, BeamSolution } from './problem.ts';

const [FIRST_ELEMENTS, LAST_ELEMENTS] = [100, 400];
/** The error that the default division aims for, and the one that earns a warning. */
const [GOOD_ERROR, DOUBTFUL_ERROR] = [1e-3, 1e-2];
/** At this slope, w″ overstates the curvature by a quarter. */
const STEEP = 0.4;

/** The tangent stiffness J is stable while J⁻¹ J₀ has no negative eigenvalue, where J₀ lacks all that softens J. */
function isStable(equations: BeamEquations, unknowns: Float64Array): boolean {
  if (!equations.softens(unknowns)) return true;
  const firm = range(equations.size).map(() => new Float64Array(equations.size));
  equations.differentiate(unknowns, firm, true);
  const solve = equations.linearize(unknowns);
  return !new Arnoldi((x) => solve(Float64Array.from(firm.map((row) => dot(row, x)))), equations.size)
    .extend(16)
    .some(({ real, imaginary, residual }) => real < 0 && Math.hypot(imaginary, residual) < -0.1 * real);
}

/** Raises the load from zero, along stable states. */
async function loadBeam(beam: Beam, division: readonly number[], report: Reporter) {
  const equations = new BeamEquations(beam, division);
  const states = [{ factor: 0, unknowns: new Float64Array(equations.size) as Float64Array }];
  const factors = range(beam.steps + 1).map((step) => step / beam.steps);
  let iterations = 0;
  try {
    const options = { tolerance: 1e-8, maxIterations: 25, accept: (x: Float64Array) => isStable(equations, x) };
    for (const point of followPath(equations, states[0].unknowns, factors, options)) {
      if (point.stopped) {
        const cause = point.stopped === 'refused' ? 'The beam buckles' : 'No equilibrium was found';
        const advice =
          point.stopped === 'refused'
            ? 'Lower the load. To follow a buckled beam whose ends are held, give it a small load along z.'
            : 'It may buckle or tip there, or its foundation may give way.';
        throw new SolveError(`${cause} beyond ${formatNumber(point.parameter, 4)} times the load. ${advice}`);
      }
      iterations += point.iterations;
      states.push({ factor: point.parameter, unknowns: point.x });
      await report(`load steps on ${equations.analog.cuts.length - 1} elements`, point.parameter);
    }
  } finally {
    equations.release();
  }
  return { equations, states, iterations, unknowns: states[states.length - 1].unknowns };
}

type Loaded = Awaited<ReturnType<typeof loadBeam>>;

function sectionsOf({ equations, unknowns }: Loaded): BeamSection[] {
  const { cuts, stationCuts } = equations.analog;
  return range(cuts.length - 1).flatMap((k) =>
    [cuts[k], (cuts[k] + cuts[k + 1]) / 2, ...(stationCuts.includes(k + 1) ? [cuts[k + 1]] : [])].map((x) =>
      equations.sectionAt(unknowns, x, k),
    ),
  );
}

/** The method is of second order, so the error is about a third of the change from half as many elements. */
function errorOf(fine: Loaded, coarse: Loaded, { EI, length }: Beam): BeamSolution['estimatedError'] {
  const { cuts, stationCuts } = coarse.equations.analog;
  const places = [...cuts.slice(1).map((cut, k) => (cut + cuts[k]) / 2), ...stationCuts.map((cut) => cuts[cut])];
  const [a, b] = [fine, coarse].map(({ equations, unknowns }) => places.map((x) => equations.sectionAt(unknowns, x)));
  const error = (keys: readonly (keyof BeamSection)[], floor: number): number =>
    maxAbs(keys.flatMap((key) => a.map((section, k) => section[key] - b[k][key]))) /
    (3 * Math.max(maxAbs(keys.flatMap((key) => a.map((section) => section[key]))), floor, Number.MIN_VALUE));
  // A beam that only sinks or tilts has no moment but rounding.
  const noise = (1e-6 * EI(length / 2) * maxAbs(a.map(({ w }) => w))) / length ** 2;
  const moment = maxAbs(a.map((section) => section.moment));
  return {
    deflection: error(['w'], 1e-14 * length),
    moment: error(['moment'], noise),
    forces: error(['axialForce', 'shearForce'], Math.max(noise, moment) / length),
  };
}

/** The size of a beam's first solve. Refuses all input that {@link solveBeam} would. */
export function checkBeam(problem: BeamProblem): { elements: number; unknowns: number } {
  const beam = beamOf(problem);
  const { analog, size } = new BeamEquations(beam, divisionOf(beam, beam.elements ?? FIRST_ELEMENTS));
  return { elements: analog.cuts.length - 1, unknowns: size };
}

/**
 * Large deflection of a non-uniform beam on a nonlinear foundation, by the analog equation method (Tsiatas 2010).
 * Rejects with a `SolveError`, which names the load factor reached, if the beam buckles or finds no equilibrium.
 */
export async function solveBeam(problem: BeamProblem, options: RunOptions = {}): Promise<BeamSolution> {
  const [beam, report] = [beamOf(problem), reporterOf(options)];
  let wanted = beam.elements ?? FIRST_ELEMENTS;
  let division = divisionOf(beam, wanted);
  let fine = await loadBeam(beam, division, report);
  const halved = division.map((count) => Math.ceil(count / 2));
  const coarse = await loadBeam(beam, halved, report).catch((error) => {
    if (!(error instanceof SolveError)) throw error;
  });
  let error = coarse ? errorOf(fine, coarse, beam) : { deflection: 1, moment: 1, forces: 1 };
  const worst = (): number => Math.max(error.deflection, error.moment, error.forces);
  const isGood = (): boolean => Math.max(error.deflection, error.moment) <= GOOD_ERROR && worst() <= DOUBTFUL_ERROR;
  for (; beam.elements === undefined && wanted < LAST_ELEMENTS && !isGood(); wanted *= 2) {
    division = division.map((count) => 2 * count);
    const finer = await loadBeam(beam, division, report);
    [fine, error] = [finer, errorOf(finer, fine, beam)];
  }
  const { equations, unknowns, states, iterations } = fine;
  const [sections, elements] = [sectionsOf(fine), equations.analog.cuts.length - 1];
  const steepest = maxAbs(sections.map(({ slope }) => slope));
  const warnings = [];
  if (worst() > DOUBTFUL_ERROR)
    warnings.push(`On ${elements} elements the error is about ${formatNumber(100 * worst(), 2)} %. Raise "elements".`);
  if (steepest > STEEP)
    warnings.push(
      `The slope reaches ${formatNumber(steepest, 3)}, but the theory holds for moderate slopes, up to about ${STEEP}.`,
    );
  const path = states.map((state) => ({
    loadFactor: state.factor,
    probes: beam.probes.map((x) => equations.sectionAt(state.unknowns, x)),
    peakDeflection: equations.deflections(state.unknowns).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
  }));
  return {
    ...{ elements, unknowns: equations.size, iterations, sections, path, estimatedError: error, warnings },
    probes: path[path.length - 1].probes,
    reactions: beam.stations.flatMap(({ x: at, isSupport }, k) => {
      const [x, z, moment] = equations.reactionAt(unknowns, k);
      return isSupport ? [{ at, force: { x, z }, moment }] : [];
    }),
    at: (x) => equations.sectionAt(unknowns, placeOnBeam(x, beam.length, ['x'])),
  };
}
