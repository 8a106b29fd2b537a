// Solids with pressure 1 on radius 1 and ν = 0.3, which several benchmarks solve.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { joinMeshes, type Mesh, type Point } from '@greenbound/geometry';
import { Complex } from '@greenbound/numerics';
import { lameSphere, lameTube } from '../exact/lame.ts';
import { sphere, tube } from '../shapes.ts';
import { type BenchmarkSize, run } from './benchmark.ts';

export interface PressureProblem {
  /** The geometry file's parameter n. */
  counts: Record<BenchmarkSize, number>;
  /** A like mesh, for a machine without Gmsh. */
  builtIn(count: number): Mesh;
  material: { E: number; nu: number; rho?: number };
  /** The angular frequency, of an unbounded solid. Without it the solid is bounded and static. */
  omega?: number;
  /** The group under pressure. */
  loaded: string;
  /** By group: the components of displacement that are zero, and the normal out of the solid. */
  supports: Record<string, { held: Partial<Record<'x' | 'y' | 'z', 0>>; normal(point: Point): Point }>;
  /** The exact displacement, at the nodes that count; if complex, as real and imaginary parts in turn. */
  displacement(point: Point): number[] | undefined;
  /** The exact traction on a support. */
  traction?(point: Point, normal: Point): number[];
}

const NAMES: Record<string, string> = {
  r0: 'inner',
  r1: 'outer',
  start0: 'y0',
  end0: 'x0',
  top0: 'top',
  bottom0: 'bottom',
};

const inTube = lameTube(1, 0.3, 1, 2, 1).field(3);
const inSphere = lameSphere(1, 0.3, 1, 2, 1, true);
/** At the clamped radius b, u = A (r − b³/r²) has the slope 3A and no hoop strain; λ + 2μ = 0.7/0.52. */
const CLAMPING_STRESS = ((3 * inSphere(1)) / (1 - 2 ** 3)) * (0.7 / 0.52);
/** u(a) = p a (1 + ika) / (4μ (1 + ika) − ρω²a²) for the time factor exp(iωt), with μ = ρ = 1, ω = 2 and c_P² = 3.5. */
const KA = 2 / Math.sqrt(3.5);
const CAVITY_WALL = Complex.divide([1, KA], [4 - 2 ** 2, 4 * KA]);

const ball = (name: string, radius: number, count: number): Mesh =>
  sphere(name, radius, Math.round(0.27 * count), 'triangle6');

export const PRESSURE_PROBLEMS: Record<string, PressureProblem> = {
  'thick-cylinder': {
    counts: { small: 5, medium: 7, large: 10 },
    builtIn(count) {
      const mesh = tube({ radii: [1, 2], height: 1, divisions: [2 * count, count, count], type: 'triangle6' });
      return { ...mesh, groups: new Map([...mesh.groups].map(([name, group]) => [NAMES[name], group])) };
    },
    material: { E: 1, nu: 0.3 },
    loaded: 'inner',
    supports: {
      x0: { held: { x: 0 }, normal: () => [-1, 0, 0] },
      y0: { held: { y: 0 }, normal: () => [0, -1, 0] },
      bottom: { held: { z: 0 }, normal: () => [0, 0, -1] },
      top: { held: { z: 0 }, normal: () => [0, 0, 1] },
    },
    displacement: inTube.displacement,
    traction: (point, normal) => inTube.stress(point).map((row) => row.reduce((sum, s, k) => sum + s * normal[k], 0)),
  },
  'hollow-sphere': {
    counts: { small: 18, medium: 25, large: 34 },
    builtIn: (count) => joinMeshes([ball('inner', 1, count), ball('outer', 2, count)]),
    material: { E: 1, nu: 0.3 },
    loaded: 'inner',
    supports: { outer: { held: { x: 0, y: 0, z: 0 }, normal: (point) => point.map((x) => x / 2) } },
    displacement: (point) => (Math.hypot(...point) < 1.5 ? point.map((x) => x * inSphere(1)) : undefined),
    traction: (_, normal) => normal.map((n) => n * CLAMPING_STRESS),
  },
  'spherical-cavity': {
    counts: { small: 25, medium: 37, large: 50 },
    builtIn: (count) => ball('cavity', 1, count),
    material: { E: 2.6, nu: 0.3, rho: 1 },
    omega: 2,
    loaded: 'cavity',
    supports: {},
    displacement: (point) => point.flatMap((x) => Complex.scale(CAVITY_WALL, x)),
  },
};

export const conditionsOf = ({ loaded, supports }: PressureProblem) => [
  { at: loaded, pressure: 1 },
  ...Object.entries(supports).map(([at, { held }]) => ({ at, displacement: held })),
];

/** Has Gmsh mesh a problem's geometry, and returns the file; nothing if there is no Gmsh. */
export async function meshByGmsh(name: string, count: number, folder: string): Promise<string | undefined> {
  const geometry = fileURLToPath(new URL(`../../geometries/${name}.geo`, import.meta.url));
  const file = join(folder, `${name}.msh`);
  return run('gmsh', ['-2', geometry, '-setnumber', 'n', String(count), '-format', 'msh22', '-o', file]).then(
    () => file,
    (error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)),
  );
}

/** Relative errors over the nodes that have an exact value: root-sum-square, and the largest gap over the largest value. */
export function relativeErrors(
  nodes: readonly { computed: readonly number[]; exact?: readonly number[] }[],
): [overall: number, worst: number] {
  let [squares, exactSquares, widest, largest] = [0, 0, 0, 0];
  for (const { computed, exact } of nodes) {
    if (!exact) continue;
    const [gap, size] = [Math.hypot(...exact.map((value, i) => value - computed[i])), Math.hypot(...exact)];
    squares += gap ** 2;
    exactSquares += size ** 2;
    [widest, largest] = [Math.max(widest, gap), Math.max(largest, size)];
  }
  return [Math.sqrt(squares / exactSquares), widest / largest];
}
