import { maxAbs, range } from '@greenbound/numerics';

const SAMPLES = 1024;

/** The sizes of the fourth differences of f on a grid strictly inside an interval, each with its place. */
function roughness(f: (x: number) => number, from: number, to: number, count: number) {
  const [step, margin] = [(to - from) / (count + 2e-3), (1e-3 * (to - from)) / (count + 2e-3)];
  const v = range(count + 1).map((i) => f(from + margin + i * step));
  const sizes = range(count - 3).map((i) => Math.abs(v[i] - 4 * v[i + 1] + 6 * v[i + 2] - 4 * v[i + 3] + v[i + 4]));
  return { sizes, step, scale: maxAbs(v), placeOf: (i: number): number => from + margin + (i + 2) * step };
}

/**
 * A place between `from` and `to` where f jumps or kinks, more than `near` from both. On a grid four times finer, a
 * fourth difference keeps its size at a jump, and falls about 4 times at a kink and 256 times where f is smooth.
 */
export function findBreak(f: (x: number) => number, from: number, to: number, near: number): number | undefined {
  const { sizes, step, scale, placeOf } = roughness(f, from, to, SAMPLES);
  const isPeak = (i: number): boolean =>
    sizes[i] > 1e-7 * scale && sizes[i] === maxAbs(sizes.slice(Math.max(0, i - 4), i + 5));
  for (const peak of range(sizes.length).filter(isPeak)) {
    let [place, width, size, zooms] = [placeOf(peak), 4 * step, sizes[peak], 0];
    for (; size > 1e-12 * scale && width > 1e-6 * near; zooms++) {
      const closer = roughness(f, Math.max(from, place - width), Math.min(to, place + width), 32);
      const largest = maxAbs(closer.sizes);
      if (largest < size / 100) break;
      [place, width, size] = [closer.placeOf(closer.sizes.indexOf(largest)), width / 4, largest];
    }
    if (zooms >= 6 && place > from + near && place < to - near) return place;
  }
  return undefined;
}
