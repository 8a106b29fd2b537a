// Thin and slender bodies magnify every error, since their large rotations cause little strain.
import { samplePanel } from '@greenbound/geometry';
import { formatNumber, maxAbs } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import { bodiesOf } from './rigid-modes.ts';

const known = new WeakMap<Boundary, Map<string, number>>();

/** The size of the whole over the mean thickness, 2V/A, of some bonded domains; 0 if they are unbounded. */
export function slendernessOf(boundary: Boundary, among: readonly number[]): number {
  const values = known.get(boundary) ?? new Map<string, number>();
  const value = values.get(`${among}`) ?? measure(boundary, among);
  known.set(boundary, values.set(`${among}`, value));
  return value;
}

function measure({ domains, panels, sides, size }: Boundary, among: readonly number[]): number {
  let [area, volume] = [0, 0];
  for (const { outer, holes, walls } of among.map((domain) => domains[domain])) {
    volume += outer ? holes.reduce((rest, hole) => rest - hole.volume, outer.volume) : Infinity;
    for (const element of walls.elements) {
      if (sides[element].length > 1 && sides[element].every(({ domain }) => among.includes(domain))) continue;
      for (const { weight } of samplePanel(panels[element], 2)) area += weight;
    }
  }
  return (size * area) / (2 * volume);
}

/** What a body's proportions ask of a solve, which may be `repeated` many times. The thresholds were measured in pure bending. */
export function demandsOf(
  boundary: Boundary,
  repeated = false,
): {
  /** That of the most slender body, if it is above 7. */
  slenderness: number;
  tolerance: number;
  magnification: number;
  illConditioned: boolean;
  warnings: string[];
} {
  const { domains, mesh, vectorComponents } = boundary;
  const slenderness = maxAbs(domains.map((_, domain) => slendernessOf(boundary, [domain])));
  const bends = vectorComponents > 0;
  // A table of anisotropic waves is dear, and less accurate than the finer quadrature.
  const dear = repeated || domains.some(({ medium }) => medium.tabulated && medium.fundamental.staticPart);
  const cheap = mesh.dimension === 2 || (mesh.elements.length <= 300 && !dear);
  const illConditioned = bends && slenderness > 1e3;
  const overall = slenderness > 7 ? maxAbs(bodiesOf(boundary).map((body) => slendernessOf(boundary, body))) : 0;
  return {
    slenderness: overall,
    // This keeps the error that quadrature causes near 1e-6.
    tolerance: Math.max(1e-12, 1e-5 * Math.min(cheap ? 0.01 : 1, (10 / slenderness) ** (bends ? 2.5 : 1))),
    // Large motions answer small loads, and so magnify the errors of a compressed matrix.
    magnification: Math.min(1e3, Math.max(1, (overall / 7.5) ** (bends ? 3 : 1))),
    illConditioned,
    // Rounding alone errs by 1e-16 times the cube of the slenderness.
    warnings:
      illConditioned && overall > 3e4
        ? [
            `The body is ${formatNumber(overall, 2)} times as wide as it is thick. Results in its plane hold, but rounding may spoil its bending, unless it is held all round.`,
          ]
        : [],
  };
}
