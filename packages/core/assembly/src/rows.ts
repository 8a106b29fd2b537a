import type { FundamentalSolution } from '@greenbound/fundamental-solutions';
import { shapeValues } from '@greenbound/geometry';
import { followRecipe, type Recipe, range } from '@greenbound/numerics';
import { type Host, Integrator, type QuadratureOptions, type SlottedElement } from '@greenbound/regularization';
import type { Boundary } from './boundary.ts';
import type { Source } from './collocation.ts';
import type { ColumnMap } from './columns.ts';
import type { Layers } from './layers.ts';
import type { MirrorPlane, SolveOptions } from './problem.ts';
import { type RowLoops, scalarRowLoops, simdRowLoops } from './row-loops.ts';
import { type Image, imagesOf, parityOf, realMirrors, reflect, reflectionSigns } from './symmetry.ts';

/** All that a thread needs to integrate over one domain. With a recipe, it survives a structured clone. */
export interface DomainIntegrals {
  fundamental: FundamentalSolution | Recipe;
  /** Only without workers. */
  meridian: FundamentalSolution | undefined;
  elements: SlottedElement[];
  fieldSlots: number;
  map: ColumnMap;
  mirrors: readonly MirrorPlane[];
  vectorComponents: number;
  quadrature: QuadratureOptions | undefined;
  simd: boolean;
}

export function domainIntegrals(
  boundary: Boundary,
  domain: number,
  { elements, fieldSlots }: Layers,
  map: ColumnMap,
  { quadrature, simd = true }: SolveOptions,
  threads: number,
  withFlux = false,
): DomainIntegrals {
  const { mirrors, vectorComponents } = boundary;
  const { medium } = boundary.domains[domain];
  const fundamental = medium.tabulated?.(quadrature?.tolerance ?? 1e-6) ?? medium.fundamental;
  // Asking its size builds a flux table now, so that the recipe shares it and no worker builds its own.
  if (withFlux) void fundamental.flux.heapBytes;
  return {
    fundamental: (threads > 1 && fundamental.recipe) || fundamental,
    meridian: medium.meridian,
    elements,
    fieldSlots,
    map,
    mirrors,
    vectorComponents,
    quadrature,
    simd,
  };
}

/** Builds rows of ∮ (T (u − u₀) − U t) dS over a domain and its mirror images, where u₀ is the field at an anchor. */
export class RowBuilder {
  /** Sums of rows, as {@link add} leaves them. */
  readonly outputs: Float64Array[];
  readonly #domain: DomainIntegrals;
  readonly #integrator: Integrator;
  /** Gives ∮ T dS: the integrator itself, or one for the static or the plane solution with its singularity. */
  readonly #static: Integrator;
  readonly #loops: RowLoops;
  readonly #images: { image: Image; rowSigns: number[]; componentSigns: number[]; factors: Float64Array }[];
  readonly #rows: Float64Array;
  readonly #rowCount: number;
  readonly #parts: number;
  /** Doubles in a number of the static solution, which is complex if Poisson's ratio is. */
  readonly #staticParts: number;
  readonly #pitch: number;
  readonly #sums: Map<Integrator, Float64Array>;
  readonly #total: Float64Array;
  readonly #map: number[];

  constructor(domain: DomainIntegrals, solution: FundamentalSolution, kind: 'field' | 'flux') {
    const { elements, map, quadrature, simd, vectorComponents } = domain;
    const { components, dimension, wavenumber, imageDistance, staticPart = domain.meridian } = solution;
    const { rows } = solution[kind];
    const pitch = 16 * Math.ceil(map.starts.length / 2);
    const spareBytes = 2 * rows * (pitch + 64) + map.starts.byteLength + 12 * map.slots.length;
    this.#integrator = new Integrator(elements, solution, solution[kind], { quadrature, simd, spareBytes });
    const { heap, slots, stride } = this.#integrator;
    // The same scales give the same quadrature points, at which the singular parts cancel.
    this.#static = staticPart
      ? new Integrator(
          elements.map((element) => ({ ...element, singleSlots: [] })),
          { ...staticPart, wavenumber, imageDistance },
          staticPart[kind],
          { quadrature, simd },
        )
      : this.#integrator;
    this.#domain = domain;
    this.#loops = (simd ? simdRowLoops : scalarRowLoops)(heap);
    this.#rowCount = rows;
    this.#parts = solution.complex ? 2 : 1;
    this.#staticParts = (staticPart ?? solution).complex ? 2 : 1;
    this.#pitch = pitch;
    this.#rows = heap.float64((rows * pitch) / 8);
    this.#sums = new Map([this.#integrator, this.#static].map((each) => [each, each.heap.float64(each.stride)]));
    this.#total = new Float64Array(rows * components * this.#staticParts);
    this.outputs = range(rows).map(() => heap.float64(pitch / 8));

    const [starts, addresses, factors] = [
      heap.int32(map.starts.length),
      heap.int32(map.slots.length),
      heap.float64(map.slots.length),
    ];
    starts.set(map.starts);
    factors.set(map.factors);
    for (let k = 0; k < addresses.length; k++)
      addresses[k] = slots.byteOffset + 8 * (stride * map.slots[k] + rows * map.components[k]);
    this.#map = [starts.byteOffset, addresses.byteOffset, factors.byteOffset];

    // An image's integral at x is the meshed part's at the image of x, with the signs of the reflection.
    this.#images = imagesOf(domain.meridian ? domain.mirrors : realMirrors(domain.mirrors)).map((image) => {
      const componentSigns = reflectionSigns(image, components, vectorComponents);
      const rowSigns =
        kind === 'field'
          ? componentSigns
          : componentSigns.flatMap((sign) => reflectionSigns(image, dimension).map((axis) => sign * axis));
      const factors = heap.float64(rows + 3);
      factors.set(rowSigns.map((sign) => sign * parityOf(image)));
      return { image, rowSigns, componentSigns, factors };
    });
  }

  /**
   * Integrates for one source, and adds `jump` · u₀ to a field's rows. A constant field solves the static equations, so
   * subtracting u₀ takes care of the free term and the principal value together, at edges and corners too.
   */
  integrate({ point, hosts }: Source, anchor: Host, jump = 0): void {
    const [starts, addresses, factors] = this.#map;
    this.#rows.fill(0);
    this.#total.fill(0);
    for (const { image, rowSigns, componentSigns, factors: signs } of this.#images) {
      const source = reflect(image, point);
      const touched = image.every(({ axis, position }) => point[axis] === position) ? hosts : [];
      const real = !image.some(({ revolved }) => revolved);
      if (real) this.#integrator.integrate(source, touched);
      if (this.#static !== this.#integrator) this.#static.integrate(source, touched);
      const sum = this.#sumOfDoubleLayer(this.#static);
      // A body of revolution may still slide along its axis, and on the axis only its own kernel has the right free term.
      if (this.#domain.meridian) {
        const axial = real ? this.#sumOfDoubleLayer(this.#integrator).subarray(this.#rowCount) : [];
        sum.fill(0, this.#rowCount).set(axial, this.#rowCount);
      }
      for (let k = 0; k < this.#total.length; k++) {
        const component = Math.floor(k / (this.#rowCount * this.#staticParts));
        this.#total[k] += rowSigns[k % this.#rowCount] * componentSigns[component] * sum[k];
      }
      if (!real) continue;
      if (image.length === 0) this.#subtractAnchor(anchor, jump);
      this.#loops.addColumns(
        starts,
        this.#domain.map.starts.length - 1,
        addresses,
        factors,
        this.#rowCount,
        signs.byteOffset,
        this.#rows.byteOffset,
        this.#pitch,
      );
    }
  }

  #sumOfDoubleLayer(integrator: Integrator): Float64Array {
    const { heap, slots, stride } = integrator;
    const sum = (this.#sums.get(integrator) as Float64Array).fill(0);
    (integrator === this.#integrator ? this.#loops : simdRowLoops(heap)).sumSlots(
      slots.byteOffset,
      this.#domain.fieldSlots,
      8 * stride,
      sum.byteOffset,
    );
    return sum;
  }

  #subtractAnchor({ element, at }: Host, jump: number): void {
    const { slots, stride } = this.#integrator;
    const { basis, doubleSlots } = this.#domain.elements[element];
    const rows = this.#rowCount;
    shapeValues(basis, at).forEach((shape, a) => {
      for (let k = 0; k < this.#total.length; k++) {
        const [i, column] = [k % rows, (Math.floor(k / rows) * this.#parts) / this.#staticParts];
        const free = column === this.#parts * i ? jump : 0;
        slots[stride * doubleSlots[a] + column * rows + i] -= shape * (this.#total[k] - free);
      }
    });
  }

  /** Adds the last integration's rows, times `weights` and `factor`, to `outputs[output]`. */
  add(output: number, weights: readonly number[], factor = 1): void {
    weights.forEach((weight, row) => {
      if (weight !== 0)
        this.#loops.addMultiple(
          this.outputs[output].byteOffset,
          this.#rows.byteOffset + row * this.#pitch,
          this.#pitch,
          factor * weight,
        );
    });
  }

  /** One row of the last integration. */
  row(index: number): Float64Array {
    return this.#rows.subarray((index * this.#pitch) / 8, ((index + 1) * this.#pitch) / 8);
  }

  release(): void {
    for (const integrator of new Set([this.#integrator, this.#static])) integrator.heap.release();
  }
}

/** One thread's row builders. Work comes domain by domain, so it keeps the latest only. */
export async function openBuilders(
  domains: readonly DomainIntegrals[],
  kind: 'field' | 'flux',
): Promise<{ of(domain: number): RowBuilder; close(): void }> {
  const solutions = await Promise.all(
    domains.map(({ fundamental }) =>
      'module' in fundamental ? followRecipe<FundamentalSolution>(fundamental) : fundamental,
    ),
  );
  let latest: { domain: number; builder: RowBuilder } | undefined;
  const close = (): void => {
    latest?.builder.release();
    latest = undefined;
  };
  return {
    of(domain) {
      if (latest?.domain !== domain) close();
      latest ??= { domain, builder: new RowBuilder(domains[domain], solutions[domain], kind) };
      return latest.builder;
    },
    close,
  };
}
