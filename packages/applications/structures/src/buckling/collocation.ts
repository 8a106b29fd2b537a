// The plate's equation and edge conditions, collocated at the nodes (Yiotis and Katsikadelis).
import type { Point } from '@greenbound/geometry';
import { add, SolveError } from '@greenbound/numerics';
import { AnalogBasis, type Operator } from './basis.ts';
import { lowestRoots, type Root } from './eigen.ts';
import { rayleighQuotient } from './galerkin.ts';
import type { Plate } from './input.ts';
import type { Membrane } from './membrane.ts';
import { type EdgeNode, type Nodes, outside } from './nodes.ts';

/** Shape constants c to try, as multiples of the local spacing. Larger ones are more exact, until rounding takes over. */
const SHAPES = [0.5, 1, 1.5, 2, 3];

function combine(...terms: [number, Operator][]): Operator {
  const sum: Record<string, number> = {};
  for (const [factor, operator] of terms)
    for (const [key, weight] of Object.entries(operator)) sum[key] = (sum[key] ?? 0) + factor * weight;
  return sum;
}

/** D at a point, with its derivatives from central differences about `centre`, which is at or next to the point. */
function rigidityAround({ rigidity }: Plate, point: Point, centre: Point, step: number) {
  const at = (i: number, j: number): number => rigidity([centre[0] + i * step, centre[1] + j * step]);
  return {
    D: rigidity(point),
    x: (at(1, 0) - at(-1, 0)) / (2 * step),
    y: (at(0, 1) - at(0, -1)) / (2 * step),
    xx: (at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / step ** 2,
    yy: (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / step ** 2,
    xy: (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step ** 2),
  };
}

type Rigidity = ReturnType<typeof rigidityAround>;

/** D∇⁴w + 2∇D · ∇∇²w + ∇²D ∇²w − (1 − ν)(D,xx w,yy − 2 D,xy w,xy + D,yy w,xx). */
const bending = ({ D, x, y, xx, yy, xy }: Rigidity, nu: number): Operator => ({
  ...{ biharmonic: D, xxx: 2 * x, xyy: 2 * x, xxy: 2 * y, yyy: 2 * y },
  ...{ xx: xx + nu * yy, yy: yy + nu * xx, xy: 2 * (1 - nu) * xy },
});

/** The twisting moment over −D. */
const twisting = ([nx, ny]: Point, nu: number): Operator =>
  combine([1 - nu, { xx: -nx * ny, yy: nx * ny, xy: nx * nx - ny * ny }]);

/** The two conditions of an edge node. The first is the effective shear force, unless w is held. */
function edgeConditions(
  { normal, curvature, deflection, slope, springs }: EdgeNode,
  { D, x, y }: Rigidity,
  nu: number,
): Operator[] {
  const [nx, ny] = normal;
  const [nn, ss] = [
    { xx: nx * nx, yy: ny * ny, xy: 2 * nx * ny },
    { xx: ny * ny, yy: nx * nx, xy: -2 * nx * ny },
  ];
  const [moment, twist] = [combine([1, nn], [nu, ss]), twisting(normal, nu)];
  const { xx = 0, yy = 0, xy = 0 } = twist;
  const shear = combine(
    [D, { xxx: nx - ny * xx, xyy: nx - ny * yy + nx * xy, xxy: ny + nx * xx - ny * xy, yyy: ny + nx * yy }],
    [D * curvature * (1 - nu), combine([1, ss], [-1, nn])],
    [x * nx + y * ny, moment],
    [2 * (y * nx - x * ny), twist],
    [-springs[0], { w: 1 }],
  );
  const across = { x: nx, y: ny };
  return [deflection ? { w: 1 } : shear, slope ? across : combine([D, moment], [springs[1], across])];
}

/**
 * (A − λB) a = 0. The equation and both conditions stand on each edge node, and two layers of centres outside the plate
 * bring the unknowns for them. It keeps the shape constant whose lowest load agrees best with the energy of its own mode.
 */
export async function collocationRoots(
  plate: Plate,
  nodes: Nodes,
  membrane: Membrane,
  report: (fraction: number) => Promise<void>,
): Promise<{ basis: AnalogBasis; roots: Root[] }> {
  const [{ nu }, { inner, edge, corners }] = [plate, nodes];
  const forces = await membrane([...inner, ...edge].map(({ point }) => point));
  const quotient = rayleighQuotient(plate, nodes, await membrane(nodes.samples.map(({ point }) => point)));
  const equations: [Point, Operator, Operator][] = [];
  [...inner, ...edge].forEach(({ point, spacing }, k) => {
    const [node, step, [xx, yy, xy]] = [edge[k - inner.length], 2e-3 * spacing, forces[k]];
    const rigidity = rigidityAround(plate, point, node ? add(point, node.normal, -1.5 * step) : point, step);
    equations.push([point, bending(rigidity, nu), { xx, yy, xy: 2 * xy }]);
    if (!node) return;
    const [[nx, ny], [first, second]] = [node.normal, edgeConditions(node, rigidity, nu)];
    equations.push(
      [point, first, node.deflection ? {} : { x: xx * nx + xy * ny, y: xy * nx + yy * ny }],
      [point, second, {}],
    );
  });
  for (const { point, held, normals } of corners)
    equations.push([
      point,
      held ? { w: 1 } : combine([1, twisting(normals[0], nu)], [-1, twisting(normals[1], nu)]),
      {},
    ]);
  // The outer layers stand at odd distances, so that those of two edges do not meet in a notch.
  const centres = [...inner, ...edge, ...corners, ...outside(nodes, 0.9), ...outside(nodes, 1.8)];
  let best: { basis: AnalogBasis; roots: Root[]; gap: number } | undefined;
  for (const [k, shape] of SHAPES.entries()) {
    const basis = new AnalogBasis(
      centres.map(({ point }) => point),
      centres.map(({ spacing }) => shape * spacing),
      plate.extent,
    );
    const sides = basis.sideConditions();
    const a = [...equations.map(([point, operator]) => basis.row(point, operator)), ...sides];
    const b = [
      ...equations.map(([point, , operator]) => basis.row(point, operator)),
      ...sides.map((row) => row.map(() => 0)),
    ];
    const roots = lowestRoots(a, b, plate.modes);
    if (roots) {
      const gap = Math.abs(quotient(basis, roots[0].weights) / roots[0].loadFactor - 1);
      if (!best || gap < best.gap) best = { basis, roots, gap };
    }
    await report((k + 1) / SHAPES.length);
  }
  if (best) return best;
  throw new SolveError('Collocation gives no real buckling loads for this plate. Use the method "galerkin".');
}
