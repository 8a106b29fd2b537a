// AssemblyScript. Two field points at a time, one in each lane. src/helmholtz.ts and src/waves/elastodynamic.ts give
// the formulas, and src/waves/simd.ts the table of constants. Short passes over a scratch area keep the long chains of
// the polynomials from stalling the processor, and the values in its registers.

/** Points in one pass. Each pair has 80 bytes of scratch: r, and two complex numbers. */
const PASS = 128;
/** Where a kernel's own constants start in the table. */
const OWN = 38;

function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

function entry(table: usize, k: usize): v128 {
  return v128.load64_splat(table + 8 * k);
}

/** Coordinate `k` of the two points at `points`. */
function lanes(points: usize, k: usize): v128 {
  return v128.load64_lane(points + 8 * k, v128.load64_zero(points + 8 * k), 1, 48);
}

function offset(source: usize, points: usize, k: usize): v128 {
  return sub(lanes(points, k), entry(source, k));
}

/** The four terms of a polynomial whose coefficients start at `table`. */
function cubic(table: usize, x: v128, square: v128): v128 {
  return add(add(entry(table, 0), mul(entry(table, 1), x)), mul(square, add(entry(table, 2), mul(entry(table, 3), x))));
}

function distances(source: usize, points: usize, scratch: usize, end: usize): void {
  for (; scratch < end; scratch += 80, points += 96) {
    const x = offset(source, points, 0);
    const y = offset(source, points, 1);
    const z = offset(source, points, 2);
    v128.store(scratch, f64x2.sqrt(add(add(mul(x, x), mul(y, y)), mul(z, z))));
  }
}

/** Stores exp(−κr) at byte `to` of each pair's scratch. */
function phases(table: usize, kappa: usize, scratch: usize, end: usize, to: usize): void {
  const wavenumber = f64x2.neg(entry(kappa, 1));
  const rounder = entry(table, 0);
  for (let at = scratch; at < end; at += 80) {
    const angle = mul(wavenumber, v128.load(at));
    const shifted = add(mul(angle, entry(table, 1)), rounder);
    const turns = sub(shifted, rounder);
    const rest = sub(sub(angle, mul(turns, entry(table, 2))), mul(turns, entry(table, 3)));
    const x = mul(rest, rest);
    const square = mul(x, x);
    const fourth = mul(square, square);
    // Twice the sine of half the angle, and the cosine of half the angle.
    const chord = mul(rest, add(cubic(table + 64, x, square), mul(fourth, cubic(table + 96, x, square))));
    const cosine = add(cubic(table + 128, x, square), mul(fourth, cubic(table + 160, x, square)));
    const sign = i64x2.shl(shifted, 63);
    v128.store(at + to, v128.xor(sub(entry(table, 24), mul(mul(chord, chord), entry(table, 26))), sign));
    v128.store(at + to, v128.xor(mul(chord, cosine), sign), 16);
  }
  if (load<f64>(kappa) === 0) return;
  const decay = f64x2.neg(entry(kappa, 0));
  const limit = entry(table, 7);
  for (let at = scratch; at < end; at += 80) {
    const exponent = f64x2.pmin(f64x2.pmax(mul(decay, v128.load(at)), f64x2.neg(limit)), limit);
    const shifted = add(mul(exponent, entry(table, 4)), rounder);
    const twos = sub(shifted, rounder);
    const x = sub(sub(exponent, mul(twos, entry(table, 5))), mul(twos, entry(table, 6)));
    const square = mul(x, x);
    const fourth = mul(square, square);
    let sum = add(entry(table, 36), mul(entry(table, 37), x));
    sum = add(cubic(table + 256, x, square), mul(fourth, sum));
    sum = add(cubic(table + 224, x, square), mul(fourth, sum));
    sum = add(cubic(table + 192, x, square), mul(fourth, sum));
    const amplitude = i64x2.add(sum, i64x2.shl(shifted, 52));
    v128.store(at + to, mul(v128.load(at + to), amplitude));
    v128.store(at + to, mul(v128.load(at + to, 16), amplitude), 16);
  }
}

/** Stores two neighbouring entries for both points, whose values are `stride` bytes apart. */
function storePair(values: usize, stride: usize, a: v128, b: v128): void {
  v128.store(values, v128.shuffle<f64>(a, b, 0, 2));
  v128.store(values + stride, v128.shuffle<f64>(a, b, 1, 3));
}

export function scalarWave(
  source: usize,
  points: usize,
  count: i32,
  single: usize,
  double: usize,
  table: usize,
  scratch: usize,
): void {
  const own = table + 8 * OWN;
  for (; count > 0; count -= PASS) {
    const end = scratch + 80 * ((min(count, PASS) + 1) >> 1);
    distances(source, points, scratch, end);
    phases(table, own, scratch, end, 16);
    for (let at = scratch; at < end; at += 80, points += 96, double += 32) {
      const inverse = f64x2.div(entry(table, 24), v128.load(at));
      const re = mul(v128.load(at, 16), inverse);
      const im = mul(v128.load(at, 32), inverse);
      if (single) {
        storePair(single, 16, mul(re, entry(own, 2)), mul(im, entry(own, 2)));
        single += 32;
      }
      let height = mul(offset(source, points, 0), lanes(points, 3));
      height = add(height, mul(offset(source, points, 1), lanes(points, 4)));
      height = add(height, mul(offset(source, points, 2), lanes(points, 5)));
      const slope = mul(mul(height, entry(own, 3)), inverse);
      const a = mul(slope, add(inverse, entry(own, 0)));
      const b = mul(slope, entry(own, 1));
      storePair(double, 16, sub(mul(a, re), mul(b, im)), add(mul(a, im), mul(b, re)));
    }
  }
}

function timesRe(table: usize, re: v128, im: v128): v128 {
  return sub(mul(entry(table, 0), re), mul(entry(table, 1), im));
}

function timesIm(table: usize, re: v128, im: v128): v128 {
  return add(mul(entry(table, 0), im), mul(entry(table, 1), re));
}

/** Stores the column of a 3×3 complex block for one density component: three real parts, then three imaginary ones. */
function storeColumn(values: usize, xRe: v128, yRe: v128, zRe: v128, xIm: v128, yIm: v128, zIm: v128): void {
  v128.store(values, v128.shuffle<f64>(xRe, yRe, 0, 2));
  v128.store(values, v128.shuffle<f64>(zRe, xIm, 0, 2), 16);
  v128.store(values, v128.shuffle<f64>(yIm, zIm, 0, 2), 32);
  v128.store(values, v128.shuffle<f64>(xRe, yRe, 1, 3), 144);
  v128.store(values, v128.shuffle<f64>(zRe, xIm, 1, 3), 160);
  v128.store(values, v128.shuffle<f64>(yIm, zIm, 1, 3), 176);
}

export function elasticWave(
  source: usize,
  points: usize,
  count: i32,
  single: usize,
  double: usize,
  table: usize,
  scratch: usize,
): void {
  const own = table + 8 * OWN;
  for (; count > 0; count -= PASS) {
    const end = scratch + 80 * ((min(count, PASS) + 1) >> 1);
    distances(source, points, scratch, end);
    phases(table, own, scratch, end, 16);
    phases(table, own + 16, scratch, end, 48);
    for (let at = scratch; at < end; at += 80, points += 96, double += 288) {
      const r = v128.load(at);
      const inverse = f64x2.div(entry(table, 24), r);
      const over = mul(inverse, inverse);
      const size = mul(inverse, entry(own, 10));
      const s0Re = mul(v128.load(at, 16), size);
      const s0Im = mul(v128.load(at, 32), size);
      const p0Re = mul(v128.load(at, 48), size);
      const p0Im = mul(v128.load(at, 64), size);
      const s1Re = mul(inverse, add(mul(inverse, s0Re), timesRe(own, s0Re, s0Im)));
      const s1Im = mul(inverse, add(mul(inverse, s0Im), timesIm(own, s0Re, s0Im)));
      const p1Re = mul(inverse, add(mul(inverse, p0Re), timesRe(own + 16, p0Re, p0Im)));
      const p1Im = mul(inverse, add(mul(inverse, p0Im), timesIm(own + 16, p0Re, p0Im)));
      let h1Re = timesRe(own + 48, sub(s1Re, p1Re), sub(s1Im, p1Im));
      let h1Im = timesIm(own + 48, sub(s1Re, p1Re), sub(s1Im, p1Im));
      const t = mul(r, entry(own, 11));
      const near = f64x2.lt(t, entry(own, 12));
      if (v128.any_true(near)) {
        let re = entry(own, 36);
        let im = entry(own, 37);
        for (let term = own + 272; term >= own + 112; term -= 16) {
          re = add(mul(re, t), entry(term, 0));
          im = add(mul(im, t), entry(term, 1));
        }
        h1Re = v128.bitselect(mul(re, size), h1Re, near);
        h1Im = v128.bitselect(mul(im, size), h1Im, near);
      }
      const diagonalRe = add(s0Re, h1Re);
      const diagonalIm = add(s0Im, h1Im);
      const h2Re = mul(over, sub(add(diagonalRe, add(h1Re, h1Re)), timesRe(own + 32, p0Re, p0Im)));
      const h2Im = mul(over, sub(add(diagonalIm, add(h1Im, h1Im)), timesIm(own + 32, p0Re, p0Im)));
      const restRe = sub(h2Re, timesRe(own + 32, p1Re, p1Im));
      const restIm = sub(h2Im, timesIm(own + 32, p1Re, p1Im));
      const aRe = add(s1Re, add(h2Re, h2Re));
      const aIm = add(s1Im, add(h2Im, h2Im));
      const bRe = add(p1Re, add(restRe, restRe));
      const bIm = add(p1Im, add(restIm, restIm));
      const x = offset(source, points, 0);
      const y = offset(source, points, 1);
      const z = offset(source, points, 2);
      const nx = lanes(points, 3);
      const ny = lanes(points, 4);
      const nz = lanes(points, 5);
      const height = add(add(mul(x, nx), mul(y, ny)), mul(z, nz));
      const slope = mul(add(height, height), over);
      const cRe = mul(slope, add(add(aRe, restRe), add(h2Re, h2Re)));
      const cIm = mul(slope, add(add(aIm, restIm), add(h2Im, h2Im)));
      const traceRe = mul(aRe, height);
      const traceIm = mul(aIm, height);
      // Column j is e r − f n, less the trace term on the diagonal.
      let eRe = sub(mul(cRe, x), mul(bRe, nx));
      let fRe = mul(aRe, x);
      let eIm = sub(mul(cIm, x), mul(bIm, nx));
      let fIm = mul(aIm, x);
      storeColumn(
        double,
        sub(sub(mul(eRe, x), mul(fRe, nx)), traceRe),
        sub(mul(eRe, y), mul(fRe, ny)),
        sub(mul(eRe, z), mul(fRe, nz)),
        sub(sub(mul(eIm, x), mul(fIm, nx)), traceIm),
        sub(mul(eIm, y), mul(fIm, ny)),
        sub(mul(eIm, z), mul(fIm, nz)),
      );
      eRe = sub(mul(cRe, y), mul(bRe, ny));
      fRe = mul(aRe, y);
      eIm = sub(mul(cIm, y), mul(bIm, ny));
      fIm = mul(aIm, y);
      storeColumn(
        double + 48,
        sub(mul(eRe, x), mul(fRe, nx)),
        sub(sub(mul(eRe, y), mul(fRe, ny)), traceRe),
        sub(mul(eRe, z), mul(fRe, nz)),
        sub(mul(eIm, x), mul(fIm, nx)),
        sub(sub(mul(eIm, y), mul(fIm, ny)), traceIm),
        sub(mul(eIm, z), mul(fIm, nz)),
      );
      eRe = sub(mul(cRe, z), mul(bRe, nz));
      fRe = mul(aRe, z);
      eIm = sub(mul(cIm, z), mul(bIm, nz));
      fIm = mul(aIm, z);
      storeColumn(
        double + 96,
        sub(mul(eRe, x), mul(fRe, nx)),
        sub(mul(eRe, y), mul(fRe, ny)),
        sub(sub(mul(eRe, z), mul(fRe, nz)), traceRe),
        sub(mul(eIm, x), mul(fIm, nx)),
        sub(mul(eIm, y), mul(fIm, ny)),
        sub(sub(mul(eIm, z), mul(fIm, nz)), traceIm),
      );
      if (!single) continue;
      const uRe = timesRe(own + 64, diagonalRe, diagonalIm);
      const uIm = timesIm(own + 64, diagonalRe, diagonalIm);
      const dyadRe = f64x2.neg(timesRe(own + 64, h2Re, h2Im));
      const dyadIm = f64x2.neg(timesIm(own + 64, h2Re, h2Im));
      const xx = mul(x, x);
      const yy = mul(y, y);
      const zz = mul(z, z);
      const xyRe = mul(dyadRe, mul(x, y));
      const xyIm = mul(dyadIm, mul(x, y));
      const xzRe = mul(dyadRe, mul(x, z));
      const xzIm = mul(dyadIm, mul(x, z));
      const yzRe = mul(dyadRe, mul(y, z));
      const yzIm = mul(dyadIm, mul(y, z));
      storeColumn(single, add(uRe, mul(dyadRe, xx)), xyRe, xzRe, add(uIm, mul(dyadIm, xx)), xyIm, xzIm);
      storeColumn(single + 48, xyRe, add(uRe, mul(dyadRe, yy)), yzRe, xyIm, add(uIm, mul(dyadIm, yy)), yzIm);
      storeColumn(single + 96, xzRe, yzRe, add(uRe, mul(dyadRe, zz)), xzIm, yzIm, add(uIm, mul(dyadIm, zz)));
      single += 288;
    }
  }
}
