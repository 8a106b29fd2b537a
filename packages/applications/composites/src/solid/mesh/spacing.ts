import { range } from '@greenbound/numerics';

const SAMPLES = 256;

/** Places from `start` to `end`, both included, whose steps follow `sizeAt`. The steps may be `slack` of one too few. */
export function spaced(start: number, end: number, sizeAt: (place: number) => number, slack = 1e-6): number[] {
  const step = (end - start) / SAMPLES;
  const counts = [0];
  for (const k of range(SAMPLES)) counts.push(counts[k] + step / sizeAt(start + (k + 0.5) * step));
  const parts = Math.max(1, Math.ceil(counts[SAMPLES] - slack));
  const places = range(parts).map((part) => {
    const count = (part * counts[SAMPLES]) / parts;
    const k = counts.findLastIndex((each) => each <= count);
    return start + step * (k + (count - counts[k]) / (counts[k + 1] - counts[k]));
  });
  return [...places, end];
}
