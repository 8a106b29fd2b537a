// The stepper of every marching scheme: the matrix of lag 0 is factored once, and the past goes to the right-hand side.
import {
  accumulate,
  complement,
  dot,
  extendBasis,
  maxAbs,
  type RunOptions,
  range,
  scale,
  unitVector,
} from '@greenbound/numerics';
import { startTeam } from '@greenbound/parallel';
import { SmallSystem } from '@greenbound/solvers';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { type BlowUp, watchGrowth } from '../transient/growth.ts';
import { incidentAt, type MarchingModel } from './model.ts';
import { BandedRow, Past, rowAt } from './rows.ts';

/** What a unit of an unknown adds to a slot. */
interface Term {
  layer: 'field' | 'traction';
  slot: number;
  vector: number[];
}

/** The unknowns, and for each held slot the displacements that a unit of each prescribed value gives. */
function unknownsOf({ slots, supports, boundary }: MarchingModel): { unknowns: Term[][]; held: number[][][] } {
  const m = boundary.components;
  const held: number[][][] = [];
  const unknowns = slots.flatMap(({ point, normal, element, side }, slot): Term[][] => {
    if (boundary.sides[element].length > 1) {
      const layer = side === 0 ? 'field' : 'traction';
      return range(m).map((j) => [
        { layer, slot: slot - side, vector: unitVector(m, j) },
        { layer, slot: slot - side + 1, vector: scale(unitVector(m, j), 1 - 2 * side) },
      ]);
    }
    const fixed = supports[element]?.fixed?.(point, normal) ?? [];
    if (fixed.length > 0) held[slot] = pseudoInverse(new Matrix(fixed)).transpose().to2DArray();
    const reacting = extendBasis([], fixed);
    return [
      ...reacting.map((vector): Term[] => [{ layer: 'traction', slot, vector }]),
      ...complement(reacting, m).map((vector): Term[] => [{ layer: 'field', slot, vector }]),
    ];
  });
  return { unknowns, held };
}

/** Gives a function that reports progress, and now and then lets other tasks run, such as one that aborts. */
export function pacer({ onProgress, signal }: RunOptions): (phase: string, fraction: number) => Promise<void> {
  let rested = Date.now();
  return async (phase, fraction) => {
    onProgress?.({ phase, fraction });
    if (Date.now() - rested > 100) {
      await new Promise((resolve) => setTimeout(resolve));
      rested = Date.now();
    }
    signal?.throwIfAborted();
  };
}

/** By slot: whether it can have a traction. */
export function loadedSlots({ slots, supports, boundary, loadsAt }: MarchingModel): boolean[] {
  const loads = loadsAt(0);
  return slots.map(({ element }) =>
    Boolean(supports[element] || loads[element]?.traction || boundary.sides[element][1]),
  );
}

function writeKnown(model: MarchingModel, held: number[][][], past: Past, step: number): void {
  const { slots, formulation, prepared } = model;
  const loads = model.loadsAt((step - (formulation.stepwiseTraction ? 0.5 : 0)) * prepared.dt);
  slots.forEach(({ element, side, point, normal }, slot) => {
    const traction = side === 0 && loads[element]?.traction?.(point, normal);
    if (traction) past.at('traction', slot, step).set(traction);
  });
  const motions = model.loadsAt(step * prepared.dt);
  held.forEach((vectors, slot) => {
    const { element, point, normal } = slots[slot];
    const values = motions[element]?.prescribed?.(point, normal) ?? [];
    for (const [d, value] of values.entries()) accumulate(past.at('field', slot, step), vectors[d], value);
  });
}

/** Assembles the lag matrices, and steps from rest to the last step or until the motion blows up. */
export async function march(model: MarchingModel, options: RunOptions): Promise<{ past: Past; blowUp?: BlowUp }> {
  const { slots, prepared, lastStep } = model;
  const m = model.boundary.components;
  const [past, loaded, pace] = [new Past(model), loadedSlots(model), pacer(options)];
  const { unknowns, held } = unknownsOf(model);
  const system = new SmallSystem(unknowns.length);
  const team = startTeam({ threads: 1 });
  try {
    const equations: BandedRow[] = [];
    for (const [own, { domain, point }] of slots.entries()) {
      await pace('assembly', own / slots.length);
      const row = rowAt(model, domain, point, own);
      for (let i = 0; i < m; i++) {
        const entries = system.rows[equations.push(new BandedRow(row, i, m, past, loaded)) - 1];
        unknowns.forEach((terms, column) => {
          for (const { layer, slot, vector } of terms) {
            const at = (slot * m + i) * row.lags * m;
            for (let j = 0; j < m; j++)
              entries[column] += vector[j] * (layer === 'field' ? row.double[at + j] : -row.single[at + j]);
          }
        });
      }
    }
    // Tractions count as the displacements that they cause in a step.
    const sizes = unknowns.map(([{ layer }], column) =>
      layer === 'field' ? 1 : maxAbs(system.rows.map((entries) => entries[column])),
    );
    const addPast =
      model.fastDomain < 0 ? undefined : await model.formulation.outerPast?.(model, model.fastDomain, past, team);
    const incident = slots.map(({ domain, point }) => incidentAt(model, domain, point));
    const watch = watchGrowth(prepared);
    watch(0);
    for (let step = 1; step <= lastStep; step++) {
      writeKnown(model, held, past, step);
      const sums = incident.flatMap((at) => at(step));
      await addPast?.(step, sums);
      const found = system.solve(equations.map((equation, k) => sums[k] + equation.times(past, step)));
      unknowns.forEach((terms, column) => {
        for (const { layer, slot, vector } of terms) accumulate(past.at(layer, slot, step), vector, found[column]);
      });
      const scaled = found.map((value, column) => value * sizes[column]);
      const blowUp = step <= prepared.steps ? watch(Math.sqrt(dot(scaled, scaled))) : undefined;
      if (blowUp) return { past, blowUp };
      await pace('steps', step / lastStep);
    }
    return { past };
  } finally {
    system.release();
    await team.close();
  }
}
