import { type BeamProblem, type BeamSupport, solveBeam } from '@greenbound/structures';
import { type Check, compare, inTurn, observedOrder, type VerificationCase } from '../../case.ts';
import { march, rootOfThree } from './shooting.ts';

const method = 'nonlinear-beam';
const CONVERGED = 'The equations of Tsiatas (2010), solved as a first-order system by adaptive collocation';
/** Elements, and the relative error allowed on them. */
const DIVISIONS = [
  [21, 6e-3],
  [101, 1e-3],
];

const TAPERS = [-0.05, 0, 0.05];
/** The linear, cubic and shear constants, in thousands. */
const FOUNDATIONS = ['000', '100', '010', '001', '110', '101', '011', '111'];
/** w at the middle, by foundation and by taper. */
const TABLES: { ends: BeamSupport['type'][]; deflections: number[][] }[] = [
  {
    ends: ['hinged', 'hinged'],
    deflections: [
      [0.31629, 0.31223, 0.31629],
      [0.2572, 0.25511, 0.2572],
      [0.31155, 0.30778, 0.31155],
      [0.25403, 0.25143, 0.25403],
      [0.25422, 0.25228, 0.25422],
      [0.2026, 0.20131, 0.2026],
      [0.25124, 0.24877, 0.25124],
      [0.20109, 0.19986, 0.20109],
    ],
  },
  {
    ends: ['fixed', 'hinged'],
    deflections: [
      [0.26055, 0.28136, 0.30382],
      [0.21208, 0.22991, 0.24745],
      [0.25765, 0.27804, 0.2997],
      [0.20494, 0.22191, 0.24019],
      [0.21034, 0.22787, 0.24489],
      [0.16549, 0.17876, 0.19204],
      [0.20342, 0.22008, 0.23785],
      [0.16469, 0.17779, 0.1908],
    ],
  },
  {
    ends: ['fixed', 'fixed'],
    deflections: [
      [0.2498, 0.25237, 0.2498],
      [0.20362, 0.2062, 0.20362],
      [0.24737, 0.25002, 0.24737],
      [0.19185, 0.19328, 0.19185],
      [0.2022, 0.20481, 0.2022],
      [0.1557, 0.15717, 0.1557],
      [0.19066, 0.19213, 0.19066],
      [0.15509, 0.15657, 0.15509],
    ],
  },
];

async function centralDeflection(table: number, foundation: number, taper: number, elements: number): Promise<number> {
  const [linear, cubic, shear] = [...FOUNDATIONS[foundation]].map((digit) => 1000 * Number(digit));
  const depth = (x: number): number => 0.2 + TAPERS[taper] * (x - 1.5);
  const { probes } = await solveBeam({
    length: 3,
    EA: (x) => 2.9e5 * depth(x),
    EI: (x) => (2.9e5 * depth(x) ** 3) / 12,
    supports: TABLES[table].ends.map((type, k) => ({ at: 3 * k, type })),
    foundation: { linear, cubic, shear },
    load: { z: 500 },
    ...{ elements, steps: 1, probes: [1.5] },
  });
  return probes[0].w;
}

function tableChecks(entries: number[][], divisions = DIVISIONS): Promise<Check[]> {
  const runs = entries.flatMap((entry) => divisions.map((division) => [...entry, ...division]));
  return inTurn(runs, async ([table, foundation, taper, elements, tolerance]) =>
    compare(
      `w, ${TABLES[table].ends.join('–')}, foundation ${FOUNDATIONS[foundation]}, taper ${TAPERS[taper]}, ${elements} elements`,
      await centralDeflection(table, foundation, taper, elements),
      TABLES[table].deflections[foundation][taper],
      tolerance,
    ),
  );
}

const CANTILEVER: BeamProblem = {
  length: 1,
  EA: (x) => 266667 * (1 - x / 2),
  EI: (x) => 500 * (1 - x / 2) ** 3,
  supports: [{ at: 0, type: 'fixed' }],
  foundation: { linear: (x) => 500 * (1.6 - 2 * x + x * x), quadratic: 250 },
  load: { x: -2500, z: (x) => 500 * (x ** 4 - x ** 5) },
  steps: 1,
  probes: [0, 1],
};

const STEPPED = {
  EA: (x: number): number => (x < 0.8 ? 900 : 500),
  EI: (x: number): number => (x < 0.8 ? 9 : 4 - x),
  load: (x: number): number => (x > 1.5 ? 3 : 0),
};

/** u, w, w′, the forces along x and z, and M of the stepped beam just after x = 1.2 and at its tip, by shooting. */
function steppedByShooting(): number[][] {
  const rate = (x: number, [, w, slope, alongX, alongZ, moment]: number[]): number[] => {
    const [axial, shear] = [alongX + alongZ * slope, alongZ - alongX * slope].map(
      (force) => force / (1 + slope * slope),
    );
    const ground = 2 * w + 30 * w ** 3;
    return [
      axial / STEPPED.EA(x) - slope ** 2 / 2,
      slope,
      -moment / STEPPED.EI(x),
      0.5,
      ground - STEPPED.load(x),
      shear,
    ];
  };
  const shoot = ([alongX, alongZ, moment]: number[]): number[][] => {
    const before = march(rate, march(rate, [0, 0.01, -moment / 40, alongX, alongZ, moment], 0, 0.8), 0.8, 1.2);
    const after = before.map((value, k) => value + [0, 0, 0, -1, -2, -0.7][k]);
    return [after, march(rate, march(rate, after, 1.2, 1.5), 1.5, 2)];
  };
  const atTip = (start: number[]): number[] => {
    const [u, w, , alongX, alongZ, moment] = shoot(start)[1];
    return [alongX + 200 * u, alongZ + 1.5 * w, moment];
  };
  return shoot(rootOfThree(atTip, [2, 2, -2]));
}

export const beamCases: VerificationCase[] = [
  {
    id: 'beam-uniform',
    method,
    kind: 'analytical',
    source: CONVERGED,
    run: () => tableChecks([0, 7].flatMap((foundation) => [0, 1, 2].map((table) => [table, foundation, 1]))),
  },
  {
    id: 'beam-tapered',
    method,
    kind: 'analytical',
    source: `${CONVERGED}; opposite tapers are mirror images`,
    async run() {
      const checks = await tableChecks([0, 2].flatMap((table) => [0, 2].map((taper) => [table, 0, taper])));
      const mirrored = [0, 1, 4, 5].map((k) => checks[k + 2].computed - checks[k].computed);
      return [...checks, compare('w, less that of the opposite taper', mirrored, [0, 0, 0, 0], 1e-8, 0.25)];
    },
  },
  {
    id: 'beam-all-foundations',
    method,
    kind: 'analytical',
    source: CONVERGED,
    full: true,
    run: () =>
      tableChecks(
        TABLES.flatMap((_, table) =>
          FOUNDATIONS.flatMap((_, foundation) => TAPERS.map((_, taper) => [table, foundation, taper])),
        ),
        [DIVISIONS[1]],
      ),
  },
  {
    id: 'beam-cantilever',
    method,
    kind: 'analytical',
    source: CONVERGED,
    async run() {
      const exact = [
        ['linear', 0.0814317535, -75.9777019],
        ['nonlinear', 0.075993382, -71.2900028],
      ] as const;
      const checks = await inTurn(exact, async ([theory, w, moment]) => {
        // The linear problem prescribes N = −2500 (1 − x), which a uniform EA gives exactly.
        const axial = theory === 'linear' && { EA: 1e5 };
        const found = await inTurn(
          DIVISIONS,
          async ([elements]) => (await solveBeam({ ...CANTILEVER, ...axial, theory, elements })).probes,
        );
        const errors = found.map(([, tip]) => Math.abs(tip.w / w - 1));
        return [
          ...DIVISIONS.flatMap(([elements, tolerance], k) => [
            compare(`${theory} w at the tip, ${elements} elements`, found[k][1].w, w, tolerance),
            compare(`${theory} M at the root, ${elements} elements`, found[k][0].moment, moment, tolerance),
          ]),
          observedOrder(
            `${theory} w`,
            DIVISIONS.map(([elements]) => 1 / elements),
            errors,
            2,
            0.05,
          ),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'beam-stepped-on-springs',
    method,
    kind: 'analytical',
    source:
      'Runge–Kutta shooting on the first-order system, with a step, a patch of load, a point load and a settlement',
    async run() {
      const { probes, reactions } = await solveBeam({
        ...{ length: 2, EA: STEPPED.EA, EI: STEPPED.EI, steps: 2, probes: [1.2, 2] },
        supports: [
          { at: 0, type: 'hinged', w: 0.01, spring: { slope: 40 } },
          { at: 2, spring: { u: 200, w: 1.5 } },
        ],
        foundation: { linear: 2, cubic: 30 },
        load: { x: -0.5, z: STEPPED.load },
        pointLoads: [{ at: 1.2, force: { x: 1, z: 2 }, moment: -0.7 }],
      });
      const exact = steppedByShooting();
      return [
        ...(
          [
            ['u', 0],
            ['w', 1],
            ['slope', 2],
            ['moment', 5],
          ] as const
        ).map(([key, k]) =>
          compare(
            key,
            probes.map((probe) => probe[key]),
            exact.map((state) => state[k]),
            1e-3,
          ),
        ),
        compare('reaction at the tip', [reactions[1].force.x, reactions[1].force.z], exact[1].slice(3, 5), 1e-3),
      ];
    },
  },
  {
    id: 'beam-lifting-off',
    method,
    kind: 'analytical',
    source: 'A point load on a foundation that takes no tension: w = Pβ coth(π/2) / 2k (Weitsman 1970)',
    async run() {
      const { probes } = await solveBeam({
        ...{ length: 6, EA: 1e6, EI: 1, theory: 'linear', elements: 100, steps: 1, probes: [3] },
        foundation: { reaction: (_, w) => 4 * Math.max(w, 0) },
        pointLoads: [{ at: 3, force: { z: 1e-3 } }],
      });
      return [compare('w under the load', probes[0].w, 1e-3 / 8 / Math.tanh(Math.PI / 2), 1e-3)];
    },
  },
];
