// The engine's unknowns and equations, on straight constant elements. Each equation says that a domain's layers cancel
// its free field just outside the domain: at a midpoint, and at the null-field point behind it, if it has one.
import { freeField, imagesOf, type Plan, parityOf, reflect } from '@greenbound/assembly';
import { CENTRES, surfacePoint } from '@greenbound/geometry';
import { Complex } from '@greenbound/numerics';
import { type LayerProblem, SEGMENT } from '@greenbound/solvers';
import { segmentIntegrals } from './segment-integrals.ts';

type Density = Plan['layers'][number]['densities'][number];

/** A density on each segment: a known part, and some unknowns times factors. Complex numbers are two entries. */
export interface LinearDensity {
  known: Float64Array;
  /** Segment k has the terms `starts[k]` … `starts[k + 1]`. */
  starts: Int32Array;
  unknowns: Int32Array;
  factors: Float64Array;
}

/** One domain's part of the system. */
export interface DomainEquations extends LayerProblem {
  /** By segment: its element of the mesh. */
  elements: readonly number[];
  single: LinearDensity;
  double: LinearDensity;
  /** Each adds up `count` targets from `first`, of which the first is the midpoint of `segment`. */
  rows: { row: number; segment: number; first: number; count: number }[];
  /** By target: what its field is multiplied by in its row. */
  weights: Float64Array;
}

/** A fluid at one frequency: ∇²p = κ²p, and the engine's flux is `conductivity` ∇p. */
export interface Fluid {
  kappa: Complex;
  conductivity: number;
}

function linearDensity(densities: readonly (Density | undefined)[], scale: number): LinearDensity {
  const terms = densities.flatMap((density) => density?.terms ?? []);
  const starts = new Int32Array(densities.length + 1);
  for (const [k, density] of densities.entries()) starts[k + 1] = starts[k] + (density?.terms.length ?? 0);
  return {
    known: Float64Array.from(
      densities.flatMap((density) => density?.known[0] ?? [0, 0]),
      (value) => scale * value,
    ),
    starts,
    unknowns: Int32Array.from(terms, ({ unknown }) => unknown),
    factors: Float64Array.from(
      terms.flatMap(({ vector, imaginary }) => [scale * vector[0], scale * (imaginary?.[0] ?? 0)]),
    ),
  };
}

/** The part of a density that the unknowns `x` give. */
export function densityOf({ known, starts, unknowns, factors }: LinearDensity, x: Float64Array): Float64Array {
  const values = new Float64Array(known.length);
  for (let k = 0; 2 * k < values.length; k++) {
    for (let term = starts[k]; term < starts[k + 1]; term++) {
      const at = 2 * unknowns[term];
      values[2 * k] += factors[2 * term] * x[at] - factors[2 * term + 1] * x[at + 1];
      values[2 * k + 1] += factors[2 * term] * x[at + 1] + factors[2 * term + 1] * x[at];
    }
  }
  return values;
}

/** Adds a field at the targets to the rows of `out`. */
export function addToRows({ rows, weights }: DomainEquations, field: Float64Array, out: Float64Array): void {
  for (const { row, first, count } of rows) {
    for (let k = 2 * first; k < 2 * (first + count); k += 2) {
      out[2 * row] += weights[k] * field[k] - weights[k + 1] * field[k + 1];
      out[2 * row + 1] += weights[k] * field[k + 1] + weights[k + 1] * field[k];
    }
  }
}

function segmentsOf({ layers }: Plan, domain: number): Float64Array {
  return Float64Array.from(
    layers[domain].elements.flatMap(({ panel, sign }) => {
      const { point, normal, jacobian } = surfacePoint(panel, CENTRES.line);
      return [point[0], point[1], sign * normal[0], sign * normal[1], jacobian];
    }),
  );
}

/** The equations of each domain, and by row the free field: that of incident waves and point sources. */
export function equationsOf(
  plan: Plan,
  fluids: readonly Fluid[],
  tolerance: number,
): { domains: DomainEquations[]; free: Float64Array } {
  const { boundary, layers, loads, unknowns } = plan;
  const images = imagesOf(boundary.mirrors).toReversed();
  const free = new Float64Array(2 * plan.size);
  const domains = boundary.domains.map(({ region, elements }, domain): DomainEquations => {
    const { kappa, conductivity } = fluids[region];
    const segments = segmentsOf(plan, domain);
    const [targets, weights]: number[][] = [[], []];
    const rows = unknowns.collocations
      .filter((collocation) => collocation.domain === domain)
      .map(({ firstRow: row, sources, directions: [[scale]], nullField }) => {
        const [segment, first] = [sources[0].hosts[0].element, targets.length / 2];
        const add = (point: readonly number[], weight: Complex): void => {
          for (const image of images) {
            targets.push(...reflect(image, point).slice(0, 2));
            weights.push(...Complex.scale(weight, parityOf(image)));
          }
          const [re, im] = freeField(boundary, loads[0], domain, point).field;
          for (const [part, value] of Complex.multiply(weight, [re, im]).entries()) free[2 * row + part] += value;
        };
        add([segments[SEGMENT * segment], segments[SEGMENT * segment + 1], 0], [scale, 0]);
        if (nullField) add(nullField.point, [0, scale * nullField.weight]);
        return { row, segment, first, count: targets.length / 2 - first };
      });
    const { densities, elements: slotted } = layers[domain];
    return {
      kappa,
      tolerance,
      segments,
      elements,
      rows,
      targets: Float64Array.from(targets),
      weights: Float64Array.from(weights),
      single: linearDensity(
        slotted.map(({ singleSlots }) => densities[singleSlots[0]]),
        1 / conductivity,
      ),
      double: linearDensity(
        slotted.map(({ doubleSlots }) => densities[doubleSlots[0]]),
        1,
      ),
    };
  });
  return { domains, free };
}

/** Gives a function for the two integrals over one segment, summed over the targets of one row. */
export function rowIntegrals({
  segments,
  targets,
  weights,
  kappa,
}: DomainEquations): (row: DomainEquations['rows'][number], segment: number) => Float64Array {
  const [over, one, sum] = [segmentIntegrals(segments, kappa), new Float64Array(4), new Float64Array(4)];
  return ({ first, count }, segment) => {
    sum[0] = sum[1] = sum[2] = sum[3] = 0;
    for (let k = 2 * first; k < 2 * (first + count); k += 2) {
      over(segment, targets[k], targets[k + 1], one, 0);
      for (let at = 0; at < 4; at += 2) {
        sum[at] += weights[k] * one[at] - weights[k + 1] * one[at + 1];
        sum[at + 1] += weights[k] * one[at + 1] + weights[k + 1] * one[at];
      }
    }
    return sum;
  };
}
