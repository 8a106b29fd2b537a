import { joinMeshes, type Mesh, meshBox, meshOutline, type Point } from '@greenbound/geometry';
import { type SourceOptions, type StaticProblem, solveStatics } from '@greenbound/statics';
import { type Check, compare, inTurn, type VerificationCase } from '../../case.ts';

const method = 'meshless-sources';

const annulus = (mesh: Mesh, sources: SourceOptions): StaticProblem<'elasticity'> => ({
  method,
  mesh,
  sources,
  plane: 'stress',
  materials: { steel: { E: 210000, nu: 0.3, rho: 1 } },
  spin: { omega: 10 },
  probes: [10, 15, 20].map((r) => [0, r]),
});
const ring = (): Mesh => meshOutline({ path: { radius: 20 }, holes: [{ radius: 10 }] });

async function annulusChecks(problem: StaticProblem<'elasticity'>): Promise<Check[]> {
  const [{ probes }] = (await solveStatics(problem)).results;
  return [
    ...[34750, 22614.58, 15250].map((exact, p) =>
      compare(`hoop stress at r = ${10 + 5 * p}`, probes[p].stress[0], exact, 2e-3),
    ),
    ...[1.654762, 1.52939, 1.452381].map((exact, p) =>
      compare(`displacement at r = ${10 + 5 * p}`, probes[p].displacement[1], exact, 2e-3),
    ),
    compare('radial stress at r = 15', probes[1].stress[1], 4010.42, 2e-3),
  ];
}

/** The ring in four sectors, each with its own group. Neighbours share the elements of their cut. */
function sectors(): Mesh {
  const at = (radius: number, k: number): Point =>
    [Math.cos, Math.sin].map((of) => radius * of(((k % 4) * Math.PI) / 2 + 0.3));
  const quarters = [0, 1, 2, 3];
  const whole = joinMeshes(
    quarters.map((k) =>
      meshOutline({
        open: true,
        size: 2,
        path: [
          at(10, k + 1),
          { to: at(10, k), centre: [0, 0], clockwise: true, name: `arcs${k}` },
          { to: at(20, k), name: `cut${k}` },
          { to: at(20, k + 1), centre: [0, 0], name: `arcs${k}` },
        ],
      }),
    ),
  );
  const members = (k: number): number[] =>
    [`arcs${k}`, `cut${k}`, `cut${(k + 1) % 4}`].flatMap((name) => whole.groups.get(name) ?? []);
  return { ...whole, groups: new Map(quarters.map((k) => [`sector${k}`, members(k)])) };
}

/** In plane strain with λ = μ = 1, u = (sin x cos y, e^(x/2) y²)/100 needs the body force −(μ∇²u + (λ + μ)∇div u). */
const wavy = {
  displacement: [
    ([x, y]: Point) => (Math.sin(x) * Math.cos(y)) / 100,
    ([x, y]: Point) => (Math.exp(x / 2) * y * y) / 100,
  ],
  force: [
    ([x, y]: Point) => (4 * Math.sin(x) * Math.cos(y) - 2 * y * Math.exp(x / 2)) / 100,
    ([x, y]: Point) => (2 * Math.cos(x) * Math.sin(y) - (6 + (y * y) / 4) * Math.exp(x / 2)) / 100,
  ],
  stress([x, y]: Point): number[] {
    const [xx, yy] = [Math.cos(x) * Math.cos(y), 2 * y * Math.exp(x / 2)];
    return [3 * xx + yy, xx + 3 * yy, (y * y * Math.exp(x / 2)) / 2 - Math.sin(x) * Math.sin(y)].map(
      (value) => value / 100,
    );
  },
};

export const closedFormCases: VerificationCase[] = [
  {
    id: 'meshless-spinning-annulus',
    method,
    kind: 'analytical',
    source: 'The free spinning annulus in plane stress, with a circle of sources around it and one in its hole',
    run: () => annulusChecks(annulus(ring(), { curve: 'circle', count: 24, precision: 0.5 })),
  },
  {
    id: 'meshless-annulus-in-sectors',
    method,
    kind: 'analytical',
    source: 'The same annulus as four subregions, each within its own circle of sources',
    full: true,
    run: () =>
      annulusChecks({
        ...annulus(sectors(), { curve: 'circle', count: 32, precision: 0.5 }),
        regions: [0, 1, 2, 3].map((k) => ({ material: 'steel', boundary: `sector${k}` })),
      }),
  },
  {
    id: 'meshless-hanging-bar',
    method,
    kind: 'analytical',
    source: 'A bar under its own weight: u = (2x − x²/2 − νy²/2)/E, v = −ν(2 − x)y/E',
    async run() {
      const { results } = await solveStatics({
        method,
        sources: { curve: 'circle', count: 28, precision: 1 },
        mesh: meshBox({ min: [0, -0.5], max: [2, 0.5], size: 0.5 }),
        plane: 'stress',
        materials: { bar: { E: 1e4, nu: 0.3, rho: 1 } },
        gravity: [1, 0],
        conditions: [{ at: 'xmin', displacement: [([, y]) => -0.15e-4 * y * y, ([, y]) => -0.6e-4 * y] }],
        probes: [[2, 0]],
      });
      return [
        compare('tip displacement', results[0].probes[0].displacement[0], 2e-4, 1e-3),
        compare('reaction', results[0].reactions.xmin.force, [-2, 0], 1e-3),
      ];
    },
  },
  {
    id: 'meshless-genetic-search',
    method,
    kind: 'property',
    source: 'A seeded search repeats, and comes within a factor of 10 of the best of 200 evenly spaced radii',
    full: true,
    async run() {
      const mesh = meshOutline({ path: { radius: 1 }, arcStep: 30 });
      const searched = async (sources: SourceOptions): Promise<number[]> => {
        const { sources: found } = await solveStatics({
          method,
          mesh,
          sources: { curve: 'circle', count: 16, ...sources },
          plane: 'stress',
          materials: { disc: { E: 1, nu: 0.3 } },
          conditions: [{ at: 'outer', displacement: [([x]) => 1 / (1.3 - x), 0] }],
        });
        return [found?.residual ?? Number.NaN, found?.ratio ?? Number.NaN];
      };
      const [first, again] = await inTurn([7, 7], (seed) => searched({ ratio: [1.01, 50], precision: 0.05, seed }));
      const scan = await inTurn(
        Array.from({ length: 200 }, (_, k) => 1.01 + (48.99 * k) / 199),
        (ratio) => searched({ ratio }),
      );
      const best = Math.min(...scan.map(([residual]) => residual));
      return [
        compare('residual and ratio of a second run', again, first, 0),
        {
          quantity: 'best residual of the scan, over that of the search',
          computed: best / first[0],
          expected: 0.1,
          tolerance: 0,
          atLeast: true,
        },
      ];
    },
  },
  {
    id: 'meshless-body-force',
    method,
    kind: 'manufactured',
    source:
      'A field that is no polynomial, with its body force, on a quadrilateral with mixed conditions, for each spline',
    full: true,
    async run() {
      const probes = [
        [0.8, 0.6],
        [1.6, 0.2],
        [0.5, 1],
      ];
      const traction = [0, 1].map((i) => (point: Point, normal: Point) => {
        const stress = wavy.stress(point);
        return stress[i] * normal[i] + stress[2] * normal[1 - i];
      });
      const checks = await inTurn([1, 2, 3], async (spline) => {
        const { results } = await solveStatics({
          method,
          sources: { spline, count: 32, curve: 'circle', ratio: 1.6 },
          mesh: meshOutline({
            path: [
              [0, 0],
              [2, -0.3],
              [1.7, 1],
              [0.2, 1.4],
            ],
            size: 1,
          }),
          plane: 'strain',
          materials: { solid: { E: 2.5, nu: 0.25 } },
          bodyForce: wavy.force,
          conditions: [
            { at: ['edge1', 'edge4'], displacement: wavy.displacement },
            { at: ['edge2', 'edge3'], traction },
          ],
          probes,
        });
        const found = results[0].probes;
        return [
          compare(
            `displacement, spline ${spline}`,
            found.map(({ displacement }) => displacement),
            probes.map((point) => wavy.displacement.map((of) => of(point))),
            1e-3,
          ),
          compare(
            `stress, spline ${spline}`,
            found.map(({ stress }) => stress),
            probes.map(wavy.stress),
            1e-3,
          ),
        ];
      });
      return checks.flat();
    },
  },
];
