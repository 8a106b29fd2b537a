import { type BucklingProblem, solveBuckling } from '@greenbound/structures';
import { type Check, compare, inTurn, type VerificationCase } from '../../case.ts';
import { march } from './shooting.ts';

const method = 'plate-buckling';
const RITZ = 'A Ritz series of 40 Legendre polynomials along the taper; for a uniform plate, the closed form';
const RATIOS = [1, 1.125, 1.25, 1.5, 1.75, 2];

/** N b² / π² D, by the ratio of the thicknesses at the ends. D is that of their arithmetic or geometric mean. */
const TAPERS = [
  { law: 'linear', length: 1, loads: [4, 3.96625, 3.88194, 3.6378, 3.36447, 3.10033] },
  { law: 'linear', length: 1.5, loads: [4.34028, 4.14621, 3.86116, 3.33864, 2.90822, 2.55734] },
  { law: 'exponential', length: 1, loads: [4, 3.9718, 3.9015, 3.6999, 3.4765, 3.2616] },
];

/** A material that gives D = h³. */
const unitRigidity = (nu: number) => ({ E: 12 * (1 - nu * nu), nu, modes: 1 });

const lowestLoad = async (problem: BucklingProblem): Promise<number> =>
  (await solveBuckling(problem)).modes[0].loadFactor;

const rectangle = (length: number): number[][] => [
  [0, 0],
  [length, 0],
  [length, 1],
  [0, 1],
];

function taperChecks(
  route: BucklingProblem['method'],
  entries: readonly number[][],
  tolerance: number,
): Promise<Check[]> {
  return inTurn(entries, async ([taper, column]) => {
    const [{ law, length, loads }, ratio] = [TAPERS[taper], RATIOS[column]];
    const load = await lowestLoad({
      ...unitRigidity(1 / 3),
      outline: rectangle(length),
      thickness: (x) =>
        law === 'linear' ? (2 + (2 * (ratio - 1) * x) / length) / (1 + ratio) : ratio ** (x / length - 0.5),
      conditions: [{ at: 'outer', support: 'simple' }],
      membraneForces: { xx: -(Math.PI ** 2) },
      method: route,
    });
    return compare(`load by ${route}, a/b = ${length}, ${law} taper of ${ratio}`, load, loads[column], tolerance);
  });
}

const ALL_TAPERS = TAPERS.flatMap((_, taper) => RATIOS.map((_, column) => [taper, column])).filter(
  ([taper, column]) => taper < 2 || column > 0,
);

const [BORE, NU] = [0.3, 0.3];

/**
 * The axisymmetric buckling load of a ring with a free bore, compressed at r = 1, where it is held by a spring on the
 * slope. The radial displacement and the slope obey one kind of equation, for v and F = r k (v′ + ν v / r).
 */
function ringByShooting(thickness: (r: number) => number, spring: number): number {
  const rates = (k: number, r: number, v: number, force: number): number[] => {
    const slope = force / (r * k) - (NU * v) / r;
    return [slope, k * (v / r + NU * slope)];
  };
  const shoot = (load: number): number[] =>
    march(
      (r, [u, tension, slope, moment]) => {
        const [turn, bend] = rates(thickness(r) ** 3, r, slope, moment);
        return [...rates(thickness(r), r, u, tension), turn, bend - load * tension * slope];
      },
      [1, 0, 1, 0],
      BORE,
      1,
    );
  const scale = shoot(0)[1];
  const misfit = (load: number): number => {
    const [, , slope, moment] = shoot(load / scale);
    return slope + moment / spring;
  };
  let load = 0;
  for (let step = 1; step > 1e-9; step /= 2) while (misfit(load + step) > 0) load += step;
  return load;
}

async function ringCheck(name: string, thickness: number | ((r: number) => number), spring: number): Promise<Check> {
  const profile = typeof thickness === 'number' ? () => thickness : thickness;
  const load = await lowestLoad({
    ...unitRigidity(NU),
    outline: { radius: 1 },
    holes: [{ radius: BORE }],
    thickness: typeof thickness === 'number' ? thickness : (x, y) => thickness(Math.hypot(x, y)),
    conditions: [
      {
        at: 'outer',
        compression: 1,
        ...(spring < Infinity ? { support: 'simple', spring: { slope: spring } } : { support: 'clamped' }),
      },
    ],
  });
  return compare(`load of a ${name}`, load, ringByShooting(profile, spring), 3e-3);
}

export const bucklingCases: VerificationCase[] = [
  {
    id: 'buckling-taper',
    method,
    kind: 'analytical',
    source: RITZ,
    run: async () => [
      ...(await taperChecks('galerkin', [[0, 0]], 1e-3)),
      ...(await taperChecks('collocation', [[1, 5]], 1e-2)),
    ],
  },
  {
    id: 'buckling-all-tapers',
    method,
    kind: 'analytical',
    source: RITZ,
    full: true,
    run: () => taperChecks('galerkin', ALL_TAPERS, 1e-3),
  },
  {
    id: 'buckling-all-tapers-collocated',
    method,
    kind: 'analytical',
    source: RITZ,
    full: true,
    run: () => taperChecks('collocation', ALL_TAPERS, 1e-2),
  },
  {
    id: 'buckling-tapered-ring',
    method,
    kind: 'analytical',
    source: 'Runge–Kutta shooting on the radial equations of the membrane and of the plate',
    run: async () => [await ringCheck('tapered ring on a spring', (r) => 0.6 + 0.4 * r, 2)],
  },
  {
    id: 'buckling-uniform-ring',
    method,
    kind: 'analytical',
    source: 'Runge–Kutta shooting on the radial equations; the membrane forces come from the plane engine',
    full: true,
    run: async () => [await ringCheck('clamped ring', 0.9, Infinity)],
  },
  {
    id: 'buckling-edges-and-corners',
    method,
    kind: 'analytical',
    source: 'Lévy solutions for squares; a simply supported polygon buckles at the first eigenvalue of a membrane',
    full: true,
    run() {
      const ends = { at: [{ x: 0 }, { x: 1 }], support: 'simple' } as const;
      const polygon = (sides: number): number[][] =>
        Array.from({ length: sides }, (_, k) => [
          Math.cos((2 * Math.PI * k) / sides),
          Math.sin((2 * Math.PI * k) / sides),
        ]);
      const [along, all] = [{ xx: -(Math.PI ** 2) }, { xx: -1, yy: -1 }];
      const simple = [{ at: 'outer', support: 'simple' }] as const;
      const plates: [string, number, number[][], BucklingProblem['conditions'], BucklingProblem['membraneForces']][] = [
        ['square with one free side', 1.4016, rectangle(1), [ends, { at: { y: 0 }, support: 'simple' }], along],
        [
          'square with clamped sides',
          7.6913,
          rectangle(1),
          [ends, { at: [{ y: 0 }, { y: 1 }], support: 'clamped' }],
          along,
        ],
        ['triangle', (16 * Math.PI ** 2) / 9, polygon(3), simple, all],
        ['hexagon', 7.15534, polygon(6), simple, all],
      ];
      return inTurn(plates, async ([name, exact, outline, conditions, membraneForces]) =>
        compare(
          `load of a ${name}`,
          await lowestLoad({ ...unitRigidity(NU), thickness: 1, outline, conditions, membraneForces }),
          exact,
          3e-3,
        ),
      );
    },
  },
];
