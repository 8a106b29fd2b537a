import { maxAbs } from '@greenbound/numerics';
import { type ContactGrid, cellArea, total } from './grid.ts';
import type { ContactState, Pairing } from './increment.ts';

/** The contact as a whole, after one increment. */
export interface ContactRecord {
  /** The index of its step, and the part of that which is done. */
  step: number;
  part: number;
  /** Slid or rolled, in all steps so far. */
  distance: number;
  load: number;
  approach: number;
  /** On the second body, along x and y; and the moment about the normal through x = y = 0. */
  force: number[];
  moment: number;
  shift: number[];
  /** The area that touches, and the area of it that does not slip. */
  area: number;
  stuckArea: number;
  peakPressure: number;
  /** By body. */
  wornVolume: number[];
  wearDepth: number[];
}

/** The contact cell by cell. Pressure is positive. */
export interface ContactFields {
  /** The index of its record in the history. */
  record: number;
  pressure: Float64Array;
  gap: Float64Array;
  /** Along x and y, on the second body. */
  traction: Float64Array[];
  /** 1 where the surfaces touch and do not slip. */
  stuck: Uint8Array;
  /** By body: the depth worn off. */
  wear: Float64Array[];
}

/** A contact history, as far as it converged. */
export interface ContactSolution {
  grid: ContactGrid;
  unknowns: number;
  /** Of pressure and friction, in all. */
  iterations: number;
  /** Reasons to doubt the result. */
  warnings: string[];
  /** Every converged increment. */
  history: ContactRecord[];
  /** At the end of each step, or at its last converged increment. */
  fields: ContactFields[];
  /** Set if a step could not be finished: why. */
  stopped?: string;
}

function stuckCells({ friction }: Pairing, { pressure, traction: [x, y] }: ContactState): Uint8Array {
  return new Uint8Array(pressure.length).map((_, k) =>
    Number(x[k] ** 2 + y[k] ** 2 < (1 - 1e-9) * (friction * pressure[k]) ** 2),
  );
}

export function recordOf(pairing: Pairing, state: ContactState): Omit<ContactRecord, 'step' | 'part' | 'distance'> {
  const { pressure, traction, approach, shift, wear, wornVolume } = state;
  const [{ x, y }, area] = [pairing.grid, cellArea(pairing.grid)];
  return {
    load: area * total(pressure),
    approach,
    force: traction.map((field) => area * total(field)),
    moment: area * total(traction[1].map((q, k) => x[k % x.length] * q - y[Math.floor(k / x.length)] * traction[0][k])),
    shift,
    area: area * total(pressure.map(Math.sign)),
    stuckArea: area * stuckCells(pairing, state).reduce((a, b) => a + b),
    peakPressure: maxAbs(pressure),
    wornVolume,
    wearDepth: wear.map(maxAbs),
  };
}

export function fieldsOf(pairing: Pairing, state: ContactState, record: number): ContactFields {
  const { pressure, gap, traction, wear } = state;
  return { record, pressure, gap, traction, stuck: stuckCells(pairing, state), wear };
}
