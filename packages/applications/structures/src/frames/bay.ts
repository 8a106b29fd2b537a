import {
  type BoundarySolution,
  fieldsOf,
  type LoadCase,
  nodalStates,
  reactionOf,
  shapeSamples,
  surfaceMeshOf,
} from '@greenbound/assembly';
import { boundsOf, joinMeshes, type Mesh, type Point, samplePanel } from '@greenbound/geometry';
import { accumulate, add, cross, formatNumber, norm, type RunOptions, SolveError, scale } from '@greenbound/numerics';
import { condense } from './condense.ts';
import { type JointState, settleJoints, TETHER } from './joints.ts';
import type { BayLayout } from './layout.ts';
import { nodalDisplacement, type Substructure, solveSubstructure } from './substructure.ts';

/** One point of a joint. */
export interface JointPoint {
  point: Point;
  state: JointState;
  /** Force for each unit of length. The shear and the slip have the same sign. */
  pressure: number;
  shear: number;
  opening: number;
  slip: number;
}

/** A bay under its sideways force, one way. */
export interface BayPush {
  /** Along x. */
  load: number;
  sway: number;
  /** How far the regions miss balance, as a part of the loads: a measure of error. */
  equilibrium: number;
  joints: JointPoint[];
  /** By node of the bay's `mesh`. Stress is xx, yy, xy. */
  nodes: { displacement: number[]; stress: number[] }[];
}

/** A solved bay. */
export interface BaySolution {
  /** The change of force over the change of sway, between the two pushes. */
  stiffness: number;
  unknowns: number;
  /** Each region has its own nodes. */
  mesh: Mesh;
  /** Towards +x, then towards −x. */
  pushes: BayPush[];
}

const SENSES = [1, -1];

const samplesOn = ({ boundary, elements }: Substructure, among: ReadonlySet<number>) =>
  elements.flatMap((element, own) =>
    among.has(element) ? samplePanel(boundary.panels[own], 6).map((sample) => ({ ...sample, own })) : [],
  );

/** By region, then by sense. */
function loadCasesOf({ parts, loaded, load, tractions }: BayLayout, length: number): LoadCase[][] {
  return parts.map(({ elements, thickness }) =>
    SENSES.map((sense) => ({
      loads: elements.map((element) => {
        const others = tractions.filter((each) => each.elements.has(element));
        if (!loaded.has(element) && others.length === 0) return undefined;
        return {
          traction(point, normal) {
            const sum = [loaded.has(element) ? (sense * load) / length : 0, 0];
            for (const { at } of others) accumulate(sum, at(point, normal), thickness);
            return sum;
          },
        };
      }),
    })),
  );
}

/** The net force and moment on each region, as work on a unit sway over the bay's height, against that of the loads. */
function imbalance(
  { parts, held, mesh }: BayLayout,
  solutions: readonly BoundarySolution[],
  applied: readonly LoadCase[],
  c: number,
): number {
  const { min, max } = boundsOf(mesh.nodes);
  let [missed, gross] = [0, 0];
  parts.forEach(({ boundary, elements }, region) => {
    const { total, moment } = reactionOf(
      solutions[region],
      [...elements.keys()].filter((own) => held.has(elements[own])),
      c,
    );
    applied[region].loads.forEach((load, own) => {
      for (const { point, normal, weight } of load ? shapeSamples(boundary, own) : []) {
        const force = scale(load?.traction?.(point, normal) ?? [], weight);
        accumulate(total, force);
        accumulate(moment, cross(point, [...force, 0]));
        gross += norm(force);
      }
    });
    const own = boundsOf(boundary.mesh.nodes);
    const turning = moment[2] - cross(scale(add(own.min, own.max), 0.5), [...total, 0])[2];
    missed += norm(total) + Math.abs(turning) / (max[1] - min[1]);
  });
  return missed / gross;
}

/** Pushes a bay both ways. */
export async function solveBay(layout: BayLayout, options: RunOptions): Promise<BaySolution> {
  const { parts, nodes, held, loaded, load, unknowns } = layout;
  const tops = parts.map((part) => samplesOn(part, loaded));
  const length = tops.flat().reduce((sum, { weight }) => sum + weight, 0);
  const applied = loadCasesOf(layout, length);
  const { joints, stiffness, bonded, displacements } = await condense(layout, applied, options);
  const friction = joints.map((node) => node.friction ?? 0);
  const settled = bonded.map((tractions) => settleJoints(stiffness, tractions, friction));
  for (const { jumps } of settled) {
    const tethered = jumps.reduce(
      (sum, w, k) => sum + Math.abs(TETHER * stiffness[k][k] * w) * joints[k >> 1].weight,
      0,
    );
    if (tethered > 1e-3 * load)
      throw new SolveError(
        `Under a sideways force of ${formatNumber(load)}, a part that rests on joints tips or slides away.`,
      );
  }
  const moved = settled.map(({ jumps }, c) => displacements(jumps, c));
  const solutions: BoundarySolution[] = [];
  for (const [region, part] of parts.entries()) {
    const loadCases = applied[region].map(({ loads }, c) => ({
      loads: part.elements.map((element, own) => {
        const values = nodes.flatMap((node, i) => (node.element === element ? [moved[c](i, region)] : []));
        return values.length > 0 ? nodalDisplacement(part.boundary, own, values) : loads[own];
      }),
    }));
    solutions.push(await solveSubstructure(part, held, loadCases, options));
  }
  const fields = solutions.map(fieldsOf);
  const surfaces = parts.map(({ boundary }) => surfaceMeshOf(boundary));
  const states = surfaces.map((surface, region) => nodalStates(fields[region], surface));
  const pushes = settled.map(({ jumps, tractions, states: found }, c): BayPush => {
    const sways = tops.flatMap((samples, region) =>
      samples.map(({ own, at, weight }) => weight * fields[region].onSurface(own, at, 0)[c].field[0]),
    );
    return {
      load: SENSES[c] * load,
      sway: sways.reduce((a, b) => a + b) / length,
      equilibrium: imbalance(
        layout,
        solutions,
        applied.map((cases) => cases[c]),
        c,
      ),
      joints: joints.map(({ point }, i) => ({
        point: point.slice(0, 2),
        state: found[i],
        pressure: found[i] === 'open' ? 0 : -tractions[2 * i],
        shear: found[i] === 'open' ? 0 : tractions[2 * i + 1],
        opening: jumps[2 * i],
        slip: jumps[2 * i + 1],
      })),
      nodes: states.flatMap((region, r) =>
        region.map(({ [c]: { field, flux } }) => ({
          displacement: field,
          stress: [flux[0][0], flux[1][1], flux[0][1]].map((value) => value / parts[r].thickness),
        })),
      ),
    };
  });
  const mesh = joinMeshes(surfaces.map((surface) => surface.mesh));
  return { stiffness: (2 * load) / (pushes[0].sway - pushes[1].sway), unknowns, mesh, pushes };
}
