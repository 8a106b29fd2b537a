// Triangles that fill a plane body with circles in it, only to show its fields on. Each material has its own nodes.
import type { PlacedCircle } from '@greenbound/composites';
import type { Element, Mesh, Point } from '@greenbound/geometry';
import { add, distance, range, scale, subtract } from '@greenbound/numerics';
import Delaunator from 'delaunator';

/** The box that is shown, and for a body that is no box, the points of its outline and a test for what is inside. */
export interface Frame {
  min: Point;
  max: Point;
  outline?: readonly Point[];
  contains?(point: Point): boolean;
}

/** A point, with the regions that it belongs to, innermost last, and in each where its fields are taken. */
interface Vertex {
  point: Point;
  regions: { key: string; sample: Point }[];
}

const [ACROSS, MOST_RIM_POINTS] = [36, 3000];

/** The mesh, and for each node a point well within its own material. */
export function pictureOf(
  circles: readonly PlacedCircle[],
  { min, max, outline, contains }: Frame,
): { mesh: Mesh; samples: Point[] } {
  const sides = subtract(max, min).slice(0, 2);
  const spacing = Math.max(Math.sqrt(sides[0] * sides[1]), Math.max(...sides) / 4) / ACROSS;
  const around =
    4 * Math.round(Math.min(circles.length > 4 ? 12 : 18, Math.max(6, MOST_RIM_POINTS / 4 / circles.length)));
  const turn = (2 * Math.PI) / around;
  const clamp = (point: Point): Point => sides.map((_, k) => Math.min(max[k], Math.max(min[k], point[k])));
  const shown = (point: Point): boolean =>
    distance(clamp(point), point) < 1e-9 * spacing && (contains?.(point) ?? true);
  const radii = circles.map(({ radius, layers }) => [radius, ...layers.map(({ inner }) => inner).filter(Boolean)]);
  const keyOf = (circle: number, layer: number): string =>
    layer < 0 ? 'matrix' : layer < circles[circle].layers.length ? `${circle} ${layer}` : 'void';
  const survey = (point: Point) => {
    const gaps = circles.map(({ centre, radius }) => distance(centre, point) - radius);
    const circle = gaps.indexOf(Math.min(...gaps));
    const apart = gaps[circle] + circles[circle].radius;
    const clear = radii[circle].every((radius) => Math.abs(apart - radius) > 0.55 * turn * radius);
    return { circle, apart, clear, key: keyOf(circle, radii[circle].filter((radius) => apart < radius).length - 1) };
  };
  const onCircle = (centre: Point, radius: number, angle: number): Point =>
    add(centre, [Math.cos(angle), Math.sin(angle)], radius);

  const vertices: Vertex[] = [];
  const addFree = (point: Point, wanted: (found: ReturnType<typeof survey>) => boolean): void => {
    const found = shown(point) ? survey(point) : undefined;
    if (found && wanted(found)) vertices.push({ point, regions: [{ key: found.key, sample: point }] });
  };
  circles.forEach(({ centre, radius: outer }, circle) => {
    radii[circle].forEach((radius, layer) => {
      const crossings = [min, max].flatMap((corner) => {
        const [x, y] = [Math.acos((corner[0] - centre[0]) / radius), Math.asin((corner[1] - centre[1]) / radius)];
        return [x, -x, y, Math.PI - y].filter(Number.isFinite);
      });
      for (const angle of [...range(around).map((q) => q * turn), ...crossings]) {
        const regions = [-1, 1].map((inward) => ({
          key: keyOf(circle, layer + (inward - 1) / 2),
          sample: clamp(onCircle(centre, radius * (1 - 2e-8 * inward), angle)),
        }));
        const point = onCircle(centre, radius, angle);
        if (shown(point)) vertices.push({ point, regions });
      }
    });
    // Rings that grow coarser away from the rim, until they are as coarse as the grid.
    const inward = [1 - turn, 1 - 2.5 * turn, 0.6 - turn, 0.25]
      .filter((part) => part > 0.1)
      .map((part) => part * outer);
    const outward = range(60)
      .map((k) => outer * (1 + turn) ** (k + 1))
      .filter((radius) => radius * turn < spacing);
    for (const radius of [...inward, ...outward]) {
      const count = radius > 0.7 * outer ? around : Math.ceil((around * radius) / (2 * outer));
      for (const q of range(count))
        addFree(onCircle(centre, radius, (2 * Math.PI * q) / count), (found) => found.circle === circle && found.clear);
    }
    addFree(centre, () => true);
  });
  const counts = sides.map((side) => Math.ceil(side / spacing));
  for (const i of range(counts[0] + 1)) {
    for (const j of range(counts[1] + 1)) {
      const onEdge = i % counts[0] === 0 || j % counts[1] === 0;
      const point = [i, j].map((step, k) => min[k] + (step * sides[k]) / counts[k]);
      addFree(point, ({ clear, apart }) => onEdge || (clear && apart * turn > spacing));
    }
  }
  for (const point of outline ?? []) addFree(point.slice(0, 2), () => true);

  const numbers = new Map<Vertex['regions'][number], number>();
  const [nodes, samples, elements]: [Point[], Point[], Element[]] = [[], [], []];
  const { triangles } = Delaunator.from(vertices.map(({ point }) => point as [number, number]));
  for (let t = 0; t < triangles.length; t += 3) {
    const corners = [0, 2, 1].map((k) => vertices[triangles[t + k]]);
    const middle = scale(
      corners.map(({ point }) => point).reduce((sum, point) => add(sum, point)),
      1 / 3,
    );
    const shared = corners[0].regions.findLast(({ key }) =>
      corners.every(({ regions }) => regions.some((other) => other.key === key)),
    );
    // Corners on the rims of three holes share the key of a void, though matrix lies between them.
    const key = shared && shared.key !== 'void' ? shared.key : survey(middle).key;
    const own = corners.map(({ regions }) => regions.find((region) => region.key === key) ?? regions[0]);
    if (own.some((region) => region.key === 'void') || key === 'void' || !(contains?.(middle) ?? true)) continue;
    const numberOf = (region: Vertex['regions'][number], k: number): number => {
      const node = numbers.get(region) ?? nodes.length;
      numbers.set(region, node);
      [nodes[node], samples[node]] = [[...corners[k].point, 0], region.sample];
      return node;
    };
    elements.push({ type: 'triangle3', nodes: own.map(numberOf) });
  }
  return { mesh: { dimension: 3, nodes, elements, groups: new Map() }, samples };
}

/** The rims and inner circles as one curve with gaps, for a plot. */
export function outlinesOf(circles: readonly PlacedCircle[]): { x: number[]; y: number[] } {
  const count = circles.length > 500 ? 12 : 48;
  const points = circles.flatMap(({ centre, radius, layers }) =>
    [radius, ...layers.map(({ inner }) => inner).filter(Boolean)].flatMap((own) => [
      ...range(count + 1).map((q) =>
        add(
          centre,
          [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * q) / count)),
          own,
        ),
      ),
      [Number.NaN, Number.NaN],
    ]),
  );
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}
