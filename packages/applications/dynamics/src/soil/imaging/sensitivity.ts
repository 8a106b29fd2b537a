import type { FundamentalSolution, ViscoelasticSolid } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { accumulate, Complex, range } from '@greenbound/numerics';
import type { Plate, Reading } from './survey.ts';

const { add, divide, multiply, scale, subtract } = Complex;

/** A state is the displacement and then the stress, row by row: twelve complex values, each as two parts. */
const STATE = 24;

/** The constants A and B of a spherical void, for a Poisson's ratio that damping may make complex. */
export function voidConstants(poissonRatio: number | Complex): { A: Complex; B: Complex } {
  const linear = (constant: number, slope: number): Complex =>
    add([constant, 0], scale(Complex.from(poissonRatio), slope));
  const shared = divide(linear(1, -1), linear(7, -5));
  return { A: scale(shared, 15 / 2), B: scale(multiply(shared, divide(linear(1, 5), linear(1, 1))), 3 / 4) };
}

/** Turns a state into what a void of unit volume does in it: the force −ρω²u, and the moment (Aσ − B tr σ I)/μ. */
function polarizer(solid: ViscoelasticSolid, omega: number): (state: Float64Array) => void {
  const [pressure, mu] = [solid.pressureModulus, solid.shearModulus].map(Complex.from);
  const constants = voidConstants(divide(subtract(pressure, scale(mu, 2)), scale(subtract(pressure, mu), 2)));
  const [[aRe, aIm], [bRe, bIm]] = [divide(constants.A, mu), divide(constants.B, mu)];
  const inertia = -solid.density * omega * omega;
  return (state) => {
    const traceRe = state[6] + state[14] + state[22];
    const traceIm = state[7] + state[15] + state[23];
    for (let at = 0; at < 6; at++) state[at] *= inertia;
    for (let at = 6; at < STATE; at += 2) {
      const diagonal = at % 8 === 6 ? 1 : 0;
      const re = aRe * state[at] - aIm * state[at + 1] - diagonal * (bRe * traceRe - bIm * traceIm);
      state[at + 1] = aRe * state[at + 1] + aIm * state[at] - diagonal * (bRe * traceIm + bIm * traceRe);
      state[at] = re;
    }
  };
}

function contract(a: Float64Array, from: number, b: Float64Array, at: number, out: Float64Array, to: number): void {
  let re = 0;
  let im = 0;
  for (let k = 0; k < STATE; k += 2) {
    re += a[from + k] * b[at + k] - a[from + k + 1] * b[at + k + 1];
    im += a[from + k] * b[at + k + 1] + a[from + k + 1] * b[at + k];
  }
  out[to] = re;
  out[to + 1] = im;
}

/** A displacement and a stress. */
export interface WaveState {
  displacement: readonly Complex[];
  stress: readonly (readonly Complex[])[];
}

/**
 * The change of a displacement for each unit of volume of a small spherical void:
 * (A σ̂:σ − B tr σ̂ tr σ)/μ − ρω² û·u. At the void, `incident` is the state without it, and `adjoint` is that of a unit
 * force along the displacement.
 */
export function voidSensitivity(
  solid: ViscoelasticSolid,
  omega: number,
  incident: WaveState,
  adjoint: WaveState,
): Complex {
  const [first, second] = [incident, adjoint].map(({ displacement, stress }) =>
    Float64Array.from([displacement, ...stress].flat(2)),
  );
  polarizer(solid, omega)(first);
  const out = new Float64Array(2);
  contract(first, 0, second, 0, out, 0);
  return [out[0], out[1]];
}

/** By point, and then by the axis of a unit force at `sensor`: the state. */
export function statesAround(kernel: FundamentalSolution, sensor: Point, points: readonly Point[]): Float64Array {
  const source = Float64Array.from(sensor);
  const planes = Float64Array.from(range(3).flatMap((k) => [0, 0, 0, ...range(3).map((axis) => (axis === k ? 1 : 0))]));
  const [single, double] = [new Float64Array(54), new Float64Array(54)];
  const states = new Float64Array(3 * STATE * points.length);
  points.forEach((point, p) => {
    for (let k = 0; k < 9; k++) planes[6 * Math.floor(k / 3) + (k % 3)] = point[k % 3];
    kernel.field.evaluate(source, planes, 3, single, double);
    for (let axis = 0, at = 3 * STATE * p; axis < 3; axis++) {
      for (let column = 0; column < 6; column++) states[at++] = single[3 * column + axis];
      for (let column = 0; column < 18; column++) states[at++] = double[3 * column + axis];
    }
  });
  return states;
}

/** The displacement of each reading in the intact plate. */
export function intactReadings(
  { shots, receivers }: Plate,
  kernel: FundamentalSolution,
  readings: readonly Reading[],
): Complex[] {
  const fields = shots.map((shot) => shot.map(({ point }) => statesAround(kernel, point, receivers)));
  return readings.map(({ shot, receiver, axis }) => {
    const sum: [number, number] = [0, 0];
    shots[shot].forEach(({ force }, j) => {
      for (const [k, strength] of force.entries()) {
        const at = STATE * (3 * receiver + k) + 2 * axis;
        accumulate(sum, fields[shot][j].subarray(at, at + 2), strength);
      }
    });
    return sum;
  });
}

/** Calls `visit` for each point with ∂u/∂V of every reading, as real and imaginary parts in turn. */
export function visitSensitivities(
  plate: Plate,
  kernel: FundamentalSolution,
  omega: number,
  readings: readonly Reading[],
  points: readonly Point[],
  visit: (index: number, slopes: Float64Array) => void,
): void {
  const known = new Map<string, Float64Array>();
  const around = (sensor: Point): Float64Array => {
    if (!known.has(String(sensor))) known.set(String(sensor), statesAround(kernel, sensor, points));
    return known.get(String(sensor)) as Float64Array;
  };
  const shots = plate.shots.map((shot) => shot.map(({ point, force }) => ({ force, states: around(point) })));
  const adjoints = plate.receivers.map(around);
  const polarize = polarizer(plate.solid, omega);
  const [moments, slopes] = [shots.map(() => new Float64Array(STATE)), new Float64Array(2 * readings.length)];
  for (let p = 0; p < points.length; p++) {
    shots.forEach((shot, k) => {
      const moment = moments[k].fill(0);
      for (const { force, states } of shot) {
        for (let at = 0; at < 3 * STATE; at++)
          moment[at % STATE] += force[Math.floor(at / STATE)] * states[3 * STATE * p + at];
      }
      polarize(moment);
    });
    for (let r = 0; r < readings.length; r++) {
      const { shot, receiver, axis } = readings[r];
      contract(moments[shot], 0, adjoints[receiver], STATE * (3 * p + axis), slopes, 2 * r);
    }
    visit(p, slopes);
  }
}
