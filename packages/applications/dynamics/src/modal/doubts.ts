// Reasons to doubt a list of modes.
import type { Plan } from '@greenbound/assembly';
import { formatNumber, maxAbs } from '@greenbound/numerics';
import type { Mode } from './problem.ts';

/** A root is a mode if its layers leave less than this outside the material. From the second to the third is in doubt. */
export const [MOST_LEAK, CLEARLY_TRUE, CLEARLY_FALSE] = [0.12, 0.05, 0.3];
/** An imaginary part above this share of a frequency shows that the mesh no longer resolves the mode. */
const UNRESOLVED = 5e-3;
/** By the field's degree: the element length, in thicknesses, at which a strip's bending frequencies err by about 1 %. */
const LONGEST_IN_BENDING = [0.05, 0.15, 1.5, 6];

/** A slender body that is not held all round bends in its lowest modes, at wavelengths that say nothing of the mesh. */
export function bendingWarnings({ boundary, supports }: Plan, slenderness: number): string[] {
  const { panels, size, space, vectorComponents, mesh } = boundary;
  const loose = panels.filter((_, element) => !supports[element]?.fixed);
  if (vectorComponents === 0 || slenderness < 15 || loose.length < panels.length / 2) return [];
  const thickness = size / slenderness;
  const longest = maxAbs(loose.map(({ radius }) => (2 * radius) / Math.sqrt(mesh.dimension - 1)));
  const allowed = LONGEST_IN_BENDING[space.order] * thickness;
  if (longest <= allowed) return [];
  return [
    `Elements are up to ${formatNumber(longest / thickness, 2)} times as long as the body is thick, so bending frequencies may be off by several per cent. Make them shorter than ${formatNumber(allowed, 2)}${space.order < 3 ? ', or use "elements: {order: 3}"' : ''}.`,
  ];
}

function listed(roots: readonly { omega: number }[]): string {
  const first = roots.slice(0, 4).map(({ omega }) => formatNumber(omega, 5));
  return `ω = ${first.join(', ')}${roots.length > 4 ? ` and ${roots.length - 4} more` : ''}`;
}

/** Of the modes that were kept, and of all the roots that were `judged`. */
export function modeWarnings(modes: readonly Mode[], judged: readonly { omega: number; leak: number }[]): string[] {
  const rough = modes.filter(({ omega, imaginaryPart }) => Math.abs(imaginaryPart) > UNRESOLVED * omega);
  const doubtful = judged.filter(({ leak }) => !(leak < CLEARLY_TRUE || leak > CLEARLY_FALSE));
  const warnings = [
    rough.length > 0 &&
      `At ${listed(rough)}, the imaginary part is above ${100 * UNRESOLVED} % of the frequency, which may be off by as much or more. Refine the mesh.`,
    doubtful.length > 0 &&
      `The mesh is too coarse to tell for certain whether there is a mode at ${listed(doubtful)}, or only a resonance of the space outside. Refine it.`,
  ];
  return warnings.filter((warning) => warning !== false);
}
