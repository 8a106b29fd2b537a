// AssemblyScript. src/hierarchical/store.ts describes the layout of a block, and product.ts the export.
// Floats are multiplied in double precision; integers, whose own rounding is far coarser, in single.

function plusTimes(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function plusTimes32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Pair `k` of the floats at `at`, as doubles. */
function pair<Float>(at: usize, k: usize): v128 {
  return sizeof<Float>() === 8 ? v128.load(at + 16 * k) : f64x2.promote_low_f32x4(v128.load64_zero(at + 8 * k));
}

/** Quartet `k` of the integers at `at`, as singles. */
function quartet<Integer>(at: usize, k: usize): v128 {
  if (sizeof<Integer>() === 2) return f32x4.convert_i32x4_s(v128.load16x4_s(at + 8 * k));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(v128.load8x8_s(at + 4 * k)));
}

/** (Σ a, Σ b) over the lanes. */
function sums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** y += Σ left · scale · (right · x) over a group of four; with no `left`, the four products go to y, `step` apart. */
function applyFloats<Float>(
  scales: usize,
  right: usize,
  columns: usize,
  x: usize,
  left: usize,
  rows: usize,
  y: usize,
  step: usize,
): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = x + 8 * columns; x < end; x += 32, right += 16 * sizeof<Float>()) {
    const low = v128.load(x);
    const high = v128.load(x, 16);
    a = f64x2.add(a, plusTimes(f64x2.mul(low, pair<Float>(right, 0)), high, pair<Float>(right, 1)));
    b = f64x2.add(b, plusTimes(f64x2.mul(low, pair<Float>(right, 2)), high, pair<Float>(right, 3)));
    c = f64x2.add(c, plusTimes(f64x2.mul(low, pair<Float>(right, 4)), high, pair<Float>(right, 5)));
    d = f64x2.add(d, plusTimes(f64x2.mul(low, pair<Float>(right, 6)), high, pair<Float>(right, 7)));
  }
  const first = f64x2.mul(sums(a, b), v128.load(scales));
  const second = f64x2.mul(sums(c, d), v128.load(scales, 16));
  if (!left) {
    store<f64>(y, load<f64>(y) + f64x2.extract_lane(first, 0));
    store<f64>(y + step, load<f64>(y + step) + f64x2.extract_lane(first, 1));
    store<f64>(y + 2 * step, load<f64>(y + 2 * step) + f64x2.extract_lane(second, 0));
    store<f64>(y + 3 * step, load<f64>(y + 3 * step) + f64x2.extract_lane(second, 1));
    return;
  }
  a = v128.shuffle<f64>(first, first, 0, 0);
  b = v128.shuffle<f64>(first, first, 1, 1);
  c = v128.shuffle<f64>(second, second, 0, 0);
  d = v128.shuffle<f64>(second, second, 1, 1);
  for (const end = y + 8 * rows; y < end; y += 32, left += 16 * sizeof<Float>()) {
    const low = plusTimes(plusTimes(v128.load(y), a, pair<Float>(left, 0)), b, pair<Float>(left, 2));
    v128.store(y, plusTimes(plusTimes(low, c, pair<Float>(left, 4)), d, pair<Float>(left, 6)));
    const high = plusTimes(plusTimes(v128.load(y, 16), a, pair<Float>(left, 1)), b, pair<Float>(left, 3));
    v128.store(y, plusTimes(plusTimes(high, c, pair<Float>(left, 5)), d, pair<Float>(left, 7)), 16);
  }
}

function total(sum: v128, scale: usize): f32 {
  const halves = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return <f32>(load<f64>(scale) * (f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)));
}

function applyIntegers<Integer>(
  scales: usize,
  right: usize,
  columns: usize,
  x: usize,
  left: usize,
  rows: usize,
  y: usize,
  step: usize,
): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = x + 4 * columns; x < end; x += 16, right += 16 * sizeof<Integer>()) {
    const values = v128.load(x);
    a = plusTimes32(a, values, quartet<Integer>(right, 0));
    b = plusTimes32(b, values, quartet<Integer>(right, 1));
    c = plusTimes32(c, values, quartet<Integer>(right, 2));
    d = plusTimes32(d, values, quartet<Integer>(right, 3));
  }
  a = f32x4.splat(total(a, scales));
  b = f32x4.splat(total(b, scales + 8));
  c = f32x4.splat(total(c, scales + 16));
  d = f32x4.splat(total(d, scales + 24));
  if (!left) {
    store<f32>(y, load<f32>(y) + f32x4.extract_lane(a, 0));
    store<f32>(y + step, load<f32>(y + step) + f32x4.extract_lane(b, 0));
    store<f32>(y + 2 * step, load<f32>(y + 2 * step) + f32x4.extract_lane(c, 0));
    store<f32>(y + 3 * step, load<f32>(y + 3 * step) + f32x4.extract_lane(d, 0));
  }
  for (const end = y + 4 * rows; y < end; y += 16, left += 16 * sizeof<Integer>()) {
    const first = plusTimes32(f32x4.mul(a, quartet<Integer>(left, 0)), b, quartet<Integer>(left, 1));
    const second = plusTimes32(f32x4.mul(c, quartet<Integer>(left, 2)), d, quartet<Integer>(left, 3));
    v128.store(y, f32x4.add(v128.load(y), f32x4.add(first, second)));
  }
}

/** Gathers the block's entries of x, as doubles and as singles; if complex, so that a real product gives one `part`. */
function gather(
  indices: usize,
  count: usize,
  x: usize,
  to: usize,
  singles: usize,
  columns: usize,
  complex: bool,
  part: i32,
): void {
  for (let k: usize = 0; k < count; k++) {
    const index = load<usize>(indices + 4 * k);
    if (!complex) store<f64>(to + 8 * k, load<f64>(x + 8 * index));
    else {
      const z = v128.load(x + 16 * index);
      v128.store(to + 16 * k, part ? v128.shuffle<f64>(z, z, 1, 0) : f64x2.mul(z, f64x2(1, -1)));
    }
  }
  for (let k: usize = complex ? 2 * count : count; k < columns; k++) store<f64>(to + 8 * k, 0);
  for (let k: usize = 0; k < columns; k += 2)
    v128.store64_lane(singles + 4 * k, f32x4.demote_f64x2_zero(v128.load(to + 8 * k)), 0);
}

export function apply(
  block: usize,
  rowCount: usize,
  complex: bool,
  part: i32,
  x: usize,
  work: usize,
  y: usize,
  singles: usize,
): void {
  const parts: usize = complex ? 2 : 1;
  const count = load<usize>(block, 8);
  const dense = load<i32>(block, 16) !== 0;
  const columns = (parts * count + 3) & ~3;
  const rows = dense ? 0 : (parts * rowCount + 3) & ~3;
  const narrow = work + 8 * columns;
  gather(block + 48, count, x, work, narrow, columns, complex, part);
  let group = block + 48 + ((4 * count + 15) & ~15);
  for (let g = load<i32>(block, 12); g > 0; g--) {
    const width = load<usize>(group, 32);
    const right = group + 48;
    const left = dense ? 0 : right + 4 * width * columns;
    if (width === 1) applyIntegers<i8>(group, right, columns, narrow, left, rows, singles, 4 * parts);
    else if (width === 2) applyIntegers<i16>(group, right, columns, narrow, left, rows, singles, 4 * parts);
    else if (width === 4) applyFloats<f32>(group, right, columns, work, left, rows, y, 8 * parts);
    else applyFloats<f64>(group, right, columns, work, left, rows, y, 8 * parts);
    if (dense) y += 32 * parts;
    if (dense) singles += 16 * parts;
    group = right + 4 * width * (columns + rows);
  }
}
