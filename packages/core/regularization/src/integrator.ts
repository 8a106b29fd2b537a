import {
  type EvaluateKernel,
  type FundamentalSolution,
  type Kernel,
  valueStride,
} from '@greenbound/fundamental-solutions';
import { type Basis, elementRule, type ReferencePoint, type Shape, transformPanel } from '@greenbound/geometry';
import { dot, Heap, type Vector } from '@greenbound/numerics';
import { ByParts } from './by-parts/index.ts';
import { type Target, targetOf } from './cells.ts';
import { type Loops, scalarLoops, simdLoops } from './loops.ts';
import { addNearlySingular } from './nearly-singular.ts';
import { type OrderRule, orderRule, type QuadratureOptions } from './order.ts';
import { RuleBuffer } from './rule-buffer.ts';
import { Segments } from './segments.ts';
import { addSingular } from './singular.ts';
import type { SlottedElement } from './slotted-element.ts';

/** An element, by its place in the integrator's list, that the source lies on, and where. */
export interface Host {
  element: number;
  at: ReferencePoint;
}

/** Options of an {@link Integrator}. */
export interface IntegratorOptions {
  quadrature?: QuadratureOptions;
  /** False runs the plain TypeScript twins of the WebAssembly loops. Default true. */
  simd?: boolean;
  /** Bytes to leave free in the heap, for the caller's own arrays. */
  spareBytes?: number;
  /** True if only a few elements are selected at a time. Their rules are then mapped as needed, and not kept for long. */
  piecewise?: boolean;
}

/** Points evaluated at once: few enough that their values stay in the first-level cache. */
const BATCH = 96;
const MOST_SHAPES = 16;
/** Degrees of the rules that are mapped once for each element, and serve every source far enough from it. */
const STORED_DEGREES: Record<Shape, number[]> = {
  line: [3, 5, 7, 9, 11],
  triangle: [2, 4, 5, 6, 8, 10],
  quadrilateral: [3, 5, 7, 9, 11],
};
const LEVELS = 6;
const PIECEWISE_RECORD_BYTES = 16 * 2 ** 20;

/** One list of elements serves the assembly, its check and the probes. */
const preparedTargets = new WeakMap<
  object,
  Pick<FundamentalSolution, 'metric' | 'wavenumber'> & { targets: Target[] }
>();

const shapeCount = ({ nodes }: Basis): number => 2 * Math.ceil(nodes.length / 2);

function storedBytes({ panel, basis }: SlottedElement): number {
  const points = STORED_DEGREES[panel.shape].reduce(
    (sum, degree) => sum + elementRule(panel.shape, degree).length / 3,
    0,
  );
  return 8 * points * (6 + shapeCount(basis));
}

/**
 * Integrates a kernel times every shape function over a list of elements, for one source at a time. Each pair of
 * source and element gets the cheapest rule that meets the tolerance: a stored one, a subdivided one, integration by
 * parts or a singular one. A kernel with closed forms along segments takes every straight element itself.
 */
export class Integrator {
  readonly heap: Heap;
  /** Doubles in a slot, laid out as one point's kernel values are. */
  readonly stride: number;
  /** The integrals of the last call to {@link integrate}. */
  readonly slots: Float64Array;
  /** The kernel, for arrays in {@link heap}. */
  readonly evaluate: EvaluateKernel;

  readonly #elements: readonly SlottedElement[];
  readonly #targets: Target[];
  readonly #rules: OrderRule[];
  readonly #metric: number[][] | undefined;
  readonly #imageDistance: FundamentalSolution['imageDistance'];
  readonly #loops: Loops;
  readonly #byParts: ByParts | undefined;
  readonly #segments: Segments | undefined;
  /** The selected elements that it serves. */
  #straight: Int32Array = new Int32Array(0);
  readonly #rule = new RuleBuffer();
  /** The selected elements with a single layer, and those without. */
  #passes: Int32Array[] = [];
  /** By element: its stored rule, if {@link select} has fixed that for all sources. */
  readonly #levels: Uint8Array;
  #fixed = false;
  /** For each element: its centre in the metric, then the least squared distance for each stored rule. */
  readonly #reach: Float64Array;
  /** For each element and stored rule: the address of its records, or 0 until they are mapped, and their count. */
  readonly #stored: Int32Array;
  /** For each element: its even number of shapes, and the addresses of its slot table, panel and basis. */
  readonly #addresses: Int32Array;
  readonly #source: Float64Array;
  readonly #metricSource = new Float64Array(3);
  readonly #items: Int32Array;
  readonly #reference: Float64Array;
  readonly #points: Float64Array;
  readonly #single: Float64Array;
  readonly #double: Float64Array;
  readonly #records: number;
  readonly #scratch: number;
  readonly #firstRecord: number;
  readonly #recordBytes: number;
  #nextRecord: number;
  #evaluated = 0;
  #itemCount = 0;
  #pointCount = 0;
  #withSingle = false;

  constructor(
    elements: readonly SlottedElement[],
    solution: FundamentalSolution,
    kernel: Kernel,
    { quadrature = {}, simd = true, spareBytes = 0, piecewise = false }: IntegratorOptions = {},
  ) {
    const { metric, wavenumber } = solution;
    const stride = valueStride(solution, kernel);
    const slotCount = 1 + elements.reduce((last, e) => Math.max(last, ...e.doubleSlots, ...e.singleSlots), -1);
    const bases = [...new Set(elements.map(({ basis }) => basis))];
    const allRecords = elements.reduce((sum, element) => sum + storedBytes(element), 0);
    const recordBytes = (piecewise ? Math.min(allRecords, PIECEWISE_RECORD_BYTES) : allRecords) + 256;
    const elementBytes = elements.reduce((sum, { panel }) => sum + panel.coefficients.byteLength + 256, 0);
    const segments = Segments.of(elements, kernel, stride, quadrature);
    // Where no element needs quadrature, the kernel's tables are not built.
    const sampled = !segments || elements.some((_, e) => !segments.serves(e));
    const heap = Heap.create(
      spareBytes +
        (sampled ? (kernel.heapBytes ?? 0) : 0) +
        recordBytes +
        elementBytes +
        2048 * bases.length +
        8 * stride * (slotCount + 2 * BATCH + 3) +
        512 * BATCH,
    );
    this.heap = heap;
    this.stride = stride;
    this.#elements = elements;
    this.#metric = metric;
    this.#imageDistance = solution.imageDistance;
    this.#loops = simd ? simdLoops(heap) : scalarLoops(heap);
    this.evaluate = (simd && sampled && kernel.accelerate?.(heap)) || kernel.evaluate;
    this.#segments = segments;
    this.#rules = [0, 1, 2, 3].map((order) => orderRule(quadrature, kernel.singularity, order, solution.nearness));
    this.#byParts = ByParts.of(elements, solution, kernel, quadrature);
    const last = preparedTargets.get(elements);
    this.#targets =
      last && last.metric === metric && last.wavenumber === wavenumber
        ? last.targets
        : elements.map(({ panel, basis }) =>
            targetOf(metric ? transformPanel(panel, metric) : panel, basis.order, wavenumber),
          );
    preparedTargets.set(elements, { metric, wavenumber, targets: this.#targets });
    this.#levels = new Uint8Array(elements.length);
    this.select(Int32Array.from(elements.keys()));

    // One slot more takes what the padding of an odd number of shape functions adds.
    this.slots = heap.float64(stride * (slotCount + 1)).subarray(0, stride * slotCount);
    this.#source = heap.float64(3);
    this.#items = heap.int32(4 * BATCH);
    this.#reference = heap.float64(3 * (BATCH + 1));
    this.#points = heap.float64(6 * (BATCH + 1));
    this.#single = heap.float64(stride * (BATCH + 1));
    this.#double = heap.float64(stride * (BATCH + 1));
    this.#records = heap.allocate(8 * (6 + MOST_SHAPES) * (BATCH + 1));
    this.#scratch = heap.allocate(16 * MOST_SHAPES);
    this.#addresses = this.#copyElements(bases, slotCount);
    this.#reach = new Float64Array((3 + LEVELS) * elements.length).fill(Infinity);
    this.#stored = new Int32Array(2 * LEVELS * elements.length);
    this.#recordBytes = recordBytes;
    this.#firstRecord = heap.allocate(recordBytes);
    this.#nextRecord = this.#firstRecord;
    this.#listRules(!piecewise);
  }

  /** The work done so far: points at which the kernel was evaluated, and lines integrated in closed form. */
  get work(): { points: number; lines: number } {
    return { points: this.#evaluated, lines: (this.#byParts ?? this.#segments)?.lines ?? 0 };
  }

  #copyElements(bases: Basis[], spareSlot: number): Int32Array {
    const copy = (values: Vector): number => {
      const array = this.heap.float64(values.length);
      array.set(values);
      return array.byteOffset;
    };
    const padded = (values: readonly number[], basis: Basis, fill: number): number[] =>
      Array.from({ length: shapeCount(basis) }, (_, a) => values[a] ?? fill);
    const tables = new Map(
      bases.map((basis) => [basis, copy(basis.coefficients.flatMap((row) => padded(row, basis, 0)))]),
    );
    return Int32Array.from(
      this.#elements.flatMap(({ panel, basis, doubleSlots, singleSlots }) => {
        const table = this.heap.int32(2 * shapeCount(basis));
        const slots = [...padded(doubleSlots, basis, spareSlot), ...padded(singleSlots, basis, spareSlot)];
        table.set(slots.map((slot) => this.slots.byteOffset + 8 * this.stride * slot));
        return [shapeCount(basis), table.byteOffset, copy(panel.coefficients), tables.get(basis) as number];
      }),
    );
  }

  /** Finds how far each stored rule reaches. Mapping them rule by rule, in the order of the passes, lets a sweep read in order. */
  #listRules(mapNow: boolean): void {
    for (let level = 0; level < LEVELS; level++) {
      for (const pass of this.#passes)
        for (const e of pass) {
          const { panel, order, smoothLength } = this.#targets[e];
          const { leastRatio, wholeDegree } = this.#rules[order];
          const degree = STORED_DEGREES[panel.shape][level];
          const gap = 2 * panel.radius * leastRatio[degree];
          if (level === 0) this.#reach.set(panel.centre, (3 + LEVELS) * e);
          if (!(degree >= wholeDegree && gap <= smoothLength && gap < Infinity)) continue;
          this.#reach[(3 + LEVELS) * e + 3 + level] = (gap + panel.radius) ** 2;
          this.#stored[2 * (LEVELS * e + level) + 1] = elementRule(panel.shape, degree).length / 3;
          if (mapNow) this.#storeRule(e, level);
        }
    }
  }

  #storeRule(e: number, level: number): void {
    const { shape } = this.#elements[e].panel;
    const rule = elementRule(shape, STORED_DEGREES[shape][level]);
    const bytes = (8 * (6 + this.#addresses[4 * e]) * rule.length) / 3;
    if (this.#nextRecord + bytes + 256 > this.#firstRecord + this.#recordBytes) {
      this.#flush();
      for (let k = 0; k < this.#stored.length; k += 2) this.#stored[k] = 0;
      this.#nextRecord = this.#firstRecord;
    }
    this.#stored[2 * (LEVELS * e + level)] = this.#nextRecord;
    this.#reference.set(rule);
    this.#map(e, rule.length / 3, this.#nextRecord);
    this.#nextRecord += bytes;
  }

  /**
   * Limits integration to some elements. Given the `box` of the sources to come (least x, y, z, then greatest), each element
   * keeps one rule for them all, so that its integrals vary smoothly with the source.
   */
  select(elements: Int32Array, box?: readonly number[]): void {
    const segments = this.#segments;
    if (segments) this.#straight = elements.filter((e) => segments.serves(e));
    const sampled = segments ? elements.filter((e) => !segments.serves(e)) : elements;
    this.#passes = [true, false].map((single) =>
      sampled.filter((e) => this.#elements[e].singleSlots.length > 0 === single),
    );
    this.#fixed = box !== undefined;
    if (!box) return;
    const half = [0, 1, 2].map((k) => (box[k + 3] - box[k]) / 2);
    const centre = half.map((size, k) => box[k] + size);
    const middle = this.#metric?.map((row) => dot(row, centre)) ?? centre;
    const extent = this.#metric?.map((row) => dot(row.map(Math.abs), half)) ?? half;
    for (let index = 0; index < elements.length; index++) {
      const first = (3 + LEVELS) * elements[index];
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        const gap = Math.abs(this.#reach[first + k] - middle[k]) - extent[k];
        if (gap > 0) squared += gap * gap;
      }
      let level = 0;
      while (level < LEVELS && squared < this.#reach[first + 3 + level]) level++;
      this.#levels[elements[index]] = level;
    }
  }

  #map(e: number, count: number, records: number): void {
    const { panel, sign, basis } = this.#elements[e];
    const addresses = this.#addresses;
    this.#loops.mapRule(
      this.#reference.byteOffset,
      count,
      addresses[4 * e + 2],
      panel.terms,
      sign,
      addresses[4 * e + 3],
      basis.terms,
      addresses[4 * e],
      records,
      this.#scratch,
    );
  }

  /**
   * Fills {@link slots} for a source that lies on `hosts`. There the double layer diverges, and its integrals mean
   * something only against a field that vanishes at the source.
   */
  integrate(source: Vector, hosts: readonly Host[] = []): void {
    this.slots.fill(0);
    this.accumulate(source, hosts);
  }

  /** The same, but adds to what the slots hold. */
  accumulate(source: Vector, hosts: readonly Host[]): void {
    for (let k = 0; k < 3; k++) {
      this.#source[k] = source[k];
      this.#metricSource[k] = this.#metric ? dot(this.#metric[k], source) : source[k];
    }
    this.#byParts?.moveTo(source);
    for (const e of this.#straight)
      this.#segments?.add(e, source, hosts.find(({ element }) => element === e)?.at[0], this.slots);
    for (const pass of this.#passes) {
      if (pass.length === 0) continue;
      this.#withSingle = pass === this.#passes[0];
      this.#sweep(pass, hosts);
      this.#flush();
    }
  }

  #sweep(elements: Int32Array, hosts: readonly Host[]): void {
    const reach = this.#reach;
    const [x, y, z] = this.#metricSource;
    for (let index = 0; index < elements.length; index++) {
      const e = elements[index];
      const first = (3 + LEVELS) * e;
      const dx = reach[first] - x;
      const dy = reach[first + 1] - y;
      const dz = reach[first + 2] - z;
      const squared = dx * dx + dy * dy + dz * dz;
      let level = this.#fixed ? this.#levels[e] : 0;
      while (level < LEVELS && !this.#fixed && squared < reach[first + 3 + level]) level++;
      if (level === LEVELS) {
        this.#addNear(e, hosts);
        continue;
      }
      if (this.#stored[2 * (LEVELS * e + level)] === 0) this.#storeRule(e, level);
      const count = this.#stored[2 * (LEVELS * e + level) + 1];
      if (this.#pointCount + count > BATCH) this.#flush();
      this.#enqueue(e, this.#stored[2 * (LEVELS * e + level)], count);
    }
  }

  #addNear(e: number, hosts: readonly Host[]): void {
    const target = this.#targets[e];
    const orders = this.#rules[target.order];
    const rule = this.#rule;
    let host: Host | undefined;
    for (let k = hosts.length - 1; k >= 0; k--) if (hosts[k].element === e) host = hosts[k];
    if (!host && this.#byParts?.add(e, orders, this.slots, this.stride)) return;
    rule.count = 0;
    if (host) addSingular(target, host.at, this.#imageDistance?.(this.#source) || Infinity, orders, rule);
    else for (const cell of target.cells) addNearlySingular(target, cell, this.#metricSource, orders, rule);
    const { values } = rule;
    const reference = this.#reference;
    for (let done = 0; done < rule.count; ) {
      if (this.#pointCount + Math.min(rule.count - done, BATCH / 4) > BATCH) this.#flush();
      const count = Math.min(rule.count - done, BATCH - this.#pointCount);
      const records = this.#records + 8 * (6 + MOST_SHAPES) * this.#pointCount;
      for (let k = 0; k < 3 * count; k++) reference[k] = values[3 * done + k];
      this.#map(e, count, records);
      this.#enqueue(e, records, count);
      done += count;
    }
  }

  #enqueue(e: number, records: number, count: number): void {
    const at = 4 * this.#itemCount++;
    this.#items[at] = records;
    this.#items[at + 1] = count;
    this.#items[at + 2] = this.#addresses[4 * e];
    this.#items[at + 3] = this.#addresses[4 * e + 1];
    this.#pointCount += count;
  }

  #flush(): void {
    const items = this.#items.byteOffset;
    this.#loops.gatherPoints(items, this.#itemCount, this.#points.byteOffset);
    this.evaluate(this.#source, this.#points, this.#pointCount, this.#withSingle ? this.#single : null, this.#double);
    this.#loops.contract(items, this.#itemCount, this.#double.byteOffset, 8 * this.stride, 0);
    if (this.#withSingle) this.#loops.contract(items, this.#itemCount, this.#single.byteOffset, 8 * this.stride, 1);
    this.#evaluated += this.#pointCount;
    this.#itemCount = 0;
    this.#pointCount = 0;
  }
}
