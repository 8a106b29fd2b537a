import type { TransientProblem, TransientSolution } from '@greenbound/dynamics';
import type { Mesh } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import { box } from '../../shapes.ts';

/** One component of a quantity at a probe, at every step. Where it is missing, no check holds. */
export const historyAt = (
  { results }: TransientSolution,
  probe: number,
  key: 'displacement' | 'stress' | 'velocity' | 'pressure',
  component = 0,
): number[] => results.map(({ probes }) => [probes[probe][key] ?? []].flat()[component] ?? Number.NaN);

/** The graphite-epoxy of Furukawa, Saitoh and Hirose (2014), eq. 59, in units of 10 GPa and 1000 kg/m³. */
export const GRAPHITE_EPOXY = {
  C: [
    [9.55, 2.89, 0.403, 0, 0, 4.47],
    [2.89, 2.59, 0.465, 0, 0, 1.56],
    [0.403, 0.465, 1.63, 0, 0, 0.054],
    [0, 0, 0, 0.44, -0.178, 0],
    [0, 0, 0, -0.178, 0.645, 0],
    [4.47, 1.56, 0.054, 0, 0, 3.27],
  ],
  rho: 1.6,
};

/** A unit sphere of flat triangles, 8 · `count`² if it is whole. Without `whole`, the part y, z ≥ 0. */
export function octahedralSphere(count: number, whole: boolean): Mesh {
  const [nodes, numbers] = [[] as number[][], new Map<string, number>()];
  const elements = range(whole ? 8 : 2).flatMap((octant) => {
    const node = ([i, j]: number[]): number => {
      const point = [i, j, count - i - j].map((x, axis) => ((octant >> axis) & 1 ? 0 - x : x));
      if (!numbers.has(`${point}`)) numbers.set(`${point}`, nodes.push(point.map((x) => x / Math.hypot(...point))) - 1);
      return numbers.get(`${point}`) as number;
    };
    const triangles = range(count).flatMap((i) =>
      range(count - i).flatMap((j) => {
        const side = [node([i + 1, j]), node([i, j + 1])];
        return [[node([i, j]), ...side], ...(i + j + 1 < count ? [[node([i + 1, j + 1]), side[1], side[0]]] : [])];
      }),
    );
    return triangles.map((corners) => ({ type: 'triangle3' as const, nodes: corners }));
  });
  return { dimension: 3, nodes, elements, groups: new Map([['wall', range(elements.length)]]) };
}

/** A free cavity of radius 1 in a solid with ν = 1/4 and c_P = 1, met by the ramp u₁ = t − x − 1. */
export const RAMP_ON_CAVITY = {
  materials: { rock: { E: 5 / 6, nu: 0.25, rho: 1 } },
  regions: [{ material: 'rock', exterior: true }],
  incident: [{ wave: 'P', direction: [1, 0, 0], amplitude: (_point, _normal, time) => time }],
  elements: { order: 0 },
} satisfies Partial<TransientProblem>;

/** Its total u₁ on a sphere at 180°, 90° and 0°, by time. From the Bessel mode series, inverted on a Bromwich line. */
export const SPHERE_RAMP = [
  { time: 1.6, exact: [2.6928, 0.7184, 0] },
  { time: 2.4, exact: [3.6634, 1.5677, 0] },
  { time: 4, exact: [5.2643, 3.1132, 0.7035] },
];

/** The motion at x of a rod of unit impedance and wave speed, fixed at 0, whose end load has the integral `impulse`. */
export function rodMotion(length: number, impulse: (time: number) => number, x: number, time: number): number {
  const wave = (path: number): number => (time > path ? impulse(time - path) : 0);
  return range(Math.ceil(time / length) + 1).reduce(
    (sum, k) => sum + (-1) ** k * (wave((2 * k + 1) * length - x) - wave((2 * k + 1) * length + x)),
    0,
  );
}

/** Such a rod of length 1, in antiplane shear, probed at its end, at its middle, and near its root. */
export const shearRod = (
  load: (time: number) => number,
  count: number,
  order: number,
): Omit<TransientProblem, 'analysis'> => ({
  mesh: box([0, 0], [1, 0.5], [count, count / 2], 'line2'),
  plane: 'antiplane',
  elements: { order },
  materials: { rod: { E: 2, nu: 0, rho: 1 } },
  conditions: [
    { at: 'x0', displacement: [0] },
    { at: 'x1', traction: [(_point, _normal, time) => load(time)] },
  ],
  probes: [
    [1, 0.25],
    [0.5, 0.2],
    [0, 0.25],
  ],
});
