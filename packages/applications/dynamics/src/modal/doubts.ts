// Reasons to doubt a list of modes.
import { formatNumber } from '@greenbound/numerics';
import type { Mode } from './problem.ts';

/** A root is a mode if its layers leave less than this outside the material. From the second to the third is in doubt. */
export const [MOST_LEAK, CLEARLY_TRUE, CLEARLY_FALSE] = [0.12, 0.05, 0.3];
/** An imaginary part above this share of a frequency shows that the mesh no longer resolves the mode. */
const UNRESOLVED = 5e-3;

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
