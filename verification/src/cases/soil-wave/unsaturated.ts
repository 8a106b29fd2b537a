import {
  type DynamicCondition,
  type DynamicMaterial,
  type DynamicProblem,
  prepareDynamics,
  responseAt,
  type WaveQuantities,
} from '@greenbound/dynamics';
import { evaluateAt, unsaturatedSoil, unsaturatedWaves } from '@greenbound/fundamental-solutions';
import { meshBox, meshOutline, type Point } from '@greenbound/geometry';
import { Complex, hankel2, range } from '@greenbound/numerics';
import { type Check, compare, inTurn, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import {
  adjointResidual,
  FLUIDS,
  fluxesOf,
  LAMBDA,
  MU,
  POROSITY,
  planeWave,
  RHO,
  S,
  SLOPE,
  SQUARES,
} from './unsaturated-exact.ts';

const method = 'unsaturated-waves';
const physics = 'unsaturated-waves';

const SOIL = { lambda: LAMBDA, mu: MU, density: RHO, porosity: POROSITY, retentionSlope: SLOPE, fluids: FLUIDS };
const [water, gas] = FLUIDS.map(({ density, bulkModulus, mobility }) => ({ rho: density, bulkModulus, mobility }));
const MATERIAL: DynamicMaterial = {
  E: 2.5,
  nu: 0.25,
  rho: RHO,
  porosity: POROSITY,
  saturation: 0.7,
  retentionSlope: SLOPE,
  suctionShare: 0.6,
  water,
  gas,
};

/** A silt in SI units. */
const silt = (mobility: number, lossFactor: number): DynamicMaterial => ({
  ...{ E: 50e6, nu: 0.3, rho: 1900, damping: { lossFactor } },
  ...{ porosity: 0.4, saturation: 0.8, retentionSlope: -2e-6, suctionShare: 0.7 },
  water: { rho: 1000, bulkModulus: 2.2e9, mobility },
  gas: { rho: 1.2, bulkModulus: 1e5, mobility: 10 * mobility },
});

const probesAt = async (problem: Omit<DynamicProblem, 'physics'>, s: Complex): Promise<Required<WaveQuantities>[]> =>
  (await responseAt(prepareDynamics({ physics, ...problem }), s)).probes as Required<WaveQuantities>[];

const fieldOf = ({ displacement, waterPressure, gasPressure }: Required<WaveQuantities>): Complex[] => [
  ...displacement,
  waterPressure,
  gasPressure,
];

const DIRECTION = [0.8, 0.6];
const INNER = [
  [0.5, 0.5],
  [0.2, 0.7],
  [0.9, 0.15],
  [0.4, 0.01],
];
const square = (count: number) => meshBox({ max: [1, 1], size: 1 / count });

function held(at: string[], wave: (point: Point) => Complex[]): DynamicCondition {
  const [x, y, waterPressure, gasPressure] = range(4).map((j) => (point: Point) => wave(point)[j]);
  return { at, displacement: { x, y }, waterPressure, gasPressure };
}

/** The faces x = 1 and y = 1 carry the wave's traction and inflows, and the others its field. */
function mixed(wave: (point: Point) => Complex[]): DynamicCondition[] {
  const loaded = range(2).map((k): DynamicCondition => {
    const [x, y] = range(2).map((j) => (point: Point) => fluxesOf(wave, point).stress[j === k ? k : 2]);
    const [waterInflow, gasInflow] = range(2).map(
      (a) => (point: Point) => Complex.scale(fluxesOf(wave, point).flows[a][k], -1),
    );
    return { at: `${'xy'[k]}max`, traction: { x, y }, waterInflow, gasInflow };
  });
  return [held(['xmin', 'ymin'], wave), ...loaded];
}

const tunnel = (material: DynamicMaterial): Pick<DynamicProblem, 'mesh' | 'materials' | 'regions'> => ({
  mesh: meshOutline({ path: { radius: 1, name: 'wall' }, arcStep: 10, size: 1 }),
  materials: { silt: material },
  regions: [{ material: 'silt', exterior: true }],
});

/** By mobility: u_r, σ_θθ and the two radial flows on the wall; then u_r and the two pressures at r = 2. */
const DRAINED_TUNNEL = new Map([
  [
    1e-9,
    [
      [2.2091694e-4, -2.0841435e-4],
      [8310.6324, -10965.806],
      [2.4832759e-5, -3.5881641e-5],
      [5.4709991e-5, -8.2342613e-5],
      [7.7152609e-5, -1.6466407e-4],
      [128.73331, 132.53833],
      [71.519298, 73.63692],
    ],
  ],
  [
    1e-13,
    [
      [2.2092608e-4, -2.0843592e-4],
      [8311.1825, -10966.971],
      [2.2806905e-7, -3.3827792e-7],
      [5.5549581e-7, -8.2375665e-7],
      [7.7170711e-5, -1.6467487e-4],
      [128.72568, 132.57012],
      [71.516867, 73.652743],
    ],
  ],
]);

export const unsaturatedCases: VerificationCase[] = [
  {
    id: 'unsaturated-wavenumbers',
    method,
    kind: 'analytical',
    source: 'The roots of the plane-wave determinant',
    async run() {
      const { shear, compressional } = unsaturatedWaves(SOIL, S);
      return [
        compare(
          'κ²',
          [shear, ...compressional.map(({ kappa }) => kappa)].map((kappa) => Complex.multiply(kappa, kappa)),
          SQUARES,
          1e-8,
          1,
        ),
      ];
    },
  },
  {
    id: 'unsaturated-adjoint-equations',
    method,
    kind: 'property',
    source: 'The adjoint differential equations, by finite differences',
    async run() {
      const kernel = unsaturatedSoil(SOIL, S);
      return range(4).map((row) => {
        const field = (point: Point): Complex[] => {
          const values = evaluateAt(kernel, kernel.field, [0.1, -0.2], point).single[row];
          return range(4).map((j) => [values[2 * j], values[2 * j + 1]]);
        };
        const residuals = [
          [0.4, 0.1],
          [-0.7, 0.5],
          [1.3, -2.1],
        ].map((point) => adjointResidual(field, point));
        return compare(`the residual of kernel ${row + 1}`, residuals, [0, 0, 0], 1e-6, 1);
      });
    },
  },
  ...[false, true].map(
    (full): VerificationCase => ({
      id: full ? 'unsaturated-plane-waves' : 'unsaturated-plane-waves-coarse',
      method,
      kind: 'manufactured',
      full,
      source: 'Each of the four plane waves, prescribed on the unit square',
      run: () =>
        inTurn(range(4), async (index) => {
          const wave = planeWave(index, DIRECTION);
          const conditions = [held(['xmin', 'xmax', 'ymin', 'ymax'], wave)];
          const probes = await probesAt(
            { mesh: square(full ? 32 : 4), materials: { soil: MATERIAL }, conditions, probes: INNER },
            S,
          );
          return compare(`inner values of wave ${index + 1}`, probes.map(fieldOf), INNER.map(wave), full ? 1e-4 : 1e-2);
        }),
    }),
  ),
  {
    id: 'unsaturated-mixed-conditions',
    method,
    kind: 'manufactured',
    source: 'The sum of the four plane waves, with tractions and inflows on two sides',
    async run() {
      const waves = range(4).map((index) => planeWave(index, [...Complex.polar(1, index + 0.3)]));
      const wave = (point: Point): Complex[] =>
        range(4).map((j) => waves.map((each) => each(point)[j]).reduce(Complex.add));
      const [counts, points] = [
        [3, 6, 12],
        [...INNER, [1, 0.4], [0.3, 0]],
      ];
      const runs = await inTurn(counts, (count) =>
        probesAt({ mesh: square(count), materials: { soil: MATERIAL }, conditions: mixed(wave), probes: points }, S),
      );
      const exact = points.map((point) => fluxesOf(wave, point));
      const errors = runs.map((probes) => relativeError(probes.slice(0, 3).map(fieldOf), INNER.slice(0, 3).map(wave)));
      return [
        observedOrder(
          'the inner field',
          counts.map((count) => 1 / count),
          errors,
          3,
          0.2,
        ),
        compare('the field', runs[2].map(fieldOf), points.map(wave), 1e-3),
        compare(
          'the stress',
          runs[2].map(({ stress }) => stress),
          exact.map(({ stress }) => stress),
          5e-3,
        ),
        compare(
          'the flows',
          runs[2].map(({ waterFlow, gasFlow }) => [waterFlow, gasFlow]),
          exact.map(({ flows }) => flows),
          5e-3,
        ),
      ];
    },
  },
  {
    id: 'drained-tunnel-in-silt-and-clay',
    method,
    kind: 'analytical',
    source: 'Three cylindrical waves, in 40 digits. The drained skin is 2 % of the radius in silt, and 0.02 % in clay',
    async run() {
      const checks = await inTurn([...DRAINED_TUNNEL], async ([mobility, exact]): Promise<Check[]> => {
        const conditions = [{ at: 'wall', pressure: 1e4, waterPressure: 0, gasPressure: 0 }];
        const [wall, beyond] = await probesAt(
          {
            ...tunnel(silt(mobility, 0.04)),
            conditions,
            probes: [
              [1, 0],
              [2, 0],
            ],
          },
          [0, 100],
        );
        const found = {
          u: wall.displacement[0],
          'hoop stress': wall.stress[1],
          'water flow': wall.waterFlow[0],
          'gas flow': wall.gasFlow[0],
          'u beyond': beyond.displacement[0],
          'p_w beyond': beyond.waterPressure,
          'p_g beyond': beyond.gasPressure,
        };
        return Object.entries(found).map(([name, value], k) =>
          compare(`${name}, mobility ${mobility}`, value, exact[k], 2e-3),
        );
      });
      return checks.flat();
    },
  },
  {
    id: 'unsaturated-fictitious-frequency',
    method,
    kind: 'analytical',
    source: 'A twisted tunnel, u_θ = τ H₁(ka)/(μk H₂(ka)), at the first zero of J₁(ka)',
    async run() {
      const [mu, k] = [50e6 / 2.6, 3.8317059702];
      const conditions: DynamicCondition[] = [{ at: 'wall', traction: { x: ([, y]) => -y, y: ([x]) => x } }];
      const [wall] = await probesAt({ ...tunnel(silt(1e-9, 0)), conditions, probes: [[1, 0]] }, [
        0,
        k * Math.sqrt(mu / 1900),
      ]);
      const [, first, second] = hankel2(2, k);
      return [compare('u_θ', wall.displacement[1], Complex.scale(Complex.divide(first, second), 1 / (mu * k)), 1e-3)];
    },
  },
  {
    id: 'unsaturated-transparent-inclusion',
    method,
    kind: 'manufactured',
    source: 'A plane wave passes unchanged through a bonded inclusion of the same soil',
    async run() {
      const points = [
        [0.2, -0.3],
        [1.5, 0.5],
      ];
      const body = { mesh: tunnel(MATERIAL).mesh, materials: { soil: MATERIAL }, probes: points };
      const regions = [true, false].map((exterior) => ({ material: 'soil', boundary: 'wall', exterior }));
      const probes = await probesAt(
        { ...body, regions, incident: (['S', 'P'] as const).map((wave) => ({ wave, direction: DIRECTION })) },
        S,
      );
      const [shear, pressure] = [0, 1].map((index) => planeWave(index, DIRECTION));
      return [
        compare(
          'the field',
          probes.map(fieldOf),
          points.map((point) => shear(point).map((value, j) => Complex.add(value, pressure(point)[j]))),
          1e-3,
        ),
      ];
    },
  },
];
