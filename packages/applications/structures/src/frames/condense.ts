import { type ElementLoad, fieldsOf, type LoadCase } from '@greenbound/assembly';
import { accumulate, dot, type RunOptions, range, scale, unitVector } from '@greenbound/numerics';
import { SmallSystem } from '@greenbound/solvers';
import type { BayLayout, InterfaceNode } from './layout.ts';
import { nodalDisplacement, solveSubstructure } from './substructure.ts';

/** A bay as its joints feel it. Each node has a normal and a tangential entry, in turn. */
export interface Condensed {
  joints: InterfaceNode[];
  /** The traction is `bonded` − `stiffness` × the jump in displacement. */
  stiffness: Float64Array[];
  /** By load case. */
  bonded: Float64Array[];
  /** The displacement of one region at an interface node, given the jumps. */
  displacements(jumps: Float64Array, loadCase: number): (node: number, region: number) => number[];
}

const axesOf = ({ normal: [x, y] }: InterfaceNode): number[][] => [
  [x, y],
  [-y, x],
];

/**
 * Each region is solved for a unit displacement of each of its interface nodes. The unknowns are then the displacement
 * a of the first side, and at joints the jump w to the second; the balance of the two sides eliminates a.
 */
export async function condense(
  { parts, nodes, held }: BayLayout,
  loadCases: readonly (readonly LoadCase[])[],
  options: RunOptions,
): Promise<Condensed> {
  const shared = nodes.filter(({ regions }) => regions.length > 1);
  const joints = nodes.filter(({ friction }) => friction !== undefined);
  const [inner, size, cases] = [2 * shared.length, 2 * (shared.length + joints.length), loadCases[0].length];
  /** The first of two unknowns, with its sign, for each term of a region's displacement at a node. */
  const termsOf = (node: InterfaceNode, region: number): number[][] => {
    const [a, w] = [2 * shared.indexOf(node), inner + 2 * joints.indexOf(node)];
    if (a < 0) return [[w, -1]];
    return [[a, 1], ...(w >= inner && region === node.regions[1] ? [[w, 1]] : [])];
  };
  // The rows for a hold the sum of both tractions; those for w hold minus that on the first side.
  const rows = range(size).map(() => new Float64Array(size + cases));
  for (const [region, part] of parts.entries()) {
    const own = nodes.filter(({ regions }) => regions.includes(region));
    if (own.length === 0) continue;
    const terms = own.map((node) => termsOf(node, region));
    const places = own.map(({ element }) => part.elements.indexOf(element));
    const units = own.flatMap((node, i) =>
      axesOf(node).map((axis): LoadCase => {
        const values = part.boundary.space.nodesOf[places[i]].map((_, k) => scale(axis, k === node.local ? 1 : 0));
        const loads: ElementLoad[] = [];
        loads[places[i]] = nodalDisplacement(part.boundary, places[i], values);
        return { trial: true, loads };
      }),
    );
    const applied = loadCases[region].map((loadCase) => ({ ...loadCase, trial: true }));
    const fields = fieldsOf(await solveSubstructure(part, held, [...units, ...applied], options));
    own.forEach((node, i) => {
      const states = fields.onSurface(places[i], part.boundary.space.bases[places[i]].nodes[node.local], 0);
      axesOf(node).forEach((axis, k) => {
        for (const [first, sign] of terms[i]) {
          const row = rows[first + k];
          states.forEach(({ traction }, c) => {
            const value = sign * dot(axis, traction);
            if (c >= units.length) row[size + c - units.length] += value;
            else for (const [column, sense] of terms[c >> 1]) row[column + (c & 1)] += sense * value;
          });
        }
      });
    });
  }
  // For each jump and each load case, minus the a that it causes.
  const responses = eliminated(rows, inner, size + cases);
  const reduced = rows.slice(inner).map((row) => Float64Array.from(responses, (a, c) => row[inner + c] - dot(a, row)));
  return {
    joints,
    stiffness: reduced.map((row) => row.subarray(0, size - inner)),
    bonded: range(cases).map((c) => Float64Array.from(reduced, (row) => -row[size - inner + c])),
    displacements(jumps, loadCase) {
      const values = new Float64Array(size);
      for (const [c, factor] of [...jumps, ...unitVector(cases, loadCase)].entries())
        accumulate(values, responses[c], -factor);
      values.set(jumps, inner);
      return (node, region) => {
        const displacement = [0, 0];
        for (const [first, sign] of termsOf(nodes[node], region))
          for (const [k, axis] of axesOf(nodes[node]).entries())
            accumulate(displacement, axis, sign * values[first + k]);
        return displacement;
      };
    },
  };
}

/** A⁻¹ times each later column, where A is the leading square of `inner` rows. */
function eliminated(rows: readonly Float64Array[], inner: number, columns: number): Float64Array[] {
  if (inner === 0) return range(columns).map(() => new Float64Array(0));
  const [system, leading] = [new SmallSystem(inner), rows.slice(0, inner)];
  for (const [r, row] of leading.entries()) system.rows[r].set(row.subarray(0, inner));
  const solved = range(columns - inner).map((c) => system.solve(leading.map((row) => row[inner + c])));
  system.release();
  return solved;
}
