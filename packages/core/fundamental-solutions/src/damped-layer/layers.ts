import type { Complex } from '@greenbound/numerics';
import type { EvaluateKernel } from '../kernel.ts';
import { BY_T, BY_TT, BY_TZ, BY_Z, JET, type ReflectionTable, VALUE } from './table.ts';

// A tensor holds the displacement j under the force i at 2 (3i + j), and its imaginary part after it. A state is a
// tensor followed by its derivatives along x, y and z at the point.

const TENSOR = 18;
const [jet, sourceJet] = [new Float64Array(JET), new Float64Array(JET)];
const offset = new Float64Array(2);
/** 1, X, Y, X² − Y² and 2XY; their derivatives by X and by Y; and by XX, XY and YY. */
const shapes = Float64Array.of(
  1,
  0,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  0,
  2,
  0,
  0,
  0,
  0,
  0,
  2,
  0,
  0,
  0,
  -2,
  0,
);

function setOffset(x: number, y: number): void {
  offset[0] = shapes[1] = x;
  offset[1] = shapes[2] = y;
  shapes[3] = x * x - y * y;
  shapes[4] = 2 * x * y;
  shapes[8] = shapes[14] = 2 * x;
  shapes[9] = 2 * y;
  shapes[13] = -2 * y;
}

/** Adds the tensor of the five functions at `from`, with one row of {@link shapes}. */
function addTensor(
  out: Float64Array,
  to: number,
  values: Float64Array,
  from: number,
  row: number,
  factor: number,
): void {
  for (let at = to, f = from, p = 5 * row; at < to + 2; at++, f++) {
    const a = factor * values[f] * shapes[p];
    const b = factor * values[f + 2];
    const c = factor * values[f + 4];
    const d = factor * values[f + 6];
    out[at] += a + b * shapes[p + 3];
    out[at + 8] += a - b * shapes[p + 3];
    out[at + 2] += b * shapes[p + 4];
    out[at + 6] += b * shapes[p + 4];
    out[at + 4] += c * shapes[p + 1];
    out[at + 10] += c * shapes[p + 2];
    out[at + 12] += d * shapes[p + 1];
    out[at + 14] += d * shapes[p + 2];
    out[at + 16] += factor * values[f + 8] * shapes[p];
  }
}

/** Adds a derivative along a horizontal axis, from the functions and their derivatives by t. */
function addSlope(
  out: Float64Array,
  to: number,
  values: Float64Array,
  from: number,
  byT: number,
  axis: number,
  factor: number,
): void {
  addTensor(out, to, values, from, 1 + axis, factor);
  addTensor(out, to, values, byT, 0, 2 * factor * offset[axis]);
}

function fillState(state: Float64Array, values: Float64Array): void {
  state.fill(0);
  addTensor(state, 0, values, VALUE, 0, 1);
  for (let axis = 0; axis < 2; axis++) addSlope(state, TENSOR * (1 + axis), values, VALUE, BY_T, axis, 1);
  addTensor(state, 3 * TENSOR, values, BY_Z, 0, 1);
}

/** The derivative of the state as the source moves along a horizontal axis. */
function fillShiftedState(state: Float64Array, axis: number): void {
  state.fill(0);
  addSlope(state, 0, jet, VALUE, BY_T, axis, -1);
  for (let other = 0, to = TENSOR; other < 2; other++, to += TENSOR) {
    addTensor(state, to, jet, VALUE, 3 + axis + other, -1);
    addTensor(state, to, jet, BY_T, 1 + axis, -2 * offset[other]);
    addSlope(state, to, jet, BY_T, BY_TT, other, -2 * offset[axis]);
    if (other === axis) addTensor(state, to, jet, BY_T, 0, -2);
  }
  addSlope(state, 3 * TENSOR, jet, BY_Z, BY_TZ, axis, -1);
}

const [STRAINS, TRACTIONS] = [new Float64Array(4), new Float64Array(3 * TENSOR)];

/** Lamé's constants. */
export type Moduli = readonly [lambda: Complex, mu: Complex];

/** Adds λ · STRAINS[0, 1] + μ · STRAINS[2, 3] to a real and an imaginary entry. */
function addStress(moduli: Float64Array, out: Float64Array, re: number, im: number): void {
  out[re] += moduli[0] * STRAINS[0] - moduli[1] * STRAINS[1] + moduli[2] * STRAINS[2] - moduli[3] * STRAINS[3];
  out[im] += moduli[0] * STRAINS[1] + moduli[1] * STRAINS[0] + moduli[2] * STRAINS[3] + moduli[3] * STRAINS[2];
}

/** Leaves the tractions of a state, for the normal at `p`, as a tensor at `to` of {@link TRACTIONS}. */
function fillTractions(
  moduli: Float64Array,
  state: Float64Array,
  from: number,
  points: Float64Array,
  p: number,
  to: number,
): void {
  TRACTIONS.fill(0, to, to + TENSOR);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      for (let part = 0; part < 2; part++) {
        const at = from + TENSOR + 6 * i + part;
        STRAINS[part] = (state[at] + state[at + TENSOR + 2] + state[at + 2 * TENSOR + 4]) * points[p + j];
        let shear = 0;
        for (let k = 0; k < 3; k++)
          shear += (state[at + k * TENSOR + 2 * j] + state[at + j * TENSOR + 2 * k]) * points[p + k];
        STRAINS[2 + part] = shear;
      }
      addStress(moduli, TRACTIONS, to + 6 * i + 2 * j, to + 6 * i + 2 * j + 1);
    }
  }
}

function addField(tensor: Float64Array, out: Float64Array, v: number): void {
  for (let i = 0; i < 3; i++)
    for (let column = 0; column < 6; column++) out[v + 3 * column + i] += tensor[6 * i + column];
}

/** Adds the stress at the source, from three tensors `pitch` apart: the derivatives along x, y and z of the source. */
function addFlux(moduli: Float64Array, slopes: Float64Array, pitch: number, out: Float64Array, v: number): void {
  for (let j = 0; j < 3; j++) {
    for (let row = 0; row < 9; row++) {
      const k = row % 3;
      const i = (row - k) / 3;
      for (let part = 0, at = 2 * j; part < 2; part++, at++) {
        STRAINS[part] = i === k ? slopes[at] + slopes[at + pitch + 6] + slopes[at + 2 * pitch + 12] : 0;
        STRAINS[2 + part] = slopes[at + k * pitch + 6 * i] + slopes[at + i * pitch + 6 * k];
      }
      addStress(moduli, out, v + 18 * j + row, v + 18 * j + 9 + row);
    }
  }
}

/** A full-space kernel, with the reflections added. */
export function withReflections(
  kind: 'field' | 'flux',
  direct: EvaluateKernel,
  table: ReflectionTable,
  lame: Moduli,
): EvaluateKernel {
  const moduli = Float64Array.from(lame.flat());
  const states = new Float64Array(12 * TENSOR);
  const [first, second, third] = [0, 1, 2].map((m) => states.subarray(4 * TENSOR * m, 4 * TENSOR * (m + 1)));
  const moveTo = (source: Float64Array, x: number, y: number, z: number): void => {
    setOffset(x, y);
    const found = table.evaluate(source[2], Math.sqrt(x * x + y * y), z, jet, kind === 'flux' ? sourceJet : null);
    if (!found) states.fill(Number.NaN);
    else if (kind === 'field') fillState(first, jet);
    else {
      fillShiftedState(first, 0);
      fillShiftedState(second, 1);
      fillState(third, sourceJet);
    }
  };
  return (source, points, count, single, double) => {
    direct(source, points, count, single, double);
    for (let q = 0, p = 0; q < count; q++, p += 6) {
      // A stress is asked for as one point with three normals.
      const repeated =
        q > 0 && points[p] === points[p - 6] && points[p + 1] === points[p - 5] && points[p + 2] === points[p - 4];
      if (!repeated) moveTo(source, points[p] - source[0], points[p + 1] - source[1], points[p + 2]);
      for (let m = 0; m < (kind === 'field' ? 1 : 3); m++)
        fillTractions(moduli, states, 4 * TENSOR * m, points, p + 3, TENSOR * m);
      if (kind === 'field') {
        if (single) addField(states, single, 18 * q);
        addField(TRACTIONS, double, 18 * q);
      } else {
        if (single) addFlux(moduli, states, 4 * TENSOR, single, 54 * q);
        addFlux(moduli, TRACTIONS, TENSOR, double, 54 * q);
      }
    }
  };
}
