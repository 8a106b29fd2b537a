// AssemblyScript. src/row-loops.ts describes each function and holds its plain twin.

export function takeSlots(slots: usize, stride: usize, list: usize, count: i32, sum: usize): void {
  for (const end = list + 4 * count; list < end; list += 4) {
    const slot = slots + stride * load<usize>(list);
    for (let at: usize = 0; at < stride; at += 16) {
      v128.store(sum + at, f64x2.add(v128.load(sum + at), v128.load(slot + at)));
      v128.store(slot + at, f64x2.splat(0));
    }
  }
}

export function scatter(entries: usize, count: i32, offset: usize, factor: f64, out: usize, turned: bool): void {
  const end = entries + 16 * count;
  for (; !turned && entries < end; entries += 16) {
    const to = out + load<usize>(entries, 4);
    store<f64>(to, load<f64>(to) + factor * load<f64>(entries, 8) * load<f64>(load<usize>(entries) + offset));
  }
  for (; entries < end; entries += 16) {
    const target = load<usize>(entries, 4);
    const to = out + (target ^ 8);
    const value = factor * load<f64>(entries, 8) * load<f64>(load<usize>(entries) + offset);
    store<f64>(to, load<f64>(to) + (target & 8 ? -value : value));
  }
}

export function clear(x: usize, bytes: usize): void {
  memory.fill(x, 0, bytes);
}

export function scatterThree(
  entries: usize,
  count: i32,
  first: f64,
  second: f64,
  third: f64,
  out: usize,
  pitch: usize,
): void {
  for (const end = entries + 16 * count; entries < end; entries += 16) {
    const from = load<usize>(entries);
    const to = out + load<usize>(entries, 4);
    const factor = load<f64>(entries, 8);
    store<f64>(to, load<f64>(to) + first * factor * load<f64>(from));
    store<f64>(to + pitch, load<f64>(to + pitch) + second * factor * load<f64>(from, 8));
    store<f64>(to + 2 * pitch, load<f64>(to + 2 * pitch) + third * factor * load<f64>(from, 16));
  }
}
