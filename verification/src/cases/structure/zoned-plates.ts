import { dot, maxAbs, range } from '@greenbound/numerics';
import { type PlateZone, solveZonedPlate } from '@greenbound/structures';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { rootOfThree } from './shooting.ts';

const [method, nu] = ['zoned-plates', 0.3];

const strip = (from: number, to: number, D: number, length = 1): PlateZone => ({
  outline: [
    [0, from],
    [length, from],
    [length, to],
    [0, to],
  ],
  D,
  nu,
});

/** The least pivot of Gaussian elimination, as a part of its diagonal entry: above zero if the matrix is positive definite. */
function leastPivot(matrix: readonly Float64Array[]): number {
  const rows = matrix.map((row) => row.slice());
  rows.forEach((pivot, k) => {
    for (let i = k + 1; i < rows.length; i++)
      rows[i] = rows[i].map((value, j, row) => value - (row[k] * pivot[j]) / pivot[k]);
  });
  return Math.min(...rows.map((row, k) => row[k] / Math.abs(matrix[k][k])));
}

/** A core of radius ½ in a simply supported ring, under unit pressure. The slope is r³/16D + A r + B/r in each. */
function steppedDisc(core: { D: number; nu: number }, ring: { D: number; nu: number }) {
  const state = ({ D, nu: ratio }: typeof core, a: number, b: number, r: number) => {
    const [hoop, radial] = [(r * r) / (16 * D) + a + b / r ** 2, (3 * r * r) / (16 * D) + a - b / r ** 2];
    const moments = [radial + ratio * hoop, hoop + ratio * radial].map((value) => -D * value);
    return { w: r ** 4 / (64 * D) + (a * r * r) / 2 + b * Math.log(r), slope: r * hoop, moments };
  };
  const [inner, a, b] = rootOfThree(
    ([p, q, s]) => {
      const [left, right] = [state(core, p, 0, 0.5), state(ring, q, s, 0.5)];
      return [left.slope - right.slope, left.moments[0] - right.moments[0], state(ring, q, s, 1).moments[0]];
    },
    [0, 0, 0],
  );
  return (r: number) => {
    const [rim, found] = [state(ring, a, b, 1).w, r > 0.5 ? state(ring, a, b, r) : state(core, inner, 0, r)];
    return { ...found, w: found.w - rim + (r > 0.5 ? 0 : state(ring, a, b, 0.5).w - state(core, inner, 0, 0.5).w) };
  };
}

/** w of a simply supported 2 × 1 plate with D = 1, from the sine coefficients of its load. */
function navier(load: (m: number, n: number) => number, [x, y]: readonly number[]): number {
  let w = 0;
  for (let m = 1; m <= 400; m++) {
    for (let n = 1; n <= 200; n++)
      w +=
        (load(m, n) * Math.sin((m * Math.PI * x) / 2) * Math.sin(n * Math.PI * y)) /
        (Math.PI ** 2 * ((m * m) / 4 + n * n)) ** 2;
  }
  return w;
}

export const zonedPlateCases: VerificationCase[] = [
  {
    id: 'plate-two-zones',
    method,
    kind: 'analytical',
    source: 'A Lévy series of 200 terms for a square with two supported and two free sides',
    async run() {
      const exact = [
        { D: 1, w: [0.0130936813, 0.0093285026], moments: [0.0270782148, 0.0207554496] },
        { D: 3.375, w: [0.0066072777, 0.0047085238], moments: [0.003295636, 0.0025944775] },
      ];
      const checks = await inTurn(exact, async ({ D, w, moments }) => {
        const {
          probes,
          interface: { stiffness: K },
        } = await solveZonedPlate({
          zones: [strip(0, 0.5, 1), strip(0.5, 1, D)],
          pressure: 1,
          conditions: [{ at: [{ x: 0 }, { x: 1 }], support: 'simple' }],
          probes: [
            [0.5, 0.5],
            [0.25, 0.5],
          ],
        });
        const skew = K.map((row, i) => maxAbs(row.map((value, j) => (value - K[j][i]) / Math.sqrt(K[i][i] * K[j][j]))));
        return [
          compare(
            `w, stiffness ratio ${D}`,
            probes.map((probe) => probe.w),
            w,
            1e-5,
          ),
          compare(
            `M_y, stiffness ratio ${D}`,
            probes.map((probe) => probe.moments?.[1] ?? Number.NaN),
            moments,
            2e-5,
            1,
          ),
          compare('asymmetry of K', maxAbs(skew), 0, 1e-8, 1),
          { quantity: 'least pivot of K', computed: leastPivot(K), expected: 1e-9, tolerance: 0, atLeast: true },
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'plate-stepped-disc',
    method,
    kind: 'analytical',
    source: 'The closed form for a disc with a stiff core, whose rigid motions must cost no energy',
    async run() {
      const [core, ring, radii] = [{ D: 8, nu: 0.2 }, { D: 1, nu }, [0.1, 0.499, 0.501, 0.8, 1]];
      const {
        probes,
        reactions,
        interface: { unknowns, zones },
      } = await solveZonedPlate({
        zones: [
          { ...core, outline: { radius: 0.5 } },
          { ...ring, outline: { radius: 1 }, holes: [{ radius: 0.5 }] },
        ],
        pressure: 1,
        conditions: [{ at: 'outer', support: 'simple' }],
        probes: radii.map((r) => [r, 0]),
      });
      const [exact, { stiffness, unknowns: own }] = [radii.map(steppedDisc(core, ring)), zones[0]];
      const forces = range(3).map((k) => {
        const motion = own.map((index) => {
          const { kind, point, direction = [0, 0] } = unknowns[index];
          return kind === 'deflection' ? [1, ...point][k] : [0, ...direction][k];
        });
        return maxAbs(stiffness.map((row) => dot(row, motion) / maxAbs(row)));
      });
      return [
        compare(
          'w',
          probes.map(({ w }) => w),
          exact.map(({ w }) => w),
          1e-5,
        ),
        compare(
          'slope',
          probes.map(({ slope }) => slope[0]),
          exact.map(({ slope }) => slope),
          1e-4,
        ),
        compare(
          'radial and hoop moments',
          probes.map(({ moments = [] }) => moments.slice(0, 2)),
          exact.map(({ moments }) => moments),
          1e-3,
        ),
        compare('reaction', reactions[0].force, -Math.PI, 1e-6),
        compare('forces of the free core in rigid motion', forces, [0, 0, 0], 1e-8, 1),
      ];
    },
  },
  {
    id: 'plate-on-a-column',
    method,
    kind: 'analytical',
    source:
      "Navier's series for a rising pressure, a line load and a point load, with the column's force from compatibility",
    full: true,
    async run() {
      const [column, wheel, probes] = [
        [1.3, 0.7],
        [0.5, 0.3],
        [
          [0.5, 0.3],
          [1, 0.4],
          [1.7, 0.2],
        ],
      ];
      const solution = await solveZonedPlate({
        zones: [strip(0, 0.4, 1, 2), strip(0.4, 1, 1, 2)],
        pressure: (x) => x,
        conditions: [
          { at: 'outer', support: 'simple' },
          { at: { y: 0.4 }, force: 0.5 },
        ],
        pointLoads: [{ point: wheel, force: 0.3 }],
        ...{ pointSupports: [column], probes },
      });
      const force =
        ([x, y]: number[]) =>
        (m: number, n: number) =>
          2 * Math.sin((m * Math.PI * x) / 2) * Math.sin(n * Math.PI * y);
      const load = (m: number, n: number): number =>
        (16 * (-1) ** (m + 1) * (n % 2)) / (Math.PI ** 2 * m * n) +
        (4 * (m % 2) * Math.sin(0.4 * n * Math.PI)) / (Math.PI * m) +
        0.3 * force(wheel)(m, n);
      const reaction = -navier(load, column) / navier(force(column), column);
      const exact = probes.map((point) => navier(load, point) + reaction * navier(force(column), point));
      return [
        compare(
          'w',
          solution.probes.map(({ w }) => w),
          exact,
          1e-4,
        ),
        compare("the column's force", solution.pointReactions[0].force, reaction, 1e-4),
        compare('all reactions', solution.reactions[0].force + reaction, -3.3, 1e-4),
      ];
    },
  },
];
