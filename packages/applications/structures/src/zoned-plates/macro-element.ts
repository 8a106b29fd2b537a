// One zone as a macro-element: its symmetric Galerkin system, condensed to the interface (Panzeca et al.).
import type { Point } from '@greenbound/geometry';
import { accumulate, distance, dot, range, zeros } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';
import type { Reporter } from '../checks.ts';
import { fundamental, type Kernel, LOCAL, pairBlock, pointBlock } from './integrals.ts';
import type { Layout, PlateElement, PlatePoint } from './layout.ts';
import type { Particular } from './particular.ts';
import { Side, TRACTIONS } from './shapes.ts';

/** One value of a zone's system. */
interface Entry {
  /** `known` is a load or a held displacement; `own` is condensed away; `shared` lies on an interface. */
  role: 'known' | 'own' | 'shared';
  /** Of a displacement: its index in the whole plate, where nodes come first with three each, then elements. */
  global?: number;
  /** True for the shape functions of the highest degree. */
  highest?: boolean;
}

/** An element in a zone. */
export interface Member {
  element: PlateElement;
  side: Side;
  /** The entries of its tractions and displacements, and their signs. */
  entries: number[];
  signs: number[];
  /** The entries of the forces at its ends. */
  ends: number[];
}

/** A zone's system. Its values x are those of w less the particular solution, with forces divided by D. */
export interface MacroElement {
  kernel: Kernel;
  particular: Particular;
  members: Member[];
  entries: Entry[];
  /** The forces at nodes, with the entry of the deflection there, and those inside. */
  forces: { point: Point; entry: number; deflection?: number; given?: PlatePoint }[];
  /** matrix · x + constant is zero, but for the rows of held and shared displacements, where it is the force. */
  matrix: Float64Array[];
  constant: Float64Array;
  /** x when all that is unknown is zero. */
  start: Float64Array;
  /** The values of the particular solution. */
  offset: Float64Array;
  /** All loads on the zone. */
  load: number;
}

function entriesOf({ elements, nodes, nodeAt, points }: Layout, zone: number) {
  const entries: Entry[] = [];
  const add = (entry: Entry): number => entries.push(entry) - 1;
  const onInterface = new Set(elements.flatMap(({ arc, users }) => (users.length > 1 ? [arc.from, arc.to] : [])));
  const [forces, firstAt]: [MacroElement['forces'], Map<Point, number>] = [[], new Map()];
  const roleOf = (held: boolean, shared: boolean): Entry['role'] => (held ? 'known' : shared ? 'shared' : 'own');
  const nodeEntries = (point: Point, onHole: boolean): number => {
    if (firstAt.has(point)) return firstAt.get(point) as number;
    const [node, shared] = [nodeAt.get(point) as number, onInterface.has(point)];
    // Round a free hole the forces are unknown too, or W would leave the hole's own rigid motions open.
    const entry = add({ role: nodes[node].held[0] || shared || onHole ? 'own' : 'known' });
    for (const [k, held] of nodes[node].held.entries()) add({ role: roleOf(held, shared), global: 3 * node + k });
    forces.push({ point, entry, deflection: entry + 1 });
    firstAt.set(point, entry);
    return entry;
  };
  const members = elements.flatMap((element, index): Member[] => {
    const user = element.users.findIndex((each) => each.zone === zone);
    if (user < 0) return [];
    const [arc, shared] = [user === 0 ? element.arc : element.arc.reversed(), element.users.length > 1];
    const ends = [arc.from, arc.to].map((point) => nodeEntries(point, element.users[user].onHole));
    const tractions = range(TRACTIONS).map((k) =>
      add({
        role: shared || (k < 3 ? element.slope : element.deflection) ? 'own' : 'known',
        highest: k === 2 || k === 4,
      }),
    );
    const inner = range(3).map((k) =>
      add({
        role: roleOf(k < 2 ? element.slope : element.deflection, shared),
        global: 3 * (nodes.length + index) + k,
        highest: k > 0,
      }),
    );
    const side = new Side(
      arc,
      [arc.from, arc.to].map((point) => nodes[nodeAt.get(point) as number].axes),
    );
    // Seen from the other side, only the even mode of the normal slope changes its sign.
    const signs = range(LOCAL).map((k) => (user === 1 && k === TRACTIONS + 6 ? -1 : 1));
    const local = [...tractions, ...ends.flatMap((end) => [end + 1, end + 2, end + 3]), ...inner];
    return [{ element, side, ends, signs, entries: local }];
  });
  for (const given of points) {
    if (given.zone === zone && given.node === undefined)
      forces.push({ point: given.point, given, entry: add({ role: given.force === undefined ? 'own' : 'known' }) });
  }
  return { entries, members, forces };
}

type Parts = ReturnType<typeof entriesOf>;

async function assemble({ entries, members, forces }: Parts, kernel: Kernel, report: (part: number) => Promise<void>) {
  const matrix = entries.map(() => new Float64Array(entries.length));
  const addBoth = (i: number, j: number, value: number): void => {
    matrix[i][j] += value;
    matrix[j][i] += value;
  };
  for (const [m, first] of members.entries()) {
    for (const second of members.slice(0, m + 1)) {
      const block = pairBlock(kernel, first.side, second.side);
      if (first === second) {
        first.side.work().forEach((row, i) => {
          accumulate(block.subarray(i * LOCAL + TRACTIONS), row);
        });
      }
      const part = first === second ? 0.5 : 1;
      for (let i = 0; i < LOCAL; i++) {
        for (let j = 0; j < LOCAL; j++)
          addBoth(first.entries[i], second.entries[j], part * first.signs[i] * second.signs[j] * block[i * LOCAL + j]);
      }
    }
    for (const { point, entry, deflection } of forces) {
      const row = pointBlock(kernel, point, first.side);
      for (let j = 0; j < LOCAL; j++) addBoth(entry, first.entries[j], first.signs[j] * row[j]);
      if (deflection !== undefined) addBoth(entry, deflection, row[LOCAL]);
    }
    await report(((m + 1) / members.length) ** 2);
  }
  for (const a of forces)
    for (const b of forces) matrix[a.entry][b.entry] = -fundamental(kernel, distance(a.point, b.point));
  return matrix;
}

/** What the particular solution's moments and shear do along an edge: on ∂w/∂n, on ∂w/∂s and on w. */
function edgeForces(particular: Particular, { arc }: Side, nu: number, t: number): number[] {
  const [[, , , xx, yy, xy, qx, qy], [nx, ny]] = [particular.at(arc.at(t)), arc.normal(t)];
  return [
    (1 - nu) * (xx * nx * nx + yy * ny * ny + 2 * xy * nx * ny) + nu * (xx + yy),
    (1 - nu) * ((yy - xx) * nx * ny + xy * (nx * nx - ny * ny)),
    -(qx * nx + qy * ny),
  ];
}

function loadsOf({ entries, members, forces }: Parts, layout: Layout, zone: number, particular: Particular) {
  const { D, nu } = layout.zones[zone];
  const [offset, applied, constant] = range(3).map(() => new Float64Array(entries.length));
  for (const { element, side, entries: local, signs, ends } of members) {
    const total = (profiles: PlateElement['forces'], t: number): number =>
      profiles.reduce((sum, profile) => sum + profile(side.arc.at(t)[0], side.arc.at(t)[1]) / D, 0);
    const own = side.project((t) => edgeForces(particular, side, nu, t));
    const given =
      element.users[0].zone === zone
        ? side.project((t) => [-total(element.moments, t), 0, total(element.forces, t)])
        : zeros(own.length);
    [...local.slice(0, TRACTIONS), ...ends].forEach((entry, k) => {
      offset[entry] += own[k];
      applied[entry] += given[k];
    });
    const work = side.work();
    side.interpolate(particular.at).forEach((value, k) => {
      const [entry, sign] = [local[TRACTIONS + k], signs[TRACTIONS + k]];
      offset[entry] = sign * value;
      constant[entry] += sign * work.reduce((sum, row, i) => sum + row[k] * (own[i] - given[i]), 0);
    });
  }
  let load = 0;
  for (const { point, entry, deflection, given } of forces) {
    if (deflection === undefined) {
      applied[entry] = (given?.force ?? 0) / D;
      constant[entry] = -particular.at(point)[0];
    } else {
      for (const each of layout.points)
        if (each.zone === zone && each.node === layout.nodeAt.get(point)) applied[entry] += (each.force ?? 0) / D;
      constant[deflection] += offset[entry] - applied[entry];
    }
    load += D * (applied[entry] - offset[entry]);
  }
  const start = offset.map((value, k) => (entries[k].role === 'known' ? applied[k] : 0) - value);
  return { offset, constant, start, load };
}

export async function macroElementOf(
  layout: Layout,
  zone: number,
  kernel: Kernel,
  particular: Particular,
  report: Reporter,
): Promise<MacroElement> {
  const parts = entriesOf(layout, zone);
  const loads = loadsOf(parts, layout, zone, particular);
  const matrix = await assemble(parts, kernel, (part) => report('assembly', (zone + part) / layout.zones.length));
  return { kernel, particular, matrix, ...parts, ...loads };
}

/** Solves the rows and columns `kept` of a symmetric matrix, scaled by its diagonal, for each right-hand side. */
export function solveSymmetric(
  matrix: readonly Float64Array[],
  kept: readonly number[],
  sides: readonly ArrayLike<number>[],
): Float64Array[] {
  if (kept.length === 0) return sides.map(() => new Float64Array(0));
  const system = new SmallSystem(kept.length);
  const scales = kept.map((k) => 1 / Math.sqrt(Math.abs(matrix[k][k])));
  system.rows.forEach((row, i) => {
    const source = matrix[kept[i]];
    for (let j = 0; j < kept.length; j++) row[j] = scales[i] * scales[j] * source[kept[j]];
  });
  const solutions = sides.map((side) =>
    system.solve(kept.map((k, i) => scales[i] * side[k])).map((x, i) => scales[i] * x),
  );
  system.release();
  return solutions;
}

/** P₀ = D₀₀ U₀ + P̂₀ for a zone of unit stiffness, and the way back from U₀ to all its values. */
export function condense({ entries, matrix, constant, start, offset }: MacroElement, lowerDegree: boolean) {
  const dropped = (k: number): boolean => lowerDegree && entries[k].highest === true;
  const [own, shared] = ['own', 'shared'].map((role) =>
    range(entries.length).filter((k) => entries[k].role === role && !dropped(k)),
  );
  // What is dropped keeps the value of the particular solution, but for the modes that two zones must agree on.
  const base = start.map((value, k) => (dropped(k) && entries[k].role === 'own' ? value + offset[k] : value));
  const residual = constant.map((value, k) => value + dot(matrix[k], base));
  const [loaded, ...responses] = solveSymmetric(matrix, own, [residual, ...shared.map((k) => matrix[k])]);
  const couplings = shared.map((k) => Float64Array.from(own.map((j) => matrix[k][j])));
  return {
    globals: shared.map((k) => entries[k].global as number),
    stiffness: shared.map((k, i) =>
      Float64Array.from(shared.map((j, n) => matrix[k][j] - dot(couplings[i], responses[n]))),
    ),
    load: shared.map((k, i) => residual[k] - dot(couplings[i], loaded)),
    recover(displacements: readonly number[]): Float64Array {
      const [values, inner] = [base.slice(), loaded.slice()];
      shared.forEach((k, i) => {
        values[k] += displacements[i];
        accumulate(inner, responses[i], displacements[i]);
      });
      for (const [i, k] of own.entries()) values[k] -= inner[i];
      return values;
    },
  };
}
