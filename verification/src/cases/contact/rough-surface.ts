import type { MeasuredSurface } from '@greenbound/contact';
import { range, seededRandom } from '@greenbound/numerics';

/** A self-affine unit square: Hurst exponent 0.8, wavelengths from a quarter of its side to eight cells, and rms slope 0.1. */
export function roughSurface(cells: number, seed: number): MeasuredSurface {
  const [random, most] = [seededRandom(seed), cells / 8];
  const values = new Float64Array(cells * cells);
  let slopes = 0;
  for (const across of range(most + 1)) {
    const waves = range(2 * most + 1).flatMap((n) => {
      const k = Math.hypot(across, n - most);
      if (k < 4 || k > most || (across === 0 && n < most)) return [];
      slopes += (2 * Math.PI * k ** -0.8) ** 2 / 2;
      return [{ up: n - most, size: k ** -1.8, phase: 2 * Math.PI * random() }];
    });
    const [cosines, sines] = [Math.cos, Math.sin].map((of) =>
      range(cells).map((i) => of((2 * Math.PI * across * i) / cells)),
    );
    for (let j = 0; j < cells; j++) {
      const [re, im] = [Math.cos, Math.sin].map((of) =>
        waves.reduce((sum, { up, size, phase }) => sum + size * of((2 * Math.PI * up * j) / cells + phase), 0),
      );
      for (let i = 0; i < cells; i++) values[j * cells + i] += re * cosines[i] - im * sines[i];
    }
  }
  return {
    cells: [cells, cells],
    spacing: [1 / cells, 1 / cells],
    values: values.map((value) => (0.1 * value) / Math.sqrt(slopes)),
  };
}
