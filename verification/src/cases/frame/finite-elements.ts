// Nine-node finite elements in plane stress, with stiff springs between the nodes of a joint. It shares no code with the
// boundary elements that it judges.

/** A material with its thickness. Cells of the same `body` share their nodes. */
export interface Sheet {
  E: number;
  nu: number;
  thickness: number;
  body: number;
}

/** Rectangular cells, on the ground y = 0 and under a unit force along the top. Only body 0 is fixed to the ground. */
export interface GridBay {
  x: number[];
  y: number[];
  sheetAt(x: number, y: number): Sheet | undefined;
  friction: number;
}

interface Spring {
  /** The nodes of the wall, and of the frame or −1 for the ground. */
  wall: number;
  other: number;
  /** The axis of the wall's outward normal, and its sign. */
  axis: number;
  sign: number;
  stiffness: number;
  state: 'open' | 'stuck' | number;
}

const GAUSS = [-1, 0, 1].map((k) => ({ at: k * Math.sqrt(0.6), weight: k === 0 ? 8 / 9 : 5 / 9 }));
const SIMPSON = [1 / 6, 2 / 3, 1 / 6];
const shapes = (s: number): number[] => [(s * (s - 1)) / 2, 1 - s * s, (s * (s + 1)) / 2];
const slopes = (s: number): number[] => [s - 0.5, -2 * s, s + 0.5];

/** Lines that crowd towards each of the `breaks`, with this many cells between each two. */
export const gridLines = (breaks: number[], counts: number[]): number[] => [
  breaks[0],
  ...counts.flatMap((count, k) =>
    Array.from({ length: count }, (_, i) => {
      const s = (i + 1) / count;
      return breaks[k] + ((breaks[k + 1] - breaks[k]) * s ** 2.5) / (s ** 2.5 + (1 - s) ** 2.5);
    }),
  ),
];

/** Gaussian elimination without pivoting. Entry (i, j) is at i · 2 · half + j + half. */
function solveBanded(band: Float64Array, half: number, x: Float64Array): Float64Array {
  const rowOf = (i: number): number => i * 2 * half + half;
  for (let k = 0; k < x.length; k++) {
    const [pivot, last] = [rowOf(k), Math.min(x.length - 1, k + half)];
    for (let i = k + 1; i <= last; i++) {
      const row = rowOf(i);
      const factor = band[row + k] / band[pivot + k];
      if (factor === 0) continue;
      for (let j = k + 1; j <= last; j++) band[row + j] -= factor * band[pivot + j];
      x[i] -= factor * x[k];
    }
  }
  for (let k = x.length - 1; k >= 0; k--) {
    for (let j = k + 1; j <= Math.min(x.length - 1, k + half); j++) x[k] -= band[rowOf(k) + j] * x[j];
    x[k] /= band[rowOf(k) + k];
  }
  return x;
}

/** The mean displacement of the top under the force `sense`, ±1. */
export function finiteElementSway({ x, y, sheetAt, friction }: GridBay, sense: number): number {
  const sheet = (i: number, j: number): Sheet | undefined =>
    i < 0 || j < 0 || i >= x.length - 1 || j >= y.length - 1
      ? undefined
      : sheetAt((x[i] + x[i + 1]) / 2, (y[j] + y[j + 1]) / 2);
  const cells = x.flatMap((_, i) => y.flatMap((_, j) => (sheet(i, j) ? [{ i, j, ...(sheet(i, j) as Sheet) }] : [])));
  const keyOf = (i: number, j: number, body: number): number => 2 * (2 * i * y.length + j) + body;
  const keysOf = ({ i, j, body }: (typeof cells)[number]): number[] =>
    Array.from({ length: 9 }, (_, a) => keyOf(2 * i + (a % 3), 2 * j + Math.floor(a / 3), body));
  const numbers = new Map([...new Set(cells.flatMap(keysOf))].sort((a, b) => a - b).map((key, node) => [key, node]));
  const nodeOf = (key: number): number => numbers.get(key) as number;
  const half = 2 * Math.max(...cells.map((cell) => nodeOf(keysOf(cell)[8]) - nodeOf(keysOf(cell)[0]))) + 3;
  const elastic = new Float64Array(2 * numbers.size * (2 * half + 1));
  const force = new Float64Array(2 * numbers.size);
  const springs: Spring[] = [];
  const at = (row: number, column: number): number => row * 2 * half + half + column;
  for (const cell of cells) {
    const { i, j, E, nu, thickness, body } = cell;
    const [nodes, sides] = [keysOf(cell).map(nodeOf), [x[i + 1] - x[i], y[j + 1] - y[j]]];
    const [lambda, mu] = [(E * nu) / (1 - nu * nu), E / (2 * (1 + nu))];
    for (const p of GAUSS) {
      for (const q of GAUSS) {
        const weight = (p.weight * q.weight * thickness * sides[0] * sides[1]) / 4;
        const gradients = nodes.map((_, a) => [
          (2 * slopes(p.at)[a % 3] * shapes(q.at)[Math.floor(a / 3)]) / sides[0],
          (2 * shapes(p.at)[a % 3] * slopes(q.at)[Math.floor(a / 3)]) / sides[1],
        ]);
        gradients.forEach((g, a) => {
          gradients.forEach((h, b) => {
            for (let k = 0; k < 4; k++) {
              const [r, c] = [k >> 1, k & 1];
              const value = lambda * g[r] * h[c] + mu * (g[c] * h[r] + (r === c ? g[0] * h[0] + g[1] * h[1] : 0));
              elastic[at(2 * nodes[a] + r, 2 * nodes[b] + c)] += weight * value;
            }
          });
        });
      }
    }
    SIMPSON.forEach((part, a) => {
      if (j === y.length - 2) force[2 * nodes[6 + a]] += (sense * part * sides[0]) / (x[x.length - 1] - x[0]);
      if (j === 0 && body === 0)
        for (const k of [0, 1]) elastic[at(2 * nodes[a] + k, 2 * nodes[a] + k)] += 1e9 * E * thickness;
      for (const [axis, sign] of body === 1
        ? [
            [0, -1],
            [0, 1],
            [1, -1],
            [1, 1],
          ]
        : []) {
        const grounded = axis === 1 && j + sign < 0;
        if (!grounded && sheet(axis === 0 ? i + sign : i, axis === 1 ? j + sign : j)?.body !== 0) continue;
        const key = keysOf(cell)[axis === 0 ? 3 * a + 1 + sign : 3 * (1 + sign) + a];
        const stiffness = (1e5 * E * thickness * part * sides[1 - axis]) / y[y.length - 1];
        springs.push({
          wall: nodeOf(key),
          other: grounded ? -1 : nodeOf(key - 1),
          axis,
          sign,
          stiffness,
          state: friction > 0 ? 'stuck' : 1,
        });
      }
    });
  }
  for (let iteration = 0, before = 0; iteration < 60; iteration++) {
    const band = elastic.slice();
    for (const { wall, other, axis, sign, stiffness, state } of springs) {
      if (state === 'open') continue;
      const along = state === 'stuck' ? [1 - axis, 1 - axis, 1] : [1 - axis, axis, state * sign * friction];
      const ends = other < 0 ? [wall] : [wall, other];
      for (const [row, column, factor] of [[axis, axis, 1], along])
        for (const a of ends)
          for (const b of ends) band[at(2 * a + row, 2 * b + column)] += (a === b ? 1 : -1) * factor * stiffness;
    }
    const u = solveBanded(band, half, force.slice());
    const sway = sense * force.reduce((sum, value, k) => sum + value * u[k], 0);
    if (Math.abs(sway - before) < 1e-6 * Math.abs(sway)) return sway;
    before = sway;
    for (const spring of springs) {
      const { wall, other, axis, sign, state } = spring;
      const [across, slip] = [axis, 1 - axis].map((k) => u[2 * wall + k] - (other < 0 ? 0 : u[2 * other + k]));
      const sticks =
        Math.abs(slip) < friction * sign * across || (friction > 0 && typeof state === 'number' && state * slip < 0);
      spring.state = sign * across < 0 ? 'open' : sticks ? 'stuck' : Math.sign(slip);
    }
  }
  return Number.NaN;
}
