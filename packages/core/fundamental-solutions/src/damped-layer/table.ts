import { chebyshevNodes } from '../chebyshev-nodes.ts';
import { toChebyshev } from '../free-surfaces/chebyshev.ts';
import { type LayerSpectrum, PARTS } from './spectrum.ts';

// The reflections are Chebyshev series in r, z and the source's z, on cubes that are halved towards the source's images
// and computed when first needed. The cubes on the axis take r² for r.

const NODES = 10;
/** A cube's distance from an image, in its widths; and its greatest width, in radians of the shortest wave. */
const [CLEARANCE, RADIANS] = [1.5, 4];
const SHEET = PARTS * NODES * NODES;

/** Where a … e and their derivatives by t = r² and by z stand in a jet. */
export const [VALUE, BY_T, BY_Z, BY_TT, BY_TZ, JET] = [0, 1, 2, 3, 4, 5].map((k) => k * PARTS);

/** The series in r and z for one depth of the source, and that of its derivative by that depth. */
interface Sheet {
  radius: number;
  width: number;
  depth: number;
  height: number;
  values: Float64Array;
  slopes: Float64Array;
}

/** T₀(x), T₁(x), …, and then their first and second derivatives. */
function polynomials(x: number, out: Float64Array): Float64Array {
  out[0] = out[NODES + 1] = 1;
  out[1] = x;
  for (let k = 2; k < NODES; k++) {
    out[k] = 2 * x * out[k - 1] - out[k - 2];
    out[NODES + k] = 2 * out[k - 1] + 2 * x * out[NODES + k - 1] - out[NODES + k - 2];
    out[2 * NODES + k] = 4 * out[NODES + k - 1] + 2 * x * out[2 * NODES + k - 1] - out[2 * NODES + k - 2];
  }
  return out;
}

/** Turns values into coefficients, along the axis with this stride. */
function fitAlong(values: Float64Array, stride: number): Float64Array {
  const fit = toChebyshev(NODES);
  const out = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const degree = Math.floor(at / stride) % NODES;
    for (let j = 0; j < NODES; j++) out[at] += fit[degree][j] * values[at + (j - degree) * stride];
  }
  return out;
}

const [radial, vertical] = [new Float64Array(3 * NODES), new Float64Array(3 * NODES)];

/** For each part and degree in r: the sum over z, and its derivative. */
const columns = new Float64Array(2 * PARTS * NODES);

function sumOverDepth(series: Float64Array): void {
  for (let part = 0; part < PARTS; part += 2) {
    for (let i = 0, row = part * NODES; i < NODES; i++, row++) {
      let re = 0;
      let im = 0;
      let slopeRe = 0;
      let slopeIm = 0;
      // Terms of a higher total degree are below the error.
      for (let j = i === 0 ? NODES - 1 : NODES - i; j >= 0; j--) {
        const a = series[row * NODES + j];
        const b = series[(row + NODES) * NODES + j];
        re += a * vertical[j];
        im += b * vertical[j];
        slopeRe += a * vertical[NODES + j];
        slopeIm += b * vertical[NODES + j];
      }
      columns[2 * row] = re;
      columns[2 * row + 1] = slopeRe;
      columns[2 * (row + NODES)] = im;
      columns[2 * (row + NODES) + 1] = slopeIm;
    }
  }
}

function sum(series: Float64Array, byT: number, byTT: number, byZ: number, jet: Float64Array): void {
  sumOverDepth(series);
  for (let part = 0, at = 0; part < PARTS; part++) {
    let value = 0;
    let first = 0;
    let second = 0;
    let across = 0;
    let mixed = 0;
    for (let i = 0; i < NODES; i++, at += 2) {
      value += columns[at] * radial[i];
      first += columns[at] * radial[NODES + i];
      second += columns[at] * radial[2 * NODES + i];
      across += columns[at + 1] * radial[i];
      mixed += columns[at + 1] * radial[NODES + i];
    }
    jet[VALUE + part] = value;
    jet[BY_T + part] = byT * first;
    jet[BY_Z + part] = byZ * across;
    jet[BY_TT + part] = byT * byT * second + byTT * first;
    jet[BY_TZ + part] = byT * byZ * mixed;
  }
}

/** The reflections of a layer, for one source depth at a time. */
export class ReflectionTable {
  readonly #spectrum: LayerSpectrum;
  readonly #thickness: number;
  readonly #widest: number;
  readonly #cubes = new Map<string, Float64Array>();
  #sheets: Sheet[] = [];
  #source = Number.NaN;
  #onFace = false;

  constructor(spectrum: LayerSpectrum, thickness: number) {
    this.#spectrum = spectrum;
    this.#thickness = thickness;
    const across = (spectrum.reach * thickness) / RADIANS;
    this.#widest = thickness / (across > 1 ? Math.ceil(across) : 2 ** Math.ceil(Math.log2(across)));
  }

  /** Fills `jet`, and `sourceJet` with its derivative by the source's depth. False if the point is the source's image. */
  evaluate(source: number, r: number, z: number, jet: Float64Array, sourceJet: Float64Array | null): boolean {
    // Sensors and loads are mostly on a face, where one depth is much quicker to tabulate than a range.
    const onFace = !sourceJet && (source === 0 || source === this.#thickness);
    if (source !== this.#source || onFace !== this.#onFace)
      [this.#source, this.#onFace, this.#sheets] = [source, onFace, []];
    const sheet = this.#sheetAt(r, z);
    if (!sheet) return false;
    const { radius, width, depth, height } = sheet;
    polynomials(2 * (radius === 0 ? (r / width) ** 2 : (r - radius) / width) - 1, radial);
    polynomials((2 * (z - depth)) / height - 1, vertical);
    const byT = radius === 0 ? 2 / (width * width) : 1 / (width * r);
    const byTT = radius === 0 ? 0 : -byT / (2 * r * r);
    sum(sheet.values, byT, byTT, 2 / height, jet);
    if (sourceJet) sum(sheet.slopes, byT, byTT, 2 / height, sourceJet);
    return true;
  }

  #sheetAt(r: number, z: number): Sheet | undefined {
    for (const sheet of this.#sheets) {
      if (r >= sheet.radius && r <= sheet.radius + sheet.width && z >= sheet.depth && z <= sheet.depth + sheet.height)
        return sheet;
    }
    const h = this.#thickness;
    for (let width = this.#widest; width > 1e-12 * h; width /= 2) {
      const height = Math.min(width, h);
      const lowest = (at: number): number =>
        height * Math.max(0, Math.min(Math.floor(at / height), Math.round(h / height) - 1));
      const [radius, depth] = [width * Math.floor(r / width), lowest(z)];
      const [from, span] = this.#onFace ? [this.#source, 0] : [lowest(this.#source), height];
      const gap = Math.max(0, Math.min(depth + from, 2 * h - depth - height - from - span));
      if (!(Math.hypot(radius, gap) >= CLEARANCE * width)) continue;
      const sheet = {
        radius,
        width,
        depth,
        height,
        ...this.#slice(this.#cube({ radius, width, depth, height }, from, span, gap), from, span),
      };
      this.#sheets.unshift(sheet);
      return sheet;
    }
    return undefined;
  }

  #cube(
    { radius, width, depth, height }: Omit<Sheet, 'values' | 'slopes'>,
    from: number,
    span: number,
    gap: number,
  ): Float64Array {
    const key = `${radius} ${width} ${depth} ${from} ${span}`;
    const known = this.#cubes.get(key);
    if (known) return known;
    const parts = chebyshevNodes(NODES).map((x) => (1 + x) / 2);
    const grid = {
      radii: parts.map((part) => radius + width * (radius === 0 ? Math.sqrt(part) : part)),
      depths: parts.map((part) => depth + height * part),
      sourceDepths: span > 0 ? parts.map((part) => from + span * part) : [from],
    };
    const values = this.#spectrum.reflections(grid, gap, Math.hypot(radius, gap));
    const cube = [1, NODES, ...(span > 0 ? [SHEET] : [])].reduce(fitAlong, values);
    this.#cubes.set(key, cube);
    return cube;
  }

  #slice(cube: Float64Array, from: number, span: number): Pick<Sheet, 'values' | 'slopes'> {
    if (span === 0) return { values: cube, slopes: cube };
    const T = polynomials((2 * (this.#source - from)) / span - 1, vertical);
    const [values, slopes] = [new Float64Array(SHEET), new Float64Array(SHEET)];
    for (let l = 0; l < NODES; l++) {
      for (let at = 0; at < SHEET; at++) {
        values[at] += T[l] * cube[l * SHEET + at];
        slopes[at] += (2 / span) * T[NODES + l] * cube[l * SHEET + at];
      }
    }
    return { values, slopes };
  }
}
