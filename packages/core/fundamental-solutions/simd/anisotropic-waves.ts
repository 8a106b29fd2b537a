// AssemblyScript. The products that build the table of src/anisotropic-waves/table.ts, and interpolation in it.

function plusTimes(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function plusTimes32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** c = a b, in tiles of 4 × 4. Pitches are in bytes, and `columns` is a multiple of 4. */
export function multiply(
  c: usize,
  cPitch: usize,
  a: usize,
  aPitch: usize,
  b: usize,
  bPitch: usize,
  rows: usize,
  inner: usize,
  columns: usize,
): void {
  for (let column: usize = 0; column < 8 * columns; column += 32) {
    for (let row: usize = 0; row < rows; row += 4) {
      // Past the last row, that row is done again.
      const second = min(row + 1, rows - 1);
      const third = min(row + 2, rows - 1);
      const fourth = min(row + 3, rows - 1);
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let s6 = s0;
      let s7 = s0;
      const a0 = a + row * aPitch;
      const a1 = a + second * aPitch;
      const a2 = a + third * aPitch;
      const a3 = a + fourth * aPitch;
      for (let k: usize = 0, at = b + column; k < 8 * inner; k += 8, at += bPitch) {
        const left = v128.load(at);
        const right = v128.load(at, 16);
        let factor = v128.load64_splat(a0 + k);
        s0 = plusTimes(s0, factor, left);
        s1 = plusTimes(s1, factor, right);
        factor = v128.load64_splat(a1 + k);
        s2 = plusTimes(s2, factor, left);
        s3 = plusTimes(s3, factor, right);
        factor = v128.load64_splat(a2 + k);
        s4 = plusTimes(s4, factor, left);
        s5 = plusTimes(s5, factor, right);
        factor = v128.load64_splat(a3 + k);
        s6 = plusTimes(s6, factor, left);
        s7 = plusTimes(s7, factor, right);
      }
      storeFour(c + row * cPitch + column, s0, s1);
      storeFour(c + second * cPitch + column, s2, s3);
      storeFour(c + third * cPitch + column, s4, s5);
      storeFour(c + fourth * cPitch + column, s6, s7);
    }
  }
}

function storeFour(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

/** ln x to 1e-11, without the library's table. */
function logarithm(x: f64): f64 {
  const bits = reinterpret<i64>(x);
  const exponent = (bits - reinterpret<i64>(<f64>Math.SQRT1_2)) >> 52;
  const mantissa = reinterpret<f64>(bits - (exponent << 52));
  const z = (mantissa - 1) / (mantissa + 1);
  const w = z * z;
  const series = 2 + w * (2.0 / 3 + w * (2.0 / 5 + w * (2.0 / 7 + w * (2.0 / 9 + w * (2.0 / 11)))));
  return <f64>exponent * Math.LN2 + z * series;
}

// Byte offsets in the block of doubles that accelerate.ts fills.
const LINEAR = 0;
const GROWTH = 8;
const LOGARITHMIC = 16;
const FIRST = 24;
const REACH = 32;
/** The rows of the metric, then the first of them again, so that any face's follow one another. */
const ROWS = 40;
/** 36 vectors: the coefficients of the six splines, highest power first, in single precision. */
const PIECES = 192;
/** Scratch: the six weights, then their slopes, with u, v and the radius in the lanes. */
const WEIGHTS = 768;
/** Scratch: for u, v and the radius, three components of the gradient, each twice. */
const CHART = 960;
/** Scratch: n_k C_kJMm as [J][M][m]. */
const TRACTION = 1120;
/** Scratch: ∂U_MI/∂x_m as [I][M][m], complex. */
const GRADIENT = 1792;

function along(row: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(row) * x + load<f64>(row, 8) * y + load<f64>(row, 16) * z;
}

/** Stores the gradient along x, y and z of a coordinate, from that along the axes of a face. */
function storeGradient(out: usize, rows: usize, X: f64, Y: f64, Z: f64): void {
  for (let i: usize = 0; i < 3; i++) {
    const at = rows + 8 * i;
    v128.store(out + 16 * i, f64x2.splat(X * load<f64>(at) + Y * load<f64>(at, 24) + Z * load<f64>(at, 48)));
  }
}

function storeWeights(block: usize, u: f64, v: f64, radius: f64): void {
  const x = f32x4(<f32>u, <f32>v, <f32>radius, 0);
  for (let j: usize = 0, at = block + PIECES; j < 96; j += 16, at += 96) {
    let slope = v128.load(at);
    let value = plusTimes32(v128.load(at, 16), slope, x);
    slope = plusTimes32(value, slope, x);
    value = plusTimes32(v128.load(at, 32), value, x);
    slope = plusTimes32(value, slope, x);
    value = plusTimes32(v128.load(at, 48), value, x);
    slope = plusTimes32(value, slope, x);
    value = plusTimes32(v128.load(at, 64), value, x);
    v128.store(block + j, plusTimes32(value, slope, x), WEIGHTS + 96);
    v128.store(block + j, plusTimes32(v128.load(at, 80), value, x), WEIGHTS);
  }
}

/** One entry: stores the value and the gradient from the low lanes. `record` has its unit, origin and two indices. */
function storeEntry(block: usize, record: usize, single: usize, n: usize, f: v128, u: v128, v: v128, r: v128): void {
  const unit = v128.load64_splat(record, 16);
  const I = load<usize>(record, 24);
  const J = load<usize>(record, 28);
  if (single) {
    const value = plusTimes(v128.load(record), unit, f64x2.promote_low_f32x4(f));
    v128.store64_lane(single + 8 * (2 * J * n + I), value, 0);
    v128.store64_lane(single + 8 * (2 * I * n + J), value, 0);
    v128.store64_lane(single + 8 * (2 * J * n + n + I), value, 1);
    v128.store64_lane(single + 8 * (2 * I * n + n + J), value, 1);
  }
  const alongU = f64x2.promote_low_f32x4(u);
  const alongV = f64x2.promote_low_f32x4(v);
  const alongR = f64x2.promote_low_f32x4(r);
  for (let at = block; at < block + 48; at += 16) {
    const across = plusTimes(f64x2.mul(alongU, v128.load(at, CHART)), alongV, v128.load(at, CHART + 48));
    const slope = f64x2.mul(unit, plusTimes(across, alongR, v128.load(at, CHART + 96)));
    v128.store(at + 48 * (I * n + J), slope, GRADIENT);
    v128.store(at + 48 * (J * n + I), slope, GRADIENT);
  }
}

function high(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 1, 1);
}

/** Two entries of the spline whose first coefficients are at `first`, and their three slopes. */
function sumPair(
  block: usize,
  first: usize,
  stepU: usize,
  stepV: usize,
  lines: usize,
  record: usize,
  both: bool,
  single: usize,
  n: usize,
): void {
  let value = f32x4.splat(0);
  let alongU = value;
  let alongV = value;
  let alongR = value;
  for (let b = block; b < block + 16 * lines; b += 16, first += stepV) {
    let sum = f32x4.splat(0);
    let sumU = sum;
    let sumR = sum;
    for (let a = block, at = first; a < block + 96; a += 16, at += stepU) {
      let c = v128.load(at);
      let f = f32x4.mul(c, v128.load32_splat(block, WEIGHTS + 8));
      let g = f32x4.mul(c, v128.load32_splat(block, WEIGHTS + 104));
      c = v128.load(at, 16);
      f = plusTimes32(f, c, v128.load32_splat(block, WEIGHTS + 24));
      g = plusTimes32(g, c, v128.load32_splat(block, WEIGHTS + 120));
      c = v128.load(at, 32);
      f = plusTimes32(f, c, v128.load32_splat(block, WEIGHTS + 40));
      g = plusTimes32(g, c, v128.load32_splat(block, WEIGHTS + 136));
      c = v128.load(at, 48);
      f = plusTimes32(f, c, v128.load32_splat(block, WEIGHTS + 56));
      g = plusTimes32(g, c, v128.load32_splat(block, WEIGHTS + 152));
      c = v128.load(at, 64);
      f = plusTimes32(f, c, v128.load32_splat(block, WEIGHTS + 72));
      g = plusTimes32(g, c, v128.load32_splat(block, WEIGHTS + 168));
      c = v128.load(at, 80);
      f = plusTimes32(f, c, v128.load32_splat(block, WEIGHTS + 88));
      g = plusTimes32(g, c, v128.load32_splat(block, WEIGHTS + 184));
      const weight = v128.load32_splat(a, WEIGHTS);
      sum = plusTimes32(sum, weight, f);
      sumR = plusTimes32(sumR, weight, g);
      sumU = plusTimes32(sumU, v128.load32_splat(a, WEIGHTS + 96), f);
    }
    const weight = lines > 1 ? v128.load32_splat(b, WEIGHTS + 4) : f32x4.splat(1);
    value = plusTimes32(value, weight, sum);
    alongU = plusTimes32(alongU, weight, sumU);
    alongR = plusTimes32(alongR, weight, sumR);
    alongV = plusTimes32(alongV, v128.load32_splat(b, WEIGHTS + 100), sum);
  }
  storeEntry(block, record, single, n, value, alongU, alongV, alongR);
  if (both) storeEntry(block, record + 32, single, n, high(value), high(alongU), high(alongV), high(alongR));
}

/** Finds the cell of a point, and stores its weights and its chart. Returns its first coefficient's place, or −1. */
function locate(block: usize, x: f64, y: f64, z: f64, spatial: bool, cells: i32, shells: i32, perDirection: i32): i32 {
  const first = along(block + ROWS, x, y, z);
  const second = along(block + ROWS + 24, x, y, z);
  const third = spatial ? along(block + ROWS + 48, x, y, z) : 0;
  const r = sqrt(first * first + second * second + third * third);
  if (!(r <= load<f64>(block, REACH))) return -1;
  const face = abs(third) > max(abs(first), abs(second)) ? 2 : abs(second) > abs(first) ? 1 : 0;
  const rows = block + ROWS + 24 * face;
  const X = along(rows, x, y, z);
  const Y = along(rows + 24, x, y, z);
  const Z = spatial ? along(rows + 48, x, y, z) : 0;
  const half = 0.5 * cells;
  const overX = 1 / X;
  const overW = 1 / copysign(sqrt(X * X + Y * Y), X);
  const growth = load<f64>(block, GROWTH);
  const linear = load<f64>(block, LINEAR);
  let place = (linear / growth) * logarithm(1 + growth * r) - load<f64>(block, FIRST);
  let radial = linear / ((1 + growth * r) * r);
  if (!spatial) {
    place += load<f64>(block, LOGARITHMIC) * logarithm(r);
    radial += load<f64>(block, LOGARITHMIC) / (r * r);
  }
  const u = half * Y * overX;
  const v = half * Z * overW;
  const counts = place > 0 ? 1.0 : 0.0;
  place = max(place, 0);
  storeGradient(block + CHART, rows, -counts * u * overX, counts * half * overX, 0);
  storeGradient(block + CHART + 48, rows, -v * X * overW * overW, -v * Y * overW * overW, spatial ? half * overW : 0);
  storeGradient(block + CHART + 96, rows, counts * radial * X, counts * radial * Y, radial * Z);
  const i = min(<i32>(u + half), cells - 1);
  const j = spatial ? min(<i32>(v + half), cells - 1) : 0;
  const k = min(<i32>place, shells - 1);
  storeWeights(block, u + half - i, v + half - j, place - k);
  const side = cells + 5;
  return (((spatial ? face * side : face) + j) * side + i) * perDirection + k;
}

/** The double layer, from the stored gradient and the static one. `stiffness` is C_kJMm, with each k padded to even. */
function storeDouble(block: usize, point: usize, stiffness: usize, n: usize, statical: usize, double: usize): void {
  const size: usize = 8 * (3 * n * n + (n & 1));
  for (let at: usize = 0; at < size; at += 16) {
    const from = stiffness + at;
    const x = f64x2.mul(v128.load64_splat(point, 24), v128.load(from));
    const partial = plusTimes(x, v128.load64_splat(point, 32), v128.load(from + size));
    v128.store(block + at, plusTimes(partial, v128.load64_splat(point, 40), v128.load(from + 2 * size)), TRACTION);
  }
  for (let row = block; row < block + 24 * n * n; row += 24 * n, double += 8 * n) {
    for (let column = block; column < block + 48 * n * n; statical += 8, double += 8) {
      let sum = v128.load64_zero(statical);
      for (let at = row; at < row + 24 * n; at += 24, column += 48) {
        const x = f64x2.mul(v128.load64_splat(at, TRACTION), v128.load(column, GRADIENT));
        const partial = plusTimes(x, v128.load64_splat(at, TRACTION + 8), v128.load(column, GRADIENT + 16));
        sum = f64x2.add(
          sum,
          plusTimes(partial, v128.load64_splat(at, TRACTION + 16), v128.load(column, GRADIENT + 32)),
        );
      }
      v128.store64_lane(double, sum, 0);
      v128.store64_lane(double + 8 * n, sum, 1);
    }
  }
}

/** The field kernel of `n` components, given its static part. Gives zero beyond the reach, and returns how often. */
export function field(
  source: usize,
  points: usize,
  count: i32,
  single: usize,
  double: usize,
  staticSingle: usize,
  staticDouble: usize,
  block: usize,
  stiffness: usize,
  records: usize,
  coefficients: usize,
  n: usize,
  spatial: bool,
  cells: i32,
  shells: i32,
): i32 {
  const entries = (n * (n + 1)) / 2;
  const stepPair: usize = 16 * (shells + 5);
  const stepU = stepPair * ((entries + 1) / 2);
  const stride: usize = 16 * n * n;
  const staticStride: usize = 8 * (n * n + (n & 1));
  let missed = 0;
  for (let q: usize = 0; q < <usize>count; q++, points += 48, double += stride) {
    const x = load<f64>(points) - load<f64>(source);
    const y = load<f64>(points, 8) - load<f64>(source, 8);
    const z = load<f64>(points, 16) - load<f64>(source, 16);
    const out = single ? single + q * stride : 0;
    const place = locate(block, x, y, z, spatial, cells, shells, <i32>(stepU / 16));
    if (place < 0) {
      missed++;
      for (let at: usize = 0; at < stride; at += 16) {
        v128.store(double + at, f64x2.splat(0));
        if (out) v128.store(out + at, f64x2.splat(0));
      }
      continue;
    }
    for (let c: usize = 0, first = coefficients + 16 * place; c < entries; c += 2, first += stepPair)
      sumPair(block, first, stepU, stepU * (cells + 5), spatial ? 6 : 1, records + 32 * c, c + 1 < entries, out, n);
    storeDouble(block, points, stiffness, n, staticDouble + q * staticStride, double);
    for (let at = out, from = staticSingle + q * staticStride; out && at < out + stride; at += 8 * n) {
      for (const end = at + 8 * n; at < end; at += 8, from += 8) store<f64>(at, load<f64>(at) + load<f64>(from));
    }
  }
  return missed;
}
