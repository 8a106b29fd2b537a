import {
  type CircularInclusion,
  type InclusionProblem,
  type InclusionSolution,
  solveInclusions,
} from '@greenbound/composites';
import { Complex, range } from '@greenbound/numerics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { withShear } from './shared.ts';

const METHOD = 'imperfect-inclusions';
const SERIES = 'Kolosov–Muskhelishvili series fitted by least squares to the interface conditions';

const FIRST = { centre: [0.2, 0.1], radius: 1, material: 'stiff', compliance: { normal: 0.3, shear: 1.1 } };
const SECOND = { centre: [2.3, 1.4], radius: 0.7, material: 'soft', compliance: { normal: 0.5, shear: 0.1 } };

/** Two unlike inclusions off the axes, with unequal springs. */
export const PAIR: InclusionProblem = {
  plane: 'strain',
  materials: {
    matrix: withShear(0.5, 0.25),
    stiff: withShear(2, 0.3),
    soft: withShear(0.2, 0.2),
    firm: withShear(1, 0.2),
  },
  matrix: 'matrix',
  remoteStress: { xx: 1, yy: -0.4, xy: 0.3 },
  inclusions: [FIRST, SECOND],
  probes: [
    [1.5, -1.2],
    [0.5, -0.3],
  ],
};

/** The stress at its probes: in the matrix, and in the first inclusion. */
export const PAIR_STRESSES = [
  [0.98624980912, -0.36193932614, 0.3363167245],
  [1.1284423192, -0.69995798627, 0.3296789694],
];

const LOW = [-3, -2, 0, 1, 2, 3];
const PAIR_HARMONICS = [
  [
    [0.024049773486, -0.034541372654],
    [0.74653858906, 0.27354248621],
    [0.2812425664, 0],
    [-0.00704022229, 0.019166112354],
    [0.25429788378, -0.082684170474],
    [0.012106542895, 0.016318569248],
  ],
  [
    [0.0066174810811, -0.0075366182686],
    [0.42689753822, 0.19589189954],
    [0.14573061911, 0],
    [-0.00065818122697, 0.0018137817886],
    [-0.047104887986, 0.020772858556],
    [-0.00075142785725, -0.00079925587226],
  ],
];

/** The coefficients Bₘ of σn + iσs on a rim. */
function harmonicsOf({ onRim, inclusions }: InclusionSolution, k: number, orders: readonly number[]): Complex[] {
  const count = 2 * inclusions[k].terms + 20;
  const rim = range(count).map((q) => onRim(k, (2 * Math.PI * q) / count));
  return orders.map((m) =>
    rim
      .map(({ normal, shear }, q) =>
        Complex.multiply([normal, shear], Complex.polar(1 / count, (-2 * Math.PI * m * q) / count)),
      )
      .reduce(Complex.add),
  );
}

const TIGHT = { tolerance: 1e-12 };

export const imperfectInclusionCases: VerificationCase[] = [
  {
    id: 'inclusions/artificial',
    method: METHOD,
    kind: 'analytical',
    source: 'Mogilevskaya and Crouch (2002), section 8.1: the field of one inclusion, on a circle of matrix beside it',
    async run() {
      const settings = [8, 4, 3.1].flatMap((apart) => [0, 1, 10].map((normal) => ({ apart, normal })));
      const orders = [0, 1, 2, -2, -3, -4, -5];
      const pairs = await inTurn(settings, async ({ apart, normal }) => {
        const inclusions = [
          { centre: [0, 0], radius: 2, material: 'firm', compliance: { normal, shear: 0.7 } },
          { centre: [apart, 0], radius: 1, material: 'matrix' },
        ];
        const solution = await solveInclusions({ ...PAIR, remoteStress: { xx: 1, yy: 1 }, inclusions, solver: TIGHT });
        const b = 1.5 / (1.3 + normal / 2);
        const exact = orders.map((m) => [m >= 0 ? +(m === 0) : 4 * (b - 1) * (-m - 1) * (-apart) ** m, 0]);
        return {
          computed: [...harmonicsOf(solution, 0, [0]), ...harmonicsOf(solution, 1, orders)],
          exact: [[b, 0], ...exact],
        };
      });
      return [
        compare(
          'harmonics of the traction',
          pairs.map(({ computed }) => computed),
          pairs.map(({ exact }) => exact),
          1e-11,
          1,
        ),
      ];
    },
  },
  {
    id: 'inclusions/one-with-springs',
    method: METHOD,
    kind: 'analytical',
    source: SERIES,
    async run() {
      const solution = await solveInclusions({ ...PAIR, inclusions: [FIRST] });
      const exact = [
        [0, 0],
        [0.74605954466, 0.31973980485],
        [0.32142857143, 0],
        [0, 0],
        [0.25218914186, -0.1080810608],
        [0, 0],
      ];
      const stresses = [
        [0.95108591168, -0.37444662748, 0.309617499],
        [1.106397298, -0.6379109332, 0.37378033525],
      ];
      return [
        compare('harmonics of the traction', harmonicsOf(solution, 0, LOW), exact, 1e-9, 1),
        compare(
          'stress',
          solution.probes.map(({ stress }) => stress),
          stresses,
          1e-9,
          1,
        ),
      ];
    },
  },
  {
    id: 'inclusions/two-with-springs',
    method: METHOD,
    kind: 'analytical',
    source: SERIES,
    async run() {
      const exact = await inTurn(['gauss-seidel', 'auto'] as const, async (method) => {
        const solution = await solveInclusions({ ...PAIR, terms: 20, solver: { method, ...TIGHT } });
        return [
          compare(
            `harmonics of the traction (${method})`,
            [0, 1].map((k) => harmonicsOf(solution, k, LOW)),
            PAIR_HARMONICS,
            1e-9,
            1,
          ),
          compare(
            `stress (${method})`,
            solution.probes.map(({ stress }) => stress),
            PAIR_STRESSES,
            1e-9,
            1,
          ),
        ];
      });
      const chosen = await inTurn([1e-3, 1e-6, 1e-9], async (tolerance) => {
        const solution = await solveInclusions({ ...PAIR, solver: { tolerance } });
        return compare(
          `harmonics, with terms for ${tolerance}`,
          [0, 1].map((k) => harmonicsOf(solution, k, LOW)),
          PAIR_HARMONICS,
          tolerance,
          1,
        );
      });
      // Twice the errors of an independent solution of the same truncated equations.
      const few = await inTurn(
        [
          [4, 8e-5],
          [8, 4e-7],
          [12, 1.2e-9],
        ],
        async ([terms, tolerance]) => {
          const solution = await solveInclusions({ ...PAIR, terms, solver: TIGHT });
          return compare(
            `first rim with ${terms} terms`,
            harmonicsOf(solution, 0, LOW),
            PAIR_HARMONICS[0],
            tolerance,
            1,
          );
        },
      );
      return [...exact.flat(), ...chosen, ...few];
    },
  },
  {
    id: 'inclusions/five-by-five',
    method: METHOD,
    kind: 'analytical',
    source:
      'The corrected equations of Mogilevskaya and Crouch (2002), section 8.2, solved independently with 28 terms',
    async run() {
      const table = [
        [0, 1.730438, -0.32052, -0.589966],
        [0.1, 1.849475, -0.43955, -0.486952],
        [1, 2.144021, -0.734857, -0.179003],
      ];
      return inTurn(table, async ([slip, ...exact]) => {
        const { onRim } = await solveInclusions({
          plane: 'strain',
          materials: { matrix: withShear(0.7, 0.33), fibre: withShear(5.5, 0.25) },
          matrix: 'matrix',
          remoteStress: { xx: 1 },
          packing: {
            type: 'square',
            count: 25,
            radius: 1,
            fraction: 0.5,
            material: 'fibre',
            compliance: { shear: slip / 0.7 },
          },
          terms: 20,
        });
        const computed = [onRim(12, 0).normal, onRim(12, Math.PI / 2).normal, onRim(12, Math.PI / 4).shear];
        return compare(`tractions on the middle rim, slip ${slip}`, computed, exact, 2e-5, 1);
      });
    },
  },
  {
    id: 'inclusions/interface-conditions',
    method: METHOD,
    kind: 'property',
    source: 'Across each interface the traction is continuous, and the jump is the compliance times it',
    async run() {
      const [normal, shear] = [0.4, 0.9];
      const packing = {
        type: 'random',
        count: 60,
        radius: 1,
        fraction: 0.45,
        material: 'stiff',
        compliance: { normal, shear },
      } as const;
      const { at, inclusions } = await solveInclusions({
        ...PAIR,
        inclusions: undefined,
        probes: [],
        packing,
        solver: { tolerance: 1e-7 },
      });
      const sides = inclusions.map(({ centre }: CircularInclusion, k) => {
        const [c, s] = [Math.cos(k), Math.sin(k)];
        return [1, 1 - 1e-9].map((radius) => {
          const {
            displacement: [x, y],
            stress: [xx, yy, xy],
          } = at([centre[0] + radius * c, centre[1] + radius * s]) ?? { displacement: [], stress: [] };
          return {
            moved: [x * c + y * s, y * c - x * s],
            traction: [xx * c * c + yy * s * s + 2 * xy * c * s, (yy - xx) * c * s + xy * (c * c - s * s)],
          };
        });
      });
      return [
        compare(
          'traction inside',
          sides.map(([, inner]) => inner.traction),
          sides.map(([outer]) => outer.traction),
          1e-7,
          1,
        ),
        compare(
          'jump',
          sides.map(([outer, inner]) => outer.moved.map((value, k) => value - inner.moved[k])),
          sides.map(([{ traction }]) => [normal * traction[0], shear * traction[1]]),
          1e-7,
          1,
        ),
      ];
    },
  },
];
