// AssemblyScript. src/hierarchical/workspace.ts describes the exports. Lengths are multiples of 32 bytes.

/** Vectors combined in one sweep: few enough streams for the prefetcher. */
const DEPTH = 16;
/** Bytes of each vector that stay in the cache while they are used with all the others. */
const STRETCH: usize = 2048;

function plusTimes(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** y += factor · sum, the two halves of `sum` first swapped by `order` if it multiplies imaginary parts. */
function addTo(y: usize, sum: v128, factor: v128, order: v128): void {
  v128.store(y, plusTimes(v128.load(y), factor, v128.swizzle(sum, order)));
}

function combineThree(
  y: usize,
  yPitch: usize,
  c: usize,
  cRow: usize,
  cColumn: usize,
  x: usize,
  xPitch: usize,
  depth: i32,
  bytes: usize,
  factor: v128,
  order: v128,
): void {
  const end = c + cColumn * depth;
  for (let at: usize = 0; at < bytes; at += 32) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let from = x + at;
    let weights = c;
    do {
      const low = v128.load(from);
      const high = v128.load(from, 16);
      let weight = v128.load64_splat(weights);
      a0 = plusTimes(a0, weight, low);
      a1 = plusTimes(a1, weight, high);
      weight = v128.load64_splat(weights + cRow);
      b0 = plusTimes(b0, weight, low);
      b1 = plusTimes(b1, weight, high);
      weight = v128.load64_splat(weights + 2 * cRow);
      c0 = plusTimes(c0, weight, low);
      c1 = plusTimes(c1, weight, high);
      from += xPitch;
      weights += cColumn;
    } while (weights !== end);
    const to = y + at;
    addTo(to, a0, factor, order);
    addTo(to + 16, a1, factor, order);
    addTo(to + yPitch, b0, factor, order);
    addTo(to + yPitch + 16, b1, factor, order);
    addTo(to + 2 * yPitch, c0, factor, order);
    addTo(to + 2 * yPitch + 16, c1, factor, order);
  }
}

function combineOne(
  y: usize,
  c: usize,
  cColumn: usize,
  x: usize,
  xPitch: usize,
  depth: i32,
  bytes: usize,
  factor: v128,
  order: v128,
): void {
  const end = c + cColumn * depth;
  for (let at: usize = 0; at < bytes; at += 32) {
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let from = x + at;
    let weights = c;
    do {
      const weight = v128.load64_splat(weights);
      a0 = plusTimes(a0, weight, v128.load(from));
      a1 = plusTimes(a1, weight, v128.load(from, 16));
      from += xPitch;
      weights += cColumn;
    } while (weights !== end);
    addTo(y + at, a0, factor, order);
    addTo(y + at + 16, a1, factor, order);
  }
}

export function combine(
  y: usize,
  yPitch: usize,
  count: i32,
  c: usize,
  cRow: usize,
  cColumn: usize,
  x: usize,
  xPitch: usize,
  depth: i32,
  bytes: usize,
  re: f64,
  im: f64,
): void {
  for (let at: usize = 0; at < bytes; at += STRETCH) {
    const length = min<usize>(STRETCH, bytes - at);
    for (let first = 0; first < depth; first += DEPTH) {
      const some = min(DEPTH, depth - first);
      const from = x + xPitch * first + at;
      for (let part: usize = 0; part < <usize>(im === 0 ? 1 : 2); part++) {
        const factor = part ? f64x2(-im, im) : f64x2.splat(re);
        const order = part
          ? i64x2(0x0f0e0d0c0b0a0908, 0x0706050403020100)
          : i64x2(0x0706050403020100, 0x0f0e0d0c0b0a0908);
        const weights = c + cColumn * first + 8 * part;
        let i = 0;
        for (; i + 3 <= count; i += 3)
          combineThree(
            y + yPitch * i + at,
            yPitch,
            weights + cRow * i,
            cRow,
            cColumn,
            from,
            xPitch,
            some,
            length,
            factor,
            order,
          );
        for (; i < count; i++)
          combineOne(y + yPitch * i + at, weights + cRow * i, cColumn, from, xPitch, some, length, factor, order);
      }
    }
  }
}

export function scale(y: usize, bytes: usize, re: f64, im: f64): void {
  for (const end = y + bytes; y < end; y += 16) {
    const z = v128.load(y);
    v128.store(y, plusTimes(f64x2.mul(z, f64x2.splat(re)), v128.shuffle<f64>(z, z, 1, 0), f64x2(-im, im)));
  }
}

function addLanes(to: usize, sum: v128, sign: f64): void {
  store<f64>(to, load<f64>(to) + f64x2.extract_lane(sum, 0) + sign * f64x2.extract_lane(sum, 1));
}

/** The size of `Part` tells at compile time whether to swap the halves: 1 for the real part, 2 for the imaginary. */
function loadFor<Part>(at: usize): v128 {
  const z = v128.load(at);
  return sizeof<Part>() === 1 ? z : v128.shuffle<f64>(z, z, 1, 0);
}

/** Adds one part of the products of three vectors with two. */
function innerTile<Part>(
  out: usize,
  outPitch: usize,
  step: usize,
  a: usize,
  aPitch: usize,
  rows: i32,
  b: usize,
  bPitch: usize,
  columns: i32,
  bytes: usize,
  sign: f64,
): void {
  const a1 = rows > 1 ? a + aPitch : a;
  const a2 = rows > 2 ? a1 + aPitch : a;
  const b1 = columns > 1 ? b + bPitch : b;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let s20 = s00;
  let s21 = s00;
  let at: usize = 0;
  do {
    const first = loadFor<Part>(b + at);
    const second = loadFor<Part>(b1 + at);
    let value = v128.load(a + at);
    s00 = plusTimes(s00, value, first);
    s01 = plusTimes(s01, value, second);
    value = v128.load(a1 + at);
    s10 = plusTimes(s10, value, first);
    s11 = plusTimes(s11, value, second);
    value = v128.load(a2 + at);
    s20 = plusTimes(s20, value, first);
    s21 = plusTimes(s21, value, second);
    at += 16;
  } while (at < bytes);
  addLanes(out, s00, sign);
  if (rows > 1) addLanes(out + outPitch, s10, sign);
  if (rows > 2) addLanes(out + 2 * outPitch, s20, sign);
  if (columns < 2) return;
  addLanes(out + step, s01, sign);
  if (rows > 1) addLanes(out + step + outPitch, s11, sign);
  if (rows > 2) addLanes(out + step + 2 * outPitch, s21, sign);
}

export function inner(
  out: usize,
  outPitch: usize,
  a: usize,
  aPitch: usize,
  rows: i32,
  b: usize,
  bPitch: usize,
  columns: i32,
  bytes: usize,
  complex: bool,
  conjugate: bool,
): void {
  const step: usize = complex ? 16 : 8;
  const hermitian = a === b && conjugate;

  for (let at: usize = 0; at < bytes; at += STRETCH) {
    const some = min<usize>(STRETCH, bytes - at);
    for (let i = 0; i < rows; i += 3) {
      for (let j = hermitian ? i : 0; j < columns; j += 2) {
        const to = out + outPitch * i + step * j;
        const left = a + aPitch * i + at;
        const right = b + bPitch * j + at;
        innerTile<u8>(
          to,
          outPitch,
          step,
          left,
          aPitch,
          rows - i,
          right,
          bPitch,
          columns - j,
          some,
          complex && !conjugate ? -1 : 1,
        );
        if (complex)
          innerTile<u16>(
            to + 8,
            outPitch,
            step,
            left,
            aPitch,
            rows - i,
            right,
            bPitch,
            columns - j,
            some,
            conjugate ? -1 : 1,
          );
      }
    }
  }
  for (let i = 0; hermitian && i < rows; i++) {
    for (let j = 0; j < i; j++) {
      const from = out + outPitch * j + step * i;
      store<f64>(out + outPitch * i + step * j, load<f64>(from));
      if (complex) store<f64>(out + outPitch * i + step * j, -load<f64>(from, 8), 8);
    }
  }
}

export function squaredNorm(x: usize, bytes: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (const end = x + bytes; x < end; x += 32) {
    low = plusTimes(low, v128.load(x), v128.load(x));
    high = plusTimes(high, v128.load(x, 16), v128.load(x, 16));
  }
  low = f64x2.add(low, high);
  return f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
}

export function largest(x: usize, bytes: usize): i32 {
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0; at < bytes; at += 32) {
    low = f64x2.pmax(low, f64x2.abs(v128.load(x + at)));
    high = f64x2.pmax(high, f64x2.abs(v128.load(x + at, 16)));
  }
  low = f64x2.pmax(low, high);
  low = f64x2.pmax(low, v128.shuffle<f64>(low, low, 1, 0));
  for (let at: usize = 0; at < bytes; at += 16) {
    const hits = i64x2.bitmask(f64x2.eq(low, f64x2.abs(v128.load(x + at))));
    if (hits) return <i32>(at >> 3) + (hits & 1 ? 0 : 1);
  }
  return 0;
}

export function pack(to: usize, x: usize, bytes: usize, factor: f64, width: usize): void {
  const multiple = f64x2.splat(factor);
  for (const end = x + bytes; x < end; x += 32, to += 16 * width) {
    const low = f64x2.mul(multiple, v128.load(x));
    const high = f64x2.mul(multiple, v128.load(x, 16));
    if (width === 8) {
      v128.store(to, low);
      v128.store(to, high, 16);
      continue;
    }
    const singles = v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    if (width === 4) {
      v128.store(to, singles);
      continue;
    }
    const whole = i32x4.trunc_sat_f32x4_s(f32x4.nearest(singles));
    const shorts = i16x8.narrow_i32x4_s(whole, whole);
    if (width === 2) v128.store64_lane(to, shorts, 0);
    else v128.store32_lane(to, i8x16.narrow_i16x8_s(shorts, shorts), 0);
  }
}

export function clear(x: usize, bytes: usize): void {
  memory.fill(x, 0, bytes);
}

export function copy(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}

export function unpack(x: usize, from: usize, bytes: usize, factor: f64, width: usize): void {
  const multiple = f64x2.splat(factor);
  for (const end = x + bytes; x < end; x += 32, from += 16 * width) {
    let low = v128.load(from);
    let high = v128.load(from, 16);
    if (width === 4) {
      high = f64x2.promote_low_f32x4(v128.shuffle<f64>(low, low, 1, 1));
      low = f64x2.promote_low_f32x4(low);
    } else if (width < 4) {
      const whole = i32x4.extend_low_i16x8_s(width === 2 ? low : i16x8.extend_low_i8x16_s(low));
      low = f64x2.convert_low_i32x4_s(whole);
      high = f64x2.convert_low_i32x4_s(v128.shuffle<f64>(whole, whole, 1, 1));
    }
    v128.store(x, f64x2.mul(multiple, low));
    v128.store(x, f64x2.mul(multiple, high), 16);
  }
}
