/** The least length from `count` on that has no prime factor above 5. */
export function smoothLength(count: number): number {
  const rough = (n: number): number =>
    [2, 3, 5].reduce((rest, p) => (rest === n && n % p === 0 ? rough(n / p) : rest), n);
  return rough(count) === 1 ? count : smoothLength(count + 1);
}

/**
 * X_k = Σ x_n exp(`sign` · 2πi nk/L), by the mixed-radix FFT. Each x_n is a whole array of complex numbers, real and
 * imaginary parts in turn, so that the inner loop runs over many sequences at once.
 */
export function fourier(terms: readonly Float64Array[], sign: 1 | -1): Float64Array[] {
  const count = terms.length;
  if (count === 1) return [terms[0]];
  const radix = [2, 3, 5].find((p) => count % p === 0) ?? count;
  const parts = Array.from({ length: radix }, (_, r) =>
    fourier(
      terms.filter((_, n) => n % radix === r),
      sign,
    ),
  );
  const width = terms[0].length;
  const store = new Float64Array(count * width);
  return terms.map((_, k) => {
    const sum = store.subarray(k * width, (k + 1) * width);
    sum.set(parts[0][k % (count / radix)]);
    for (let r = 1; r < radix; r++) {
      const [part, angle] = [parts[r][k % (count / radix)], (sign * 2 * Math.PI * ((r * k) % count)) / count];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (let j = 0; j < width; j += 2) {
        sum[j] += cos * part[j] - sin * part[j + 1];
        sum[j + 1] += sin * part[j] + cos * part[j + 1];
      }
    }
    return sum;
  });
}
