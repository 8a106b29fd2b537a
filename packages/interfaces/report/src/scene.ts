// A view as plain data, which the page holds as JSON and its script draws.
import {
  boundsOf,
  type EdgeUse,
  type ElementType,
  edgesOf,
  LAYOUTS,
  lagrangeBasis,
  type Mesh,
  type Point,
  panelsOf,
  type ReferencePoint,
  shapeValues,
  surfacePoint,
} from '@greenbound/geometry';
import { add, distance, dot, range, resize, scale, subtract } from '@greenbound/numerics';
import type { ViewField, ViewPanel } from './content.ts';

/** How the elements of one type are cut into flat pieces. */
export interface Pattern {
  /** For each vertex, the weight of each node. */
  weights: number[][];
  /** Three vertices for each triangle. A line has none. */
  triangles: number[];
  /** The vertices along each edge, or along a line. */
  edges: number[][];
}

/** Numbers in bulk are little-endian 32-bit floats, in base 64. */
export interface SceneMesh {
  nodes: string;
  patterns: Pattern[];
  /** Its pattern, a bit for each of its edges that is a feature, then its nodes. */
  elements: number[][];
}

export interface SceneField {
  name: string;
  /** One empty name for a scalar. */
  components: readonly string[];
  onElements: boolean;
  values: string;
  /** If it vibrates. Empty for zeros. */
  imaginary?: string;
}

/** Coordinates are from `centre`, in units of `size`, so that single precision serves a small part far from the origin. */
export interface Scene {
  centre: number[];
  size: number;
  /** Seen from above, and never turned. */
  flat: boolean;
  mesh: SceneMesh;
  outline?: SceneMesh;
  /** The elements of each group. */
  groups: (readonly number[])[];
  frames: SceneField[][];
  animated?: boolean;
  markers: { name: string; point: number[] }[];
}

/** Faces that meet at more than 30° have a feature edge between them. */
const SMOOTH_COSINE = Math.cos(Math.PI / 6);

/** Curved elements are cut less finely on a mesh that would have more pieces than this. */
const MOST_PIECES = 100_000;

function pack(values: readonly number[]): string {
  const bytes = new Uint8Array(Float32Array.from(values).buffer);
  const chunks = range(Math.ceil(bytes.length / 8192)).map((k) => bytes.subarray(8192 * k, 8192 * (k + 1)));
  return btoa(chunks.map((chunk) => String.fromCharCode(...chunk)).join(''));
}

function patternOf(type: ElementType, cuts: number): Pattern {
  const { shape } = LAYOUTS[type];
  const [points, triangles]: [ReferencePoint[], number[]] = [[], []];
  const steps = range(cuts + 1);
  const rows = (shape === 'line' ? [0] : steps).map((j) =>
    (shape === 'triangle' ? range(cuts + 1 - j) : steps).map((i) => {
      const [u, v] = [i / cuts, j / cuts];
      return points.push(shape === 'triangle' ? [u, v] : [2 * u - 1, shape === 'line' ? 0 : 2 * v - 1]) - 1;
    }),
  );
  rows.slice(1).forEach((above, j) => {
    const below = rows[j];
    for (let i = 0; i + 1 < below.length; i++) {
      triangles.push(below[i], below[i + 1], above[i]);
      if (i + 1 < above.length) triangles.push(below[i + 1], above[i + 1], above[i]);
    }
  });
  const [left, right] = [rows.map((row) => row[0]), rows.map((row) => row[row.length - 1])];
  const edges = {
    line: [rows[0]],
    triangle: [rows[0], right, left],
    quadrilateral: [rows[0], right, rows[cuts], left],
  };
  const basis = lagrangeBasis(type);
  const weights = points.map((at) => shapeValues(basis, at).map((weight) => Number(weight.toFixed(9))));
  return { weights, triangles, edges: edges[shape] };
}

/** For each element, a bit for each edge that is open, branches, or is a crease. A curve is all feature. */
function featuresOf(mesh: Mesh): number[] {
  if (mesh.dimension === 2) return mesh.elements.map(() => 1);
  const panels = panelsOf(mesh);
  const normalAt = ({ element, edge }: EdgeUse): number[] => {
    const { nodes, edges } = LAYOUTS[mesh.elements[element].type];
    const [from, to] = [nodes[edges[edge][0]], nodes[edges[edge][edges[edge].length - 1]]];
    return surfacePoint(panels[element], [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]).normal;
  };
  const features = mesh.elements.map(() => 0);
  for (const uses of edgesOf(mesh, mesh.elements.keys())) {
    const [first, second] = uses;
    const smooth =
      uses.length === 2 &&
      (first.forward === second.forward ? -1 : 1) * dot(normalAt(first), normalAt(second)) > SMOOTH_COSINE;
    if (!smooth) for (const { element, edge } of uses) features[element] |= 1 << edge;
  }
  return features;
}

function sceneMesh(given: Mesh, place: (point: Point) => number[]): SceneMesh {
  const mesh = { ...given, nodes: given.nodes.map(place) };
  const types = [...new Set(mesh.elements.map(({ type }) => type))];
  const room = Math.floor(Math.sqrt(MOST_PIECES / 2 / mesh.elements.length));
  const cutsOf = (type: ElementType): number => {
    const { shape, order } = LAYOUTS[type];
    if (type === 'line2' || type === 'triangle3') return 1;
    return shape === 'line' ? 12 : order * Math.max(1, Math.min(order === 2 ? 3 : 2, Math.floor(room / order)));
  };
  const features = featuresOf(mesh);
  return {
    nodes: pack(mesh.nodes.flat()),
    patterns: types.map((type) => patternOf(type, cutsOf(type))),
    elements: mesh.elements.map(({ type, nodes }, element) => [types.indexOf(type), features[element], ...nodes]),
  };
}

function sceneField(
  { name, components = [''], values, imaginary }: ViewField,
  mesh: Mesh,
  onElements: boolean,
): SceneField {
  const count = (onElements ? mesh.elements : mesh.nodes).length;
  const fits = (rows: ViewField['values']): boolean =>
    rows.length === count && rows.every((row) => row.length === components.length);
  if (!fits(values) || (imaginary?.length && !fits(imaginary))) {
    throw new RangeError(`The field "${name}" must have ${count} rows of ${components.length} values.`);
  }
  return { name, components, onElements, values: pack(values.flat()), imaginary: imaginary && pack(imaginary.flat()) };
}

export function sceneOf({ mesh, outline, frames, animated, markers = [] }: ViewPanel): Scene {
  const { min, max } = boundsOf([...mesh.nodes, ...(outline?.nodes ?? [])].map((node) => resize(node, 3)));
  const [centre, size] = [scale(add(min, max), 0.5), distance(min, max) || 1];
  const place = (point: Point): number[] => scale(subtract(resize(point, 3), centre), 1 / size);
  return {
    centre,
    size,
    flat: min[2] === 0 && max[2] === 0,
    mesh: sceneMesh(mesh, place),
    outline: outline && sceneMesh(outline, place),
    groups: [...mesh.groups.values()],
    frames: frames.map(({ nodeFields, elementFields = [] }) => [
      ...nodeFields.map((field) => sceneField(field, mesh, false)),
      ...elementFields.map((field) => sceneField(field, mesh, true)),
    ]),
    animated,
    markers: markers.map(({ name, point }) => ({ name, point: place(point) })),
  };
}
