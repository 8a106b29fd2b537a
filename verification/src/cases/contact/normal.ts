import { compare, type VerificationCase } from '../../case.ts';
import { BALL, CERAMIC, finished, integral, method, square } from './common.ts';
import { roughSurface } from './rough-surface.ts';

/** ∬ dA/r over a rectangle of half-sides a and b, whose centre is at (x, y), as Johnson (1985) gives it. */
function love(x: number, y: number, a: number, b: number): number {
  const part = (u: number, v: number, half: number): number =>
    u * Math.log((v + half + Math.hypot(v + half, u)) / (v - half + Math.hypot(v - half, u)));
  return part(x + a, y, b) - part(x - a, y, b) + part(y + b, x, a) - part(y - b, x, a);
}

export const normalCases: VerificationCase[] = [
  {
    id: 'contact-hertz',
    method,
    kind: 'analytical',
    source: "Hertz's ball on a flat, on 32 × 32 cells",
    async run() {
      const { last } = await finished({
        bodies: [{ ...CERAMIC, radius: 1 }, CERAMIC],
        grid: square(0.024, 32),
        steps: [{ load: BALL.load }],
      });
      return [
        compare('contact radius', Math.sqrt(last.area / Math.PI), BALL.radius, 0.02),
        compare('peak pressure', last.peakPressure, BALL.peak, 0.02),
        compare('approach', last.approach, BALL.approach, 0.02),
      ];
    },
  },
  {
    id: 'contact-ball-in-groove',
    method,
    kind: 'analytical',
    source: "Hertz's elliptical contact by its integrals, under a given approach, on oblong cells",
    async run() {
      const [a, b, peak, modulus] = [0.3, 1, 0.01, 1 / (0.91 / 2 + 0.75 / 5)];
      const over = (of: (t: number, root: number) => number): number =>
        integral((t) => of(t, Math.hypot(a * Math.cos(t), b * Math.sin(t))), 0, Math.PI / 2) *
        ((peak * a * b) / modulus);
      const curvature = [Math.cos, Math.sin].map((of) => 2 * over((t, root) => of(t) ** 2 / root ** 3));
      const { last } = await finished({
        bodies: [
          { E: 2, nu: 0.3, radius: 1 / curvature[0] },
          { E: 5, nu: 0.5, radius: { y: 1 / (curvature[1] - curvature[0]) } },
        ],
        grid: { size: [0.7, 2.3], cells: [45, 60] },
        steps: [{ approach: over((_, root) => 1 / root) }],
      });
      return [
        compare('load', last.load, (2 * Math.PI * a * b * peak) / 3, 2e-3),
        compare('peak pressure', last.peakPressure, peak, 2e-3),
        compare('area', last.area, Math.PI * a * b, 0.02),
      ];
    },
  },
  {
    id: 'contact-cone',
    method,
    kind: 'analytical',
    source: "Sneddon's rigid cone of slope m, given by a formula, off the grid's centre: P = 2E*δ²/πm",
    async run() {
      const cone = { rigid: true, height: (x: number, y: number) => -0.05 * Math.hypot(x - 3, y + 1) };
      const grid = { size: [3, 3], cells: [64, 64], centre: [3.1, -1.05] };
      const { last } = await finished({ bodies: [cone, { E: 0.91, nu: 0.3 }], grid, steps: [{ load: 0.1 }] });
      return [compare('approach', last.approach, Math.sqrt((0.1 * Math.PI * 0.05) / 2), 2e-3)];
    },
  },
  {
    id: 'contact-rough-surface',
    method,
    kind: 'property',
    source:
      "The gap by a direct sum of Love's integrals is zero under pressure and nowhere negative, which only one pressure does",
    async run() {
      const [cells, load] = [48, 0.01];
      const surface = roughSurface(cells, 5);
      const { last, grid, fields } = await finished({
        bodies: [
          { rigid: true, surface },
          { E: 1, nu: 0 },
        ],
        steps: [{ load }],
      });
      const [heights, pressure] = [Array.from(surface.values), [...fields[0].pressure]];
      const top = Math.max(...heights);
      const pressed = pressure.flatMap((p, k) =>
        p > 0 ? [{ p, x: grid.x[k % cells], y: grid.y[Math.floor(k / cells)] }] : [],
      );
      const gaps = heights.map((height, k) => {
        const [atX, atY] = [grid.x[k % cells], grid.y[Math.floor(k / cells)]];
        const dent = pressed.reduce(
          (sum, { p, x, y }) => sum + p * love(Math.abs(atX - x), Math.abs(atY - y), 0.5 / cells, 0.5 / cells),
          0,
        );
        return top - height + dent / Math.PI - last.approach;
      });
      const wanted = gaps.map((gap, k) => (pressure[k] > 0 ? 0 : Math.max(0, gap)));
      return [
        compare('gap', gaps, wanted, 1e-5, last.approach),
        compare('reported gap', [...fields[0].gap], wanted, 1e-5, last.approach),
        compare('load', pressed.reduce((sum, { p }) => sum + p, 0) / cells ** 2, load, 1e-10),
      ];
    },
  },
];
