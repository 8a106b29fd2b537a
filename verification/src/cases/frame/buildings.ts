import { modalCorrelation, solveFrames } from '@greenbound/structures';
import { compare, type VerificationCase } from '../../case.ts';

const method = 'infilled-frames';

/** Two walls along x at y = ±1, and two along y at x = ±2, about a point. */
const walls = ([x, y]: number[], [south, north, across]: number[]) => [
  { stiffness: south, at: [x, y - 1] },
  { stiffness: north, at: [x, y + 1] },
  ...[-2, 2].map((offset) => ({ stiffness: across, at: [x + offset, y], angle: 90 })),
];

export const buildingCases: VerificationCase[] = [
  {
    id: 'shear-building',
    method,
    kind: 'analytical',
    source: 'Four equal storeys: ω_j = 2 sin((2j − 1)π/18); the correlation of Der Kiureghian (1981)',
    async run() {
      const { modes } = await solveFrames({
        storeys: Array(4).fill({ mass: 1, bays: [{ stiffness: 0.5, count: 2 }] }),
      });
      return [
        compare(
          'frequencies',
          modes.map(({ omega }) => omega),
          [1, 3, 5, 7].map((k) => 2 * Math.sin((k * Math.PI) / 18)),
          1e-6,
          1,
        ),
        compare(
          'sum of the effective masses',
          modes.reduce((sum, mode) => sum + mode.effectiveMass[0], 0),
          1,
          1e-12,
        ),
        compare('correlation at a ratio of 0.9', modalCorrelation(0.9, 0.05), 0.473028, 1e-6, 1),
      ];
    },
  },
  {
    id: 'eccentric-storey',
    method,
    kind: 'analytical',
    source: 'One floor whose sway and turn couple, in closed form, with frequencies in the ratio 0.9',
    async run() {
      // Scaled by the masses, K = [[a, b], [b, a]], which has ω² = a ∓ b and the modes (1, ∓1)/√2.
      const [a, b, rho] = [90.5, 9.5, 0.4730276832];
      const storey = {
        mass: 2,
        inertia: 4,
        centre: [7, -3],
        bays: walls([7, -3], [a + b * Math.SQRT2, a - b * Math.SQRT2, a / 4]),
      };
      const acceleration = [
        [0, 1],
        [2, 5],
      ];
      const { responses } = await solveFrames({ storeys: [storey], spectrum: { acceleration, directions: [0] } });
      const [low, high] = [9, 10].map((omega) => 1 + (4 * Math.PI) / omega);
      const combined = (p: number, q: number): number => Math.sqrt(p * p + q * q + 2 * rho * p * q);
      const [{ displacement, shear, bays }] = responses[0].storeys;
      const [p, q] = [low / 81 / 2, high / 100 / 2];
      return [
        compare('displacement', displacement, [combined(p, q), 0, combined(-p, q) / Math.SQRT2], 1e-9),
        compare('shear and torque', shear, [combined(low, high), 0, Math.SQRT2 * combined(-low, high)], 1e-9),
        compare(
          'drift of the south wall',
          bays[0].drift,
          combined(p * (1 - Math.SQRT1_2), q * (1 + Math.SQRT1_2)),
          1e-9,
        ),
      ];
    },
  },
  {
    id: 'stepped-building',
    method,
    kind: 'analytical',
    source: 'Σ φφᵀ/ω² is the flexibility, which sums that of each storey about its own centre of stiffness',
    async run() {
      const [pivots, centres, stiffnesses] = [
        [
          [0, 0],
          [1, 2],
          [-1, 1],
        ],
        [
          [0.5, 0.2],
          [2, 1],
          [0, 3],
        ],
        [9, 5, 2],
      ];
      const storeys = pivots.map((pivot, s) => ({
        mass: 3 - s,
        plan: [6, 4],
        centre: centres[s],
        bays: walls(pivot, Array(3).fill(stiffnesses[s])),
      }));
      const { modes } = await solveFrames({ storeys });
      const freedoms = Array.from({ length: 9 }, (_, i) => [Math.floor(i / 3), i % 3]);
      const loadOn = (s: number, [floor, k]: number[]): number[] => {
        const [x, y] = centres[floor].map((value, axis) => value - pivots[s][axis]);
        return floor < s
          ? [0, 0, 0]
          : [
              [1, 0, -y],
              [0, 1, x],
              [0, 0, 1],
            ][k];
      };
      const table = (entry: (i: number[], j: number[]) => number[]): number[][] =>
        freedoms.map((i) => freedoms.map((j) => entry(i, j).reduce((sum, value) => sum + value)));
      const exact = table((i, j) =>
        stiffnesses.flatMap((k, s) => [2, 2, 10].map((c, d) => (loadOn(s, i)[d] * loadOn(s, j)[d]) / (c * k))),
      );
      const found = table(([f, k], [g, l]) =>
        modes.map(({ shape, omega }) => (shape[f][k] * shape[g][l]) / omega ** 2),
      );
      return [compare('flexibility', found, exact, 1e-10)];
    },
  },
];
