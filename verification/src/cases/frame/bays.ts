import type { Mesh } from '@greenbound/geometry';
import { type BayWall, type MeshedBay, type PortalBay, solveFrames } from '@greenbound/structures';
import { compare, observedOrder, type VerificationCase } from '../../case.ts';
import { finiteElementSway, gridLines } from './finite-elements.ts';

const method = 'infilled-frames';
const materials = { frame: { E: 1, nu: 0.2 }, wall: { E: 0.2, nu: 0.075 } };

/** Straight edges, by name, each as x and y of its two ends. */
function edges(named: Record<string, number[]>, count: number): Mesh {
  const lines = Object.values(named);
  const steps = Array.from({ length: count }, (_, k) => k);
  return {
    dimension: 2,
    nodes: lines.flatMap(([x, y, toX, toY]) =>
      [...steps, count].map((k) => [x + ((toX - x) * k) / count, y + ((toY - y) * k) / count, 0]),
    ),
    elements: lines.flatMap((_, e) =>
      steps.map((k) => ({ type: 'line2' as const, nodes: [0, 1].map((end) => e * (count + 1) + k + end) })),
    ),
    groups: new Map(Object.keys(named).map((name, e) => [name, steps.map((k) => e * count + k)])),
  };
}

/** Two unit squares, one on the other, in uniform shear. */
const layers = (count: number, upper: number): MeshedBay => ({
  mesh: edges(
    {
      base: [0, 0, 1, 0],
      middle: [0, 1, 1, 1],
      top: [0, 2, 1, 2],
      a: [0, 0, 0, 1],
      b: [1, 0, 1, 1],
      c: [0, 1, 0, 2],
      d: [1, 1, 1, 2],
    },
    count,
  ),
  regions: [
    { material: 'frame', thickness: 1, boundary: ['base', 'a', 'b', 'middle'] },
    { material: 'wall', thickness: upper, boundary: ['middle', 'c', 'd', 'top'] },
  ],
  fixed: 'base',
  loaded: 'top',
  load: 1,
  tractions: [{ at: ['a', 'b', 'c', 'd'], traction: [0, ([, y], [nx]) => nx / (y > 1 ? upper : 1)] }],
});

const portal = (wall?: Partial<BayWall>): PortalBay => ({
  width: 4,
  height: 2.6,
  columns: [0.5, 0.35].map((depth) => ({ material: 'frame', depth, thickness: 0.3 })),
  beam: { material: 'frame', depth: 0.5, thickness: 0.25 },
  wall: wall && { material: 'wall', thickness: 0.2, ...wall },
});

const DOOR = { min: [0.8, 0], max: [1.8, 2] };

function portalByFiniteElements(wall: 'none' | 'bonded' | number, sense: number): number {
  const grid = {
    x: gridLines([-0.5, 0, 0.8, 1.8, 4, 4.35], [4, 7, 6, 10, 4]),
    y: gridLines([0, 2, 2.6, 3.1], [11, 6, 4]),
    sheetAt(x: number, y: number) {
      if (y > 2.6 || x < 0 || x > 4) return { ...materials.frame, thickness: y > 2.6 ? 0.25 : 0.3, body: 0 };
      const empty = wall === 'none' || (x > DOOR.min[0] && x < DOOR.max[0] && y < DOOR.max[1]);
      return empty ? undefined : { ...materials.wall, thickness: 0.2, body: wall === 'bonded' ? 0 : 1 };
    },
    friction: Number(wall) || 0,
  };
  return finiteElementSway(grid, sense);
}

const doorCase = (id: string, wall: 'none' | 'bonded' | number): VerificationCase => ({
  id,
  method,
  kind: 'analytical',
  source: 'Nine-node finite elements on a graded grid, with a joint of stiff springs',
  full: true,
  async run() {
    const bay = portal(
      wall === 'none' ? undefined : { openings: [DOOR], friction: wall === 'bonded' ? undefined : wall },
    );
    const { pushes } = (await solveFrames({ materials, bays: { bay } })).bays.bay;
    return pushes
      .slice(0, typeof wall === 'number' ? 2 : 1)
      .map(({ load, sway }) =>
        compare(`sway under a force of ${load}`, sway, portalByFiniteElements(wall, load), 0.01),
      );
  },
});

export const bayCases: VerificationCase[] = [
  {
    id: 'bay-two-layers',
    method,
    kind: 'analytical',
    source: 'Uniform shear: the sway is 1/(G₁t₁) + 1/(G₂t₂)',
    async run() {
      const { bays } = await solveFrames({
        materials,
        bays: { even: { ...layers(32, 1), order: 1 }, thin: layers(2, 0.25) },
      });
      return [
        compare('sway, with 32 linear elements a side', bays.even.pushes[0].sway, 13.15, 0.01),
        compare('sway, with a thinner upper layer', bays.thin.pushes[0].sway, 2.4 + 4 * 10.75, 1e-5),
      ];
    },
  },
  {
    id: 'bay-constant-elements',
    method,
    kind: 'analytical',
    source: 'The two layers again, on constant elements, which converge at first order',
    full: true,
    async run() {
      const counts = [32, 64, 128];
      const bays = Object.fromEntries(counts.map((count) => [count, { ...layers(count, 1), order: 0 }]));
      const sways = Object.values((await solveFrames({ materials, bays })).bays).map(({ pushes }) => pushes[0].sway);
      const errors = sways.map((sway) => Math.abs(sway - 13.15));
      return [
        compare('sway, with 128 elements a side', sways[2], 13.15, 0.01),
        observedOrder(
          'sway',
          counts.map((count) => 1 / count),
          errors,
          1,
          0.1,
        ),
      ];
    },
  },
  {
    id: 'bay-stiffness-order',
    method,
    kind: 'property',
    source: 'Each added restraint stiffens a bay: bare, frictionless wall, wall with friction, bonded wall',
    async run() {
      const walls = [undefined, { friction: 0 }, { friction: 0.6 }, {}];
      const bays = Object.fromEntries(walls.map((wall, k) => [k, { ...portal(wall), size: 0.7 }]));
      const found = Object.values((await solveFrames({ materials, bays })).bays).map(({ stiffness }) => stiffness);
      return ['frictionless over bare', 'friction over frictionless', 'bonded over friction'].map((quantity, k) => ({
        quantity,
        computed: found[k + 1] / found[k],
        expected: 1.02,
        tolerance: 0,
        atLeast: true,
      }));
    },
  },
  doorCase('bay-bare', 'none'),
  doorCase('bay-with-door-bonded', 'bonded'),
  doorCase('bay-with-door-frictionless', 0),
  doorCase('bay-with-door-friction', 0.6),
];
