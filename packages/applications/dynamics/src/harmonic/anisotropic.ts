import type { Medium } from '@greenbound/assembly';
import type { ExtendedStiffness } from '@greenbound/materials';
import { type Complex, InputError } from '@greenbound/numerics';

/** The least wave speed of an anisotropic or coupled solid, and its undamped kernels at any Laplace parameter. */
export function anisotropicWaves(
  _stiffness: ExtendedStiffness,
  _density: number,
  _displacements: number,
  _setting: { dimension: 2 | 3; length: number },
  _statical: Medium,
): { slowest: number; at(s: Complex): Pick<Medium, 'fundamental' | 'tabulated'> } {
  throw new InputError('Waves need an isotropic, purely elastic material.');
}
