// A fibre with its coating, condensed from the core outwards to t = K u on its rim (Parvanova and Gospodinov), and then
// with the matrix around it to its response to an incident field. Tractions are on the radial normal. Every map is
// affine: its columns are for the harmonics of its argument, and then one for each load.
import type { Tensor } from '@greenbound/materials';
import { range } from '@greenbound/numerics';
import { addLayers, type Layers, nodesOn, ownLayers } from './circle.ts';
import { addBlock, blank, columnsOf, compose, divide, type Rows } from './dense.ts';
import { interpolate, nodalValues, unitCircle } from './harmonics.ts';
import type { PlaneMedium } from './medium.ts';

/** A material under the loads. */
export interface LoadedMedium extends PlaneMedium {
  /** By load: the uniform flux `[J][k]` that it bears with no in-plane gradient, as when it is stretched along z. */
  prestress: readonly Tensor[];
}

/** What is within a circle. Circles that share one of these objects, and their number of nodes, are condensed once. */
export interface Fibre {
  radius: number;
  /** From the rim inwards, each down to its inner radius. What lies within the last is empty. */
  layers: readonly { medium: LoadedMedium; inner: number }[];
  /** The jump at the rim for a unit traction, by its normal. */
  compliance?: (normal: readonly number[]) => Tensor;
}

/** The field and its own traction, without the prestress, on one side of a circle. */
export interface Trace<Value> {
  field: Value;
  traction: Value;
}

/** Maps from the incident field. */
export interface CondensedFibre {
  nodes: number;
  /** The single layer on the rim that gives the fibre's whole effect on the matrix. */
  density: Rows;
  /** In the matrix. */
  rim: Trace<Rows>;
  /** The field just within the rim. */
  within: Rows;
  /** For each layer, as maps from the field on its outer circle: its traction there, and its trace on the inner one. */
  layers: { traction: Rows; inner?: Trace<Rows> }[];
}

const QUADRATURE = 1e-13;

/** Adds `sign` times the prestress's traction to the columns of the loads. */
function addPrestress(map: Rows, { prestress, fundamental: { components } }: LoadedMedium, sign: number): Rows {
  const copy = addBlock(blank(map.length, map[0].length), map);
  prestress.forEach((flux, load) => {
    for (const [J, row] of flux.entries())
      for (const k of [0, 1]) copy[(1 + k) * components + J][map[0].length - prestress.length + load] += sign * row[k];
  });
  return copy;
}

/** The traction of a solid disc, from G t = (½ + H) u. */
function discStiffness({ single, double }: Required<Layers>, values: Rows, width: number): Rows {
  return divide(single, addBlock(addBlock(blank(single.length, width), double), values, 0.5));
}

/** Eliminates the inner circle of a ring, where its traction is the map `bearing` of the field. */
function condenseRing(
  medium: PlaneMedium,
  radii: number[],
  bearing: Rows,
  values: Rows,
): CondensedFibre['layers'][number] {
  const size = values.length;
  const nodes = size / medium.fundamental.components;
  const [left, right] = [blank(2 * size, 2 * size), blank(2 * size, bearing[0].length)];
  radii.forEach((own, side) => {
    const across = { single: blank(size, size), double: blank(size, size) };
    const centre = [0, 0];
    addLayers(across, medium, { centre, radius: radii[1 - side] }, nodesOn({ centre, radius: own }, nodes), QUADRATURE);
    const [outer, inner] =
      side === 0 ? [ownLayers(medium, own, nodes), across] : [across, ownLayers(medium, own, nodes)];
    // ½u + Hₒuₒ − Hᵢuᵢ − Gₒtₒ + Gᵢtᵢ = 0, with the unknowns tₒ and uᵢ.
    const borne = compose(inner.single, bearing);
    addBlock(left, outer.single, 1, side * size);
    addBlock(left, inner.double, 1, side * size, size);
    addBlock(left, columnsOf(borne, 0, size), -1, side * size, size);
    addBlock(right, outer.double, 1, side * size);
    addBlock(right, columnsOf(borne, size), 1, side * size, size);
  });
  addBlock(right, values, 0.5);
  addBlock(left, values, -0.5, size, size);
  const solved = divide(left, right);
  const field = solved.slice(size);
  return { traction: solved.slice(0, size), inner: { field, traction: compose(bearing, field) } };
}

/** The jump's harmonics from the traction's. */
function springs(compliance: NonNullable<Fibre['compliance']>, values: Rows, components: number): Rows {
  const table = unitCircle(values.length / components);
  const jumps = range(values.length / components).flatMap((node) => {
    const local = compliance([table[2 * node], table[2 * node + 1]]).map((row) => Float64Array.from(row));
    return compose(local, values.slice(node * components, (node + 1) * components));
  });
  return interpolate(jumps, components);
}

export function condense({ radius, layers, compliance }: Fibre, matrix: LoadedMedium, nodes: number): CondensedFibre {
  const { components } = matrix.fundamental;
  const [size, width] = [nodes * components, nodes * components + matrix.prestress.length];
  const values = nodalValues(nodes, components);
  const identity = (): Rows => blank(size, width).map((row, i) => row.fill(1, i, i + 1));

  let stiffness = blank(size, width);
  const maps: CondensedFibre['layers'] = [];
  for (const [k, { medium, inner }] of [...layers.entries()].reverse()) {
    const outer = layers[k - 1]?.inner ?? radius;
    maps[k] =
      inner > 0
        ? condenseRing(medium, [outer, inner], addPrestress(stiffness, medium, -1), values)
        : { traction: discStiffness(ownLayers(medium, outer, nodes), values, width) };
    stiffness = addPrestress(maps[k].traction, medium, 1);
  }
  let within = identity();
  if (compliance) {
    // u within = u − Λ t, and t = K u within.
    const jump = compose(springs(compliance, values, components), stiffness);
    const right = addBlock(identity(), columnsOf(jump, size), -1, 0, size);
    within = divide(columnsOf(addBlock(jump, identity()), 0, size), right);
    stiffness = compose(stiffness, within);
  }

  // The matrix's equation on the rim: (½ − H) u + G t = the incident field.
  const bearing = addPrestress(stiffness, matrix, -1);
  const own = ownLayers(matrix, radius, nodes);
  const borne = addBlock(addBlock(compose(own.single, bearing), own.double, -1), values, 0.5);
  const right = addBlock(addBlock(blank(size, width), values), columnsOf(borne, size), -1, 0, size);
  const field = divide(columnsOf(borne, 0, size), right);
  const traction = compose(bearing, field);

  // Outside, ∮ T u equals ∮ U t° for the traction t° of a disc of matrix. With an even number of nodes, t° has one more term.
  const terms = nodes | 1;
  const plug = discStiffness(
    terms === nodes ? own : ownLayers(matrix, radius, terms),
    nodalValues(terms, components),
    terms * components,
  );
  const density = addBlock(compose(columnsOf(plug, 0, size), field), traction, -1);
  for (const netForce of density.slice(0, components)) netForce.fill(0);
  return { nodes, density, rim: { field, traction }, within: compose(within, field), layers: maps };
}
