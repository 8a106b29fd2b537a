// The outer boundary of a plate or cell, on discontinuous elements. Its block does not depend on the circles, so it is
// factorised once and serves every layout of them (Buroni and Marczak).
import { type Boundary, combine, createBoundary, outwardPoint, type State, shapeSamples } from '@greenbound/assembly';
import { type Foot, locate, type Mesh, type Point, shapeDerivatives, shapeValues } from '@greenbound/geometry';
import {
  accumulate,
  complement,
  dot,
  extendBasis,
  InputError,
  norm,
  normalize,
  range,
  scale,
  subtract,
  zeros,
} from '@greenbound/numerics';
import { type Host, Integrator } from '@greenbound/regularization';
import { SmallSystem } from '@greenbound/solvers';
import { addLayers, type Circle } from './circle.ts';
import { addBlock, addScaled, apply, blank, columnsOf, inner, type Rows } from './dense.ts';
import type { PlaneMedium } from './medium.ts';
import type { Surroundings } from './surroundings.ts';

/** What is known of one component on one element. */
export interface EdgeCondition {
  /** True if the field is given, and false if the traction is. */
  held: boolean;
  /** By load. */
  values(point: Point, normal: Point): number[];
}

/** Checks and orients the outline of one body. `vector` says that the first two components turn with it. */
export function outlineOf(mesh: Mesh, medium: PlaneMedium, vector: boolean, order: number): Boundary {
  const boundary = createBoundary({
    mesh,
    regions: [{ name: 'the plate', medium, elements: range(mesh.elements.length), exterior: false }],
    vectorComponents: vector ? 2 : 0,
    space: { order, continuous: false },
  });
  if (boundary.domains.length > 1)
    throw new InputError(`The mesh outlines ${boundary.domains.length} separate plates. Solve one at a time.`, [
      'mesh',
    ]);
  return boundary;
}

/** The nearest point of an outline, and whether `point` is within it. */
export const footOn = ({ panels, domains }: Boundary, [x, y]: Point): { foot: Foot; behind: boolean } =>
  locate(panels, domains[0], [x, y, 0]);

/** A load that leaves more than this part of itself unbalanced is refused. */
const UNBALANCED = 1e-3;

export class OuterBoundary implements Surroundings {
  readonly boundary: Boundary;
  readonly amplitudes: number;
  readonly shifts = [[0, 0]];
  readonly equations: Rows;
  readonly #medium: PlaneMedium;
  /** By node and component. */
  readonly #held: boolean[];
  readonly #known: number[][];
  /** An amplitude is the field, or the traction times its element's size. */
  readonly #sizes: number[];
  readonly #system: SmallSystem;
  readonly #integrators: Record<'field' | 'flux', Integrator>;

  constructor(boundary: Boundary, medium: PlaneMedium, conditionOf: (element: number, J: number) => EdgeCondition) {
    const { space, panels, sides, points, components } = boundary;
    const { fundamental } = medium;
    this.boundary = boundary;
    this.#medium = medium;
    this.amplitudes = points.length * components;
    const hosts = space.members.map(([{ element, local }]) => ({ element, at: space.bases[element].nodes[local] }));
    const conditions = hosts.flatMap(({ element, at }, node) =>
      range(components).map((J) => {
        const { held, values } = conditionOf(element, J);
        return { held, known: values(points[node], outwardPoint(boundary, element, at).normal) };
      }),
    );
    this.#held = conditions.map(({ held }) => held);
    this.#known = conditions.map(({ known }) => known);
    this.#sizes = hosts.map(({ element }) => panels[element].radius);
    const elements = space.nodesOf.map((nodes, element) => ({
      panel: panels[element],
      sign: sides[element][0].sign,
      basis: space.bases[element],
      doubleSlots: nodes,
      singleSlots: nodes.map((node) => points.length + node),
    }));
    const [field, flux] = [fundamental.field, fundamental.flux].map(
      (kernel) => new Integrator(elements, fundamental, kernel, { quadrature: { tolerance: 1e-9 } }),
    );
    this.#integrators = { field, flux };

    const free = this.#freeModes();
    this.equations = points.flatMap((point, node) => this.#rowsAt('field', point, { ...hosts[node], node }));
    // With balanced loads, this makes the mean of each free rigid mode vanish.
    for (const { shape, weighted } of free)
      for (const [i, row] of this.equations.entries()) addScaled(row, weighted, shape[i] / inner(shape, weighted));
    this.#system = new SmallSystem(this.amplitudes);
    addBlock(this.#system.rows, columnsOf(this.equations, 0, this.amplitudes));
  }

  /** The rigid motions that nothing holds, at the nodes and times their lengths. Loads that work on one are refused. */
  #freeModes(): { shape: Float64Array; weighted: Float64Array }[] {
    const { points, components, vectorComponents, size, space } = this.boundary;
    const lengths = zeros(points.length);
    space.nodesOf.forEach((nodes, element) => {
      for (const { weight, shapes } of shapeSamples(this.boundary, element))
        for (const [a, node] of nodes.entries()) lengths[node] += weight * shapes[a];
    });
    const middle = scale(combine(lengths, points), 1 / lengths.reduce((a, b) => a + b));
    const motions = points.flatMap((point) => {
      const [x, y] = scale(subtract(point, middle), 1 / size);
      return range(components).map((J) => [
        ...range(components).map((K) => +(J === K)),
        ...(vectorComponents > 0 ? [[-y, x][J] ?? 0] : []),
      ]);
    });
    const heldModes = extendBasis([], motions.filter((_, i) => this.#held[i]).map(normalize));
    return complement(heldModes, motions[0].length).map((mode) => {
      const shape = Float64Array.from(motions, (motion, i) => (this.#held[i] ? 0 : dot(motion, mode)));
      const weighted = shape.map((value, i) => value * lengths[Math.floor(i / components)]);
      for (const load of this.#known[0].keys()) {
        const work = dot(
          weighted,
          this.#known.map((known) => known[load]),
        );
        const total = this.#known.reduce(
          (sum, known, i) => sum + (this.#held[i] ? 0 : Math.abs(known[load]) * lengths[Math.floor(i / components)]),
          0,
        );
        if (Math.abs(work) > UNBALANCED * total)
          throw new InputError(
            'The supports leave the plate free to move or turn, and the loads do not balance. Add a support, or balance them.',
            ['conditions'],
          );
      }
      return { shape, weighted };
    });
  }

  /** ∮ (U t − T u) or its flux, from amplitudes and weights. At a node, u is taken less its value there. */
  #rowsAt(which: 'field' | 'flux', [x, y]: Point, host?: Host & { node: number }): Rows {
    const { components, points } = this.boundary;
    const [integrator, { rows }] = [this.#integrators[which], this.#medium.fundamental[which]];
    const { slots, stride } = integrator;
    integrator.integrate([x, y, 0], host ? [host] : []);
    if (host) {
      const own = slots.subarray(host.node * stride, (host.node + 1) * stride).fill(0);
      for (let node = 0; node < points.length; node++)
        for (let e = 0; node !== host.node && e < stride; e++) own[e] -= slots[node * stride + e];
    }
    const matrix = blank(rows, this.amplitudes + this.#known[0].length);
    for (let node = 0, i = 0; node < points.length; node++) {
      for (let J = 0; J < components; J++, i++) {
        const known = this.#known[i];
        for (let I = 0; I < rows; I++) {
          const ofField = -slots[node * stride + J * rows + I];
          const ofTraction = slots[(points.length + node) * stride + J * rows + I];
          matrix[I][i] = this.#held[i] ? ofTraction / this.#sizes[node] : ofField;
          for (let load = 0; load < known.length; load++)
            matrix[I][this.amplitudes + load] += known[load] * (this.#held[i] ? ofField : ofTraction);
        }
      }
    }
    return matrix;
  }

  sense(circle: Circle, terms: number, tolerance: number): Rows {
    const single = blank(this.amplitudes, terms * this.boundary.components);
    addLayers({ single }, this.#medium, circle, this.boundary.points, tolerance);
    return single;
  }

  respond(controls: Float64Array, weights: Float64Array): Float64Array {
    return this.#system.solve(
      apply(columnsOf(this.equations, this.amplitudes), weights).map((load, i) => -load - controls[i]),
    );
  }

  emit(points: readonly Point[]): Rows {
    return points.flatMap((point) => this.#rowsAt('field', point));
  }

  stateAt(point: Point, amplitudes: Float64Array): State {
    const [field, flux] = (['field', 'flux'] as const).map((which) => [
      ...apply(this.#rowsAt(which, point), amplitudes),
    ]);
    return { field, flux: field.map((_, J) => flux.slice(2 * J, 2 * J + 2)) };
  }

  /** The field and the traction at each node of an element. */
  #nodalValues(element: number, amplitudes: Float64Array): Record<'fields' | 'tractions', number[][]> {
    const { components, space } = this.boundary;
    const weights = amplitudes.subarray(this.amplitudes);
    const [fields, tractions] = [true, false].map((field) =>
      space.nodesOf[element].map((node) =>
        range(components).map((J) => {
          const i = node * components + J;
          return this.#held[i] === field
            ? dot(this.#known[i], weights)
            : amplitudes[i] / (field ? 1 : this.#sizes[node]);
        }),
      ),
    );
    return { fields, tractions };
  }

  /** The whole state on the boundary itself. */
  stateOn({ element, at }: Host, amplitudes: Float64Array): State {
    const { fields, tractions } = this.#nodalValues(element, amplitudes);
    const basis = this.boundary.space.bases[element];
    const { point, normal, tangents } = outwardPoint(this.boundary, element, at);
    const [field, traction] = [fields, tractions].map((values) => combine(shapeValues(basis, at), values));
    const gradient = combine(shapeDerivatives(basis, at)[0], fields).map((slope) =>
      scale(tangents[0].slice(0, 2), slope / norm(tangents[0]) ** 2),
    );
    return { field, flux: this.#medium.surfaceFlux(normal, traction, gradient, { point, field }) };
  }

  /** ∮ u ⊗ n ds, as `[J][k]`. */
  gradientIntegral(amplitudes: Float64Array): number[][] {
    const sum = range(this.boundary.components).map(() => zeros(2));
    for (const element of this.boundary.panels.keys()) {
      const { fields } = this.#nodalValues(element, amplitudes);
      for (const { weight, shapes, normal } of shapeSamples(this.boundary, element))
        for (const [J, value] of combine(shapes, fields).entries())
          accumulate(sum[J], normal.slice(0, 2), weight * value);
    }
    return sum;
  }
}
