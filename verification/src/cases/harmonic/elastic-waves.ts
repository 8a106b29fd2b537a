import { lagrangeBasis, type Mesh, panelsOf, samplePanel, shapeValues } from '@greenbound/geometry';
import { Complex, distance, norm, range } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { type Check, compare, inTurn, observedOrder, type VerificationCase } from '../../case.ts';
import { holeScattering, pulsatingCavity, scalarScattering, sumOf } from '../../exact/scattering.ts';
import { arc, polar, sphere } from '../../shapes.ts';
import { compass, method, solveOne, valuesOf } from './shared.ts';

const { scale } = Complex;
/** μ = 1, and P waves travel at √3. */
const rock = { E: 2.5, nu: 0.25, rho: 1 };
const regions = [{ material: 'rock', exterior: true }];

/** The L² error over the wall of a displacement that should be `radial`, as a part of that. */
function meanSquareError(mesh: Mesh, displacement: readonly Complex[], radial: Complex): number {
  let [square, area] = [0, 0];
  for (const [index, panel] of panelsOf(mesh).entries()) {
    const { type, nodes } = mesh.elements[index];
    for (const { at, point, weight } of samplePanel(panel, 8)) {
      const shapes = shapeValues(lagrangeBasis(type), at);
      const found = range(3).map((k) => sumOf(nodes.map((node, j) => scale(displacement[3 * node + k], shapes[j]))));
      const exact = point.map((x) => scale(radial, x / norm(point)));
      square += weight * distance(found.flat(), exact.flat()) ** 2;
      area += weight;
    }
  }
  return Math.sqrt(square / area) / Complex.abs(radial);
}

/**
 * An octant of a spherical cavity under a unit pressure. Between its nodes the mesh strays from the sphere by up to
 * 0.012/count³, and the wall's error is about twice that: 2e-4 takes a count of 5, or 6 with short waves.
 */
async function pulsate(
  omega: number,
  count: number,
  { nu = 0.25, lossFactor = 0 } = {},
): Promise<{ error: number; checks(label: string, tolerance: number): Check[] }> {
  const radii = [1.02, 2];
  const found = await solveOne(omega, {
    mesh: sphere('wall', 1, count, 'quad9', true),
    symmetry: ['x', 'y', 'z'],
    materials: { rock: { E: 2 + 2 * nu, nu, rho: 1, damping: { lossFactor } } },
    regions,
    conditions: [{ at: 'wall', pressure: 1 }],
    probes: radii.map((r) => [r, 0, 0]),
    farField: [[1, -2, 3]],
  });
  const kappa = Complex.divide([0, omega], Complex.sqrt(scale([1, lossFactor], (2 - 2 * nu) / (1 - 2 * nu))));
  const exact = pulsatingCavity([1, lossFactor], nu, kappa);
  const wall = [
    valuesOf(found.surface, 'displacement'),
    found.nodes.map((node) => node.map((x) => scale(exact.displacement(1), x))),
  ] as const;
  return {
    error: meanSquareError(found.mesh, wall[0], exact.displacement(1)),
    checks: (label, tolerance) => [
      compare(`${label}: displacement of the wall`, ...wall, tolerance),
      compare(
        `${label}: radial stress`,
        found.probes.map(({ stress = [] }) => stress[0]),
        radii.map(exact.radialStress),
        10 * tolerance,
      ),
      compare(
        `${label}: far field`,
        [valuesOf(found.farField, 'P'), valuesOf(found.farField, 'S')],
        [exact.far, 0, 0, 0, 0, 0, 0],
        tolerance,
      ),
    ],
  };
}

/** Radial and tangential parts, as x and y. */
const cartesian = ([radial, tangential]: Complex[], angle: number): Complex[] =>
  [0, 1].map((k) => sumOf([scale(radial, polar(1, angle)[k]), scale(tangential, polar(1, angle + Math.PI / 2)[k])]));

export const elasticWaveCases: VerificationCase[] = [
  {
    id: 'pulsating-cavity',
    method,
    kind: 'analytical',
    source: 'The spherical P wave from a cavity, with damping',
    run: async () => (await pulsate(2, 5, { lossFactor: 0.2 })).checks('damped', 2e-4),
  },
  {
    id: 'pulsating-cavity-near-singular',
    method,
    kind: 'analytical',
    source: 'The spherical P wave from a cavity, nearly incompressible, and at a resonance of the clamped filling',
    full: true,
    run: async () => [
      ...(await pulsate(2.7, 5, { nu: 0.4999 })).checks('ν = 0.4999', 2e-4),
      ...(await pulsate(4.493409457909064 * Math.sqrt(3), 6)).checks('fictitious frequency', 2e-4),
    ],
  },
  {
    id: 'pulsating-cavity-refined',
    method,
    kind: 'analytical',
    source: 'The spherical P wave from a cavity, on finer meshes and at a vanishing frequency',
    full: true,
    async run() {
      const counts = [3, 5, 8];
      const series = await inTurn(counts, (count) => pulsate(2, count));
      return [
        ...series[2].checks('ω = 2', 1e-4),
        ...(await pulsate(1e-9, 6)).checks('ω = 1e-9', 2e-4),
        observedOrder(
          'the displacement, in the mean square',
          counts.map((count) => 1 / count),
          series.map(({ error }) => error),
          3,
        ),
      ];
    },
  },
  {
    id: 'waves-on-a-tunnel',
    method,
    kind: 'analytical',
    source: 'Series for P and S waves on a circular hole (Pao and Mow 1973), at a resonance of the clamped filling',
    async run() {
      const [omega, farField] = [3.831705970207512, compass(7, 2)];
      const checks = await inTurn(['P', 'S'] as const, async (wave) => {
        const found = await solveOne(omega, {
          mesh: arc('wall', 1, 0, 2 * Math.PI, 80),
          plane: 'strain',
          materials: { rock },
          regions,
          incident: [{ wave, direction: [1, 0] }],
          farField,
        });
        const exact = holeScattering(wave, omega / Math.sqrt(3), omega);
        const [around, far] = [found.nodes, farField].map((points) => points.map(([x, y]) => Math.atan2(y, x)));
        return [
          compare(
            `${wave}: displacement of the wall`,
            valuesOf(found.surface, 'displacement'),
            around.map((angle) => cartesian(exact.wall(angle), angle)),
            2e-4,
          ),
          compare(
            `${wave}: far P wave`,
            valuesOf(found.farField, 'P'),
            far.map((angle) => exact.far(angle)[0]),
            2e-4,
          ),
          compare(
            `${wave}: far S wave`,
            valuesOf(found.farField, 'S'),
            far.map((angle) => cartesian([[0, 0], exact.far(angle)[1]], angle)),
            2e-4,
          ),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'antiplane-wave-on-an-inclusion',
    method,
    kind: 'analytical',
    source: 'Series for an SH wave on a soft circular inclusion',
    async run() {
      const [omega, farField] = [2.404825557695773, compass(5, 2)];
      const found = await solveOne(omega, {
        mesh: arc('wall', 1, 0, Math.PI, 32),
        symmetry: ['y'],
        plane: 'antiplane',
        materials: { rock, clay: { E: 0.7, nu: 0.4, rho: 0.5625 } },
        regions: [
          { material: 'clay', boundary: 'wall' },
          { ...regions[0], boundary: 'wall' },
        ],
        incident: [{ direction: [1, 0] }],
        farField,
      });
      const exact = scalarScattering(omega, 2, { wavenumber: 1.5 * omega, contrast: 0.25 });
      return [
        compare(
          'displacement of the interface',
          valuesOf(found.surface, 'displacement'),
          found.nodes.map(exact.at),
          1e-4,
        ),
        compare('far field', valuesOf(found.farField, 'S'), farField.map(exact.far), 1e-4),
      ];
    },
  },
  {
    id: 'optical-theorem',
    method,
    kind: 'property',
    source: 'A cavity scatters the power that it takes from the forward wave (Gubernatis, Domany and Krumhansl 1977)',
    async run() {
      const [omega, forward, polarization] = [1.5, [0.6, 0, 0.8], [0, 1, 0]];
      const { points, weights } = gaussLegendre(8);
      const directions = [...points].flatMap((z) =>
        range(12).map((k) => polar(Math.sqrt(1 - z * z), (k * Math.PI) / 6, z)),
      );
      const checks = await inTurn(['P', 'S'] as const, async (wave) => {
        const { farField = [] } = await solveOne(omega, {
          mesh: sphere('wall', 1, 3, 'quad9'),
          materials: { rock },
          regions,
          incident: [{ wave, direction: forward, ...(wave === 'S' && { polarization }) }],
          farField: [...directions, forward],
        });
        const [speed, ahead] = [
          wave === 'P' ? Math.sqrt(3) : 1,
          valuesOf(farField.slice(-1), wave)[wave === 'P' ? 0 : 1],
        ];
        const power = directions.reduce((sum, _, q) => {
          const [P, S] = (['P', 'S'] as const).map((key) => norm(valuesOf([farField[q]], key).flat()) ** 2);
          return sum + (weights[Math.floor(q / 12)] * Math.PI * (Math.sqrt(3) * P + S)) / (6 * speed);
        }, 0);
        return compare(`${wave}: cross-section`, power, (-4 * Math.PI * speed * ahead[1]) / omega, 2e-3);
      });
      return checks;
    },
  },
];
