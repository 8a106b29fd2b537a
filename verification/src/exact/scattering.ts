// Plane waves along x that meet a circle or a sphere of radius 1, as series of partial waves, for the factor exp(+iωt).
import { Complex, range } from '@greenbound/numerics';

const { add, subtract, multiply, divide, scale, polar } = Complex;
const ORDERS = 30;

export const sumOf = (terms: readonly Complex[]): Complex => terms.reduce(add, [0, 0]);
export const productOf = (...factors: Complex[]): Complex => factors.reduce(multiply);

/** Jₙ(x), or in 3D jₙ(x), by the ascending series, which keeps ten digits up to x = 15. */
function regular(n: number, x: number, dimension: number): number {
  const half = (dimension - 2) / 2;
  let term = range(n).reduce((product, k) => (product * x) / (2 * (k + 1 + half)), 1);
  let sum = 0;
  for (let k = 1; k < 60; k++) {
    sum += term;
    term *= (-x * x) / (4 * k * (k + n + half));
  }
  return sum;
}

/** Y₀(x) and Y₁(x) by Neumann’s series; or in 3D, y₀ and y₁. */
function irregularPair(x: number, dimension: number): number[] {
  if (dimension === 3) return [-Math.cos(x) / x, -Math.cos(x) / x ** 2 - Math.sin(x) / x];
  const tail = range(ORDERS).reduce((sum, k) => sum + ((-1) ** k * regular(2 * k + 2, x, 2)) / (k + 1), 0);
  const first = (2 / Math.PI) * ((Math.log(x / 2) + 0.5772156649015329) * regular(0, x, 2) + 2 * tail);
  const slopes = range(ORDERS).reduce(
    (sum, k) => sum + ((-1) ** k * (regular(2 * k + 1, x, 2) - regular(2 * k + 3, x, 2))) / (k + 1),
    0,
  );
  return [
    first,
    (2 / Math.PI) * ((Math.log(x / 2) + 0.5772156649015329) * regular(1, x, 2) - regular(0, x, 2) / x - slopes),
  ];
}

/** A radial function Z at x, and x Z′(x). */
type Radial = { value: Complex; slope: Complex };

/** By order: the regular and the outgoing radial function. */
function radials(x: number, dimension: number): { standing: Radial; outgoing: Radial }[] {
  const [J, Y] = [range(ORDERS + 1).map((n) => regular(n, x, dimension)), irregularPair(x, dimension)];
  for (let n = 1; n < ORDERS; n++) Y.push(((2 * n + dimension - 2) / x) * Y[n] - Y[n - 1]);
  return range(ORDERS).map((n) => {
    const [j, y] = [J, Y].map((Z) => n * Z[n] - x * Z[n + 1]);
    return { standing: { value: [J[n], 0], slope: [j, 0] }, outgoing: { value: [J[n], -Y[n]], slope: [j, -y] } };
  });
}

/** The outgoing function of order n, far away, over exp(−ikr)/r or exp(−ikr)/√r. */
const farAway = (n: number, k: number, dimension: number): Complex =>
  dimension === 3
    ? polar(1 / k, ((n + 1) * Math.PI) / 2)
    : polar(Math.sqrt(2 / (Math.PI * k)), ((n + 0.5) * Math.PI) / 2);

/** The angular factors of exp(−ikx): (−i)ⁿ (2n + 1) Pₙ(cos θ), or in 2D (−i)ⁿ εₙ cos nθ. */
function angular(cosine: number, dimension: number): Complex[] {
  const P = [1, cosine];
  for (let n = 1; n < ORDERS; n++)
    P.push(dimension === 3 ? ((2 * n + 1) * cosine * P[n] - n * P[n - 1]) / (n + 1) : 2 * cosine * P[n] - P[n - 1]);
  return range(ORDERS).map((n) => polar(P[n] * (dimension === 3 ? 2 * n + 1 : n === 0 ? 1 : 2), (-n * Math.PI) / 2));
}

/** What a scalar wave meets: a wall on which ∂u/∂r = `admittance` · u, perhaps by order, or a filling with its own k and flux coefficient. */
export type Obstacle = { admittance: Complex } | { admittances: Complex[] } | { wavenumber: number; contrast: number };

/** The total field, and the far field, of the scalar wave exp(−ikx). */
export function scalarScattering(
  k: number,
  dimension: number,
  obstacle: Obstacle,
): { at(point: readonly number[]): Complex; far(direction: readonly number[]): Complex } {
  const admittances =
    'admittance' in obstacle
      ? range(ORDERS).map(() => obstacle.admittance)
      : 'admittances' in obstacle
        ? obstacle.admittances
        : radials(obstacle.wavenumber, dimension).map(({ standing }) =>
            scale(divide(standing.slope, standing.value), obstacle.contrast),
          );
  const amounts = radials(k, dimension).map(({ standing, outgoing }, n) => {
    const misfit = ({ value, slope }: Radial): Complex => subtract(slope, multiply(admittances[n], value));
    return scale(divide(misfit(standing), misfit(outgoing)), -1);
  });
  return {
    at(point) {
      const r = Math.hypot(...point);
      const waves = radials(k * r, dimension);
      const terms = angular(point[0] / r, dimension).map((factor, n) =>
        productOf(factor, amounts[n], waves[n].outgoing.value),
      );
      return sumOf([polar(1, -k * point[0]), ...terms]);
    },
    far: ([cosine]) =>
      sumOf(angular(cosine, dimension).map((factor, n) => productOf(factor, amounts[n], farAway(n, k, dimension)))),
  };
}

/**
 * A P or S wave of unit displacement on a circular hole in plane strain (Pao and Mow 1973), with u = ∇φ + ∇ × ψz. Gives
 * the displacement of the wall and the far field, each as radial and tangential parts, by angle.
 */
export function holeScattering(
  wave: 'P' | 'S',
  alpha: number,
  beta: number,
): Record<'wall' | 'far', (angle: number) => Complex[]> {
  const [pressure, shear] = [radials(alpha, 2), radials(beta, 2)];
  const terms = range(2 * ORDERS - 1).map((index) => {
    const n = index - ORDERS + 1;
    const m = Math.abs(n);
    const direct = ({ value, slope }: Radial): Complex =>
      subtract(scale(value, 2 * n * n - beta * beta), scale(slope, 2));
    const cross = ({ value, slope }: Radial): Complex => multiply([0, 2 * n], subtract(slope, value));
    // σrr/μ, σrθ/μ, u_r and u_θ of each potential.
    const ofPhi = (Z: Radial): Complex[] => [direct(Z), cross(Z), Z.slope, multiply([0, n], Z.value)];
    const ofPsi = (Z: Radial): Complex[] => [
      cross(Z),
      scale(direct(Z), -1),
      multiply([0, n], Z.value),
      scale(Z.slope, -1),
    ];
    const size = polar(wave === 'P' ? 1 / alpha : -1 / beta, ((1 - m) * Math.PI) / 2);
    const given = (wave === 'P' ? ofPhi(pressure[m].standing) : ofPsi(shear[m].standing)).map((value) =>
      multiply(value, size),
    );
    const [phi, psi] = [ofPhi(pressure[m].outgoing), ofPsi(shear[m].outgoing)];
    const determinant = (a: Complex[], b: Complex[]): Complex => subtract(multiply(a[0], b[1]), multiply(a[1], b[0]));
    const [A, B] = [determinant(psi, given), determinant(given, phi)].map((value) =>
      divide(value, determinant(phi, psi)),
    );
    return {
      n,
      wall: [2, 3].map((k) => sumOf([given[k], multiply(A, phi[k]), multiply(B, psi[k])])),
      far: [productOf(A, [0, -alpha], farAway(m, alpha, 2)), productOf(B, [0, beta], farAway(m, beta, 2))],
    };
  });
  const summed = (key: 'wall' | 'far') => (angle: number) =>
    [0, 1].map((k) => sumOf(terms.map((term) => multiply(term[key][k], polar(1, term.n * angle)))));
  return { wall: summed('wall'), far: summed('far') };
}

/** A unit pressure in a spherical cavity of radius 1: u = C (1 + κr) exp(−κ(r − 1))/r², for complex μ and κ. */
export function pulsatingCavity(
  mu: Complex,
  nu: number,
  kappa: Complex,
): { displacement(r: number): Complex; radialStress(r: number): Complex; far: Complex } {
  const stress = (r: number): Complex =>
    multiply(
      mu,
      add(
        scale(add([1, 0], scale(kappa, r)), 4 / r ** 3),
        scale(multiply(kappa, kappa), (2 - 2 * nu) / (1 - 2 * nu) / r),
      ),
    );
  const wave = (r: number): Complex => divide(Complex.exp(scale(kappa, 1 - r)), stress(1));
  return {
    displacement: (r) => scale(multiply(wave(r), add([1, 0], scale(kappa, r))), 1 / r ** 2),
    radialStress: (r) => scale(multiply(wave(r), stress(r)), -1),
    far: multiply(kappa, wave(0)),
  };
}

/**
 * For an elastic cylinder or sphere of radius 1 and μ = 1 in a fluid (Faran 1951), by order: ∂p/∂r over p on its
 * surface, divided by the fluid's ρω². `alpha` and `beta` are the solid's wavenumbers.
 */
export function elasticCompliances(alpha: number, beta: number, dimension: number): number[] {
  const [pressure, shear] = [alpha, beta].map((k) =>
    radials(k, dimension).map(({ standing }) => [standing.value[0], standing.slope[0]]),
  );
  const extra = dimension - 2;
  return range(ORDERS).map((n) => {
    const [[P, dP], [S, dS], degree] = [pressure[n], shear[n], n * (n + extra)];
    // u_r, σrr and σrθ of the P wave and of the S wave.
    const first = [dP, (2 * degree - beta * beta) * P - 2 * (1 + extra) * dP, 2 * (dP - P)];
    const second = [degree * S, 2 * degree * (dS - S), (2 * degree - 2 * extra - beta * beta) * S - 2 * dS];
    const [displacement, stress] = [0, 1].map((k) => first[k] - (second[k] * first[2]) / second[2]);
    return -displacement / stress;
  });
}
