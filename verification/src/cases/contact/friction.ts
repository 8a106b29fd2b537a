import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { BALL, CERAMIC, finished, method, square } from './common.ts';

const friction = 0.3;
const shearModulus = CERAMIC.E / (2 * (1 + CERAMIC.nu));

export const frictionCases: VerificationCase[] = [
  {
    id: 'contact-partial-slip',
    method,
    kind: 'analytical',
    source: 'Cattaneo and Mindlin, at half the force of gross slip; then unloading, after Mindlin and Deresiewicz',
    async run() {
      const [limit, side] = [friction * BALL.load, 0.024];
      const { history, fields } = await finished({
        bodies: [{ ...CERAMIC, radius: 1 }, CERAMIC],
        friction,
        grid: square(side, 32),
        steps: [{ load: BALL.load }, { force: [0.3 * limit, 0.4 * limit] }, { force: [0, 0] }].map((step) => ({
          ...step,
          increments: 2,
        })),
      });
      const [, pulled, released] = fields.map(({ record }) => history[record]);
      const full = (3 * limit * (2 - CERAMIC.nu)) / (8 * shearModulus * BALL.radius);
      return [
        compare(
          'stick radius, within one cell',
          Math.sqrt(pulled.stuckArea / Math.PI),
          0.7937 * BALL.radius,
          1,
          side / 32,
        ),
        compare(
          'shift',
          pulled.shift,
          [0.6, 0.8].map((part) => part * full * (1 - 0.5 ** (2 / 3))),
          0.01,
        ),
        compare(
          'shift that stays',
          Math.hypot(...released.shift),
          full * (2 * 0.75 ** (2 / 3) - 0.5 ** (2 / 3) - 1),
          0.01,
          full * (1 - 0.5 ** (2 / 3)),
        ),
      ];
    },
  },
  {
    id: 'contact-rolling-cylinders',
    method,
    kind: 'analytical',
    source: 'Carter: Q/μP = 1 − (1 − |ξ|R/μa)², with the stick zone at the leading edge',
    async run() {
      const [radius, length, cells] = [2 / 3, 4, 48];
      const a = Math.sqrt((8 * radius * (1 - CERAMIC.nu ** 2)) / (Math.PI * CERAMIC.E));
      const { last, grid, fields } = await finished({
        bodies: [1, 2].map((x) => ({ ...CERAMIC, radius: { x } })),
        friction,
        grid: { size: [2.2 * a, length], cells: [cells, 1] },
        steps: [{ load: length, roll: 1, creep: [(0.5 * friction * a) / radius, 0] }],
      });
      return [
        compare('Q/μP', last.force[0] / (friction * length), 0.75, 0.03),
        compare('start of the stick zone, within two cells', grid.x[fields[0].stuck.indexOf(1)], 0, 2, grid.spacing[0]),
      ];
    },
  },
  {
    id: 'contact-creep-coefficients',
    method,
    kind: 'analytical',
    source:
      "Kalker's linear theory of a rolling ball at ν = 0.25: C₁₁ = 4.12, C₂₂ = 3.67, C₂₃ = 1.47; extrapolated from two grids",
    full: true,
    async run() {
      // G = 1 and a = 1.
      const solid = { E: 2.5, nu: 0.25 };
      const small = 1e-6;
      const [coarse, fine] = await inTurn([16, 32], (cells) =>
        inTurn([{ creep: [small, 0] }, { creep: [0, small] }, { spin: small }], async (motion) => {
          const steps = [{ load: 16 / 900, roll: 1, ...motion }];
          const { last } = await finished({
            bodies: [{ ...solid, radius: 100 }, solid],
            friction: 1,
            grid: square(2.3, cells),
            steps,
          });
          return (last.force[0] + last.force[1]) / small;
        }),
      );
      return ['C₁₁', 'C₂₂', 'C₂₃'].map((name, k) =>
        compare(name, 2 * fine[k] - coarse[k], [4.12, 3.67, 1.47][k], 0.05),
      );
    },
  },
  {
    id: 'contact-adhering-punch',
    method,
    kind: 'analytical',
    source:
      'Mossakovskii: a flat punch that does not slip is (1 − ν) ln(3 − 4ν)/(1 − 2ν) times as stiff as a smooth one',
    full: true,
    async run() {
      const punch = { rigid: true, height: (x: number, y: number) => (Math.hypot(x, y) < 1 ? 0 : -1) };
      const [smooth, rough] = await inTurn([0, 100], (coefficient) =>
        finished({
          bodies: [punch, { E: 1, nu: 0.1 }],
          friction: coefficient,
          grid: square(2.1, 64),
          steps: [{ approach: 0.01, increments: 1 }],
        }),
      );
      return [
        compare('gain in stiffness', rough.last.load / smooth.last.load - 1, (0.9 * Math.log(2.6)) / 0.8 - 1, 0.05),
      ];
    },
  },
];
