// Plain tools for the independent answers of this folder.

/** y at `to`, from y′ = rate(x, y), by the classical Runge–Kutta rule. `rate` is asked only strictly between the ends. */
export function march(rate: (x: number, y: number[]) => number[], start: number[], from: number, to: number): number[] {
  const [steps, h] = [200, (to - from) / 200];
  let y = start;
  for (let step = 0; step < steps; step++) {
    const at = (part: number, slope: number[]): number[] =>
      rate(
        from + (step + 0.5 + (part - 0.5) * (1 - 1e-9)) * h,
        y.map((value, k) => value + part * h * slope[k]),
      );
    const a = at(0, y);
    const b = at(0.5, a);
    const c = at(0.5, b);
    const d = at(1, c);
    y = y.map((value, k) => value + (h * (a[k] + 2 * b[k] + 2 * c[k] + d[k])) / 6);
  }
  return y;
}

const determinant = ([a, b, c]: number[][]): number =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);

/** A root of three equations, by Newton's method with differences and Cramer's rule. */
export function rootOfThree(f: (x: number[]) => number[], start: number[]): number[] {
  let x = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const value = f(x);
    const columns = x.map((entry, j) => f(x.with(j, entry + 1e-6)).map((moved, i) => (moved - value[i]) / 1e-6));
    x = x.map((entry, j) => entry - determinant(columns.with(j, value)) / determinant(columns));
  }
  return x;
}
