import {
  imageCavity,
  type Measurement,
  type PlateMaterial,
  type Survey,
  simulateSurvey,
  surveySensitivity,
  voidConstants,
  voidSensitivity,
} from '@greenbound/dynamics';
import { meshSphere } from '@greenbound/geometry';
import { Complex, distance, norm, range, scale, subtract } from '@greenbound/numerics';
import { type Check, compare, inTurn, observedOrder, type VerificationCase } from '../../case.ts';
import { kelvinField } from '../../exact/kelvin.ts';

const method = 'topological-sensitivity';

/** h = μ = ρ = 1, ν = 0.25 and ξ = 0.01. */
const plate = (damping: PlateMaterial['damping'] = { lossFactor: 0.02 }) => ({
  materials: { plate: { E: 2.5, nu: 0.25, rho: 1, damping } },
  thickness: 1,
  analysis: { omega: 2 },
});

const valuesOf = (measurements: readonly Measurement[]): number[] =>
  measurements.flatMap(({ displacement }) => displacement);
const volumeOf = (radius: number): number => (4 / 3) * Math.PI * radius ** 3;

/** How far a meshed void's effect, over its volume, is from the sensitivity, as its radius halves. */
async function shrinkingVoid(damping: PlateMaterial['damping'], arcStep: number): Promise<Check[]> {
  const survey: Survey = {
    ...plate(damping),
    sources: [{ point: [-0.6, 0.1, 1], force: [0.3, 0, -1] }],
    receivers: [
      [0.7, 0.3, 1],
      [0, -0.5, 0],
    ],
  };
  const [centre, radii] = [
    [0, 0, 0.5],
    [0.1, 0.05],
  ];
  const [intact, slope] = [(await simulateSurvey(survey)).measurements, surveySensitivity(survey, centre)].map(
    valuesOf,
  );
  const gaps = await inTurn(radii, async (radius) => {
    const { measurements } = await simulateSurvey({
      ...survey,
      mesh: meshSphere({ centre, radius, arcStep, size: 1 }),
    });
    return distance(scale(subtract(valuesOf(measurements), intact), 1 / volumeOf(radius)), slope) / norm(slope);
  });
  return [compare('the gap at radius 0.05', gaps[1], 0, 0.02, 1), observedOrder('the gap', radii, gaps, 1)];
}

export const layerCases: VerificationCase[] = [
  {
    id: 'spherical-void-constants',
    method,
    kind: 'analytical',
    source: 'Martínez-Castro, Faris and Gallego, eq. (5); A − 3B = 3(1 − ν)/(4(1 + ν))',
    async run() {
      const { A, B } = voidConstants(0.25);
      const ratios = [-0.9, -0.3, 0, 0.2, 0.45, 0.5];
      return [
        compare(
          'A and B at ν = 0.25',
          [A, B],
          [
            [0.978261, 0],
            [0.176087, 0],
          ],
          1e-6,
          1,
        ),
        compare(
          'A − 3B',
          ratios.map(voidConstants).map((each) => each.A[0] - 3 * each.B[0]),
          ratios.map((nu) => (3 * (1 - nu)) / (4 * (1 + nu))),
          1e-6,
          1,
        ),
      ];
    },
  },
  {
    id: 'void-under-remote-tension',
    method,
    kind: 'analytical',
    source: 'Lamé: a void of radius a adds the radial displacement p a³/(4μr²)',
    async run() {
      const [mu, nu, p, radius, receiver] = [3, 0.3, 2, 0.1, [1, -2, 2]];
      const solid = { shearModulus: mu, pressureModulus: (2 * mu * (1 - nu)) / (1 - 2 * nu), density: 1 };
      const stateOf = (displacement: readonly number[], stress: readonly (readonly number[])[]) => ({
        displacement: displacement.map(Complex.from),
        stress: stress.map((row) => row.map(Complex.from)),
      });
      const kelvin = kelvinField(2 * mu * (1 + nu), nu, receiver, scale(receiver, 1 / 3));
      const tension = stateOf(
        [0, 0, 0],
        range(3).map((i) => range(3).map((j) => (i === j ? p : 0))),
      );
      const slope = voidSensitivity(
        solid,
        0,
        tension,
        stateOf(kelvin.displacement([0, 0, 0]), kelvin.stress([0, 0, 0])),
      );
      return [
        compare(
          'the radial displacement',
          scale(slope, volumeOf(radius)),
          [(p * radius ** 3) / (4 * mu * 9), 0],
          1e-10,
        ),
      ];
    },
  },
  {
    id: 'damped-layer-normal-force',
    method,
    kind: 'analytical',
    source: 'Hankel quadrature of the P-SV potentials of the whole layer, converged to 1e-13',
    async run() {
      const { measurements } = await simulateSurvey({
        ...plate(),
        sources: [{ point: [0, 0, 0], force: [0, 0, 1] }],
        receivers: [0.5, 1, 2].map((r) => [r, 0, 0.5]),
        components: ['x', 'z'],
      });
      const exact = [
        [0.0446448640918, -0.0078152803791, -0.1138088049204, -0.1728335817255],
        [0.0164795263309, -0.0118735545781, -0.1387662648972, 0.0497813140796],
        [-0.0032900036844, -0.0111182555514, 0.097266330026, 0.0015523296782],
      ];
      return [compare('displacements at mid-depth', valuesOf(measurements), exact, 1e-7, 1)];
    },
  },
  {
    id: 'meshed-void-in-layer',
    method,
    kind: 'analytical',
    full: true,
    source: 'The sensitivity is the limit of a meshed void’s effect over its volume',
    run: () => shrinkingVoid({ lossFactor: 0.02 }, 30),
  },
  {
    id: 'meshed-void-unequal-damping',
    method,
    kind: 'analytical',
    source: 'The same limit, where unequal damping of the two moduli makes Poisson’s ratio complex',
    run: () => shrinkingVoid({ lossFactor: 0.02, pressureLossFactor: 0.6 }, 45),
  },
  {
    id: 'hidden-cavity-found',
    method,
    kind: 'manufactured',
    full: true,
    source: 'Normal displacements on one face, from boundary elements on a known cavity, at three frequencies',
    async run() {
      const [centre, radius] = [[0.2, -0.1, 0.4], 0.06];
      const ring = (count: number, turn: number) =>
        range(count).map((k) => [...Complex.polar(1, (2 * Math.PI * k) / count + turn), 1]);
      const survey = {
        ...plate(),
        analysis: { omega: [2, 4, 6] },
        sources: ring(4, 0).map((point) => ({ point, force: [0, 0, -1] })),
        receivers: ring(8, 0.4),
      };
      const { measurements } = await simulateSurvey({
        ...survey,
        components: ['z'],
        mesh: meshSphere({ centre, radius, arcStep: 45, size: 1 }),
      });
      const { best, lowest } = await imageCavity({
        ...survey,
        measurements,
        grid: { min: [-0.6, -0.6, 0.2], max: [0.6, 0.6, 0.8], points: [13, 13, 7] },
      });
      return [
        compare('the best point', best.point, centre, 1e-9, 1),
        compare('its radius', best.radius, radius, 0.03),
        compare('the part of the misfit explained', best.explained, 1, 0.01),
        compare('x and y of the lowest sensitivity', lowest.point.slice(0, 2), centre.slice(0, 2), 0.11, 1),
      ];
    },
  },
];
