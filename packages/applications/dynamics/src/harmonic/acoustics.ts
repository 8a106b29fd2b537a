// The field is the pressure p and its flux ∇p/ρ = −s v, so that two fluids join as two bonded solids do.
import { InputError, refuseUnknownKeys } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import { type DynamicSubstance, positive, readDamping, scalarWaves } from './media.ts';
import type { DynamicMaterial } from './problem.ts';

/** Its loads and results are in terms of the flux, which is −s times the velocity that users give and read. */
export const acoustics: statics.Physics = {
  axes({ plane }) {
    if (plane !== undefined)
      throw new InputError('A fluid needs no "plane": a mesh of curves is the section of a long body.', ['plane']);
    return [];
  },
  regionKinds: [],
  scalars: [{ value: 'pressure', inflow: 'normalVelocity', source: { key: 'volumeVelocity', sign: -1 } }],
  bodyLoads: [],
  remoteLoads: [],
  reaction: ({ total: [volumeVelocity] }) => ({ volumeVelocity }),

  substance(material: DynamicMaterial, setting, region): DynamicSubstance {
    refuseUnknownKeys(statics.givenIn(material), ['rho', 'c', 'damping']);
    const [rho, c] = [positive(material.rho, 'rho', 'density'), positive(material.c, 'c', 'speed of sound')];
    return {
      ...statics.PHYSICS.heat.substance({ k: 1 / rho }, setting, region),
      ...scalarWaves({ shear: 1 / rho, inertia: 1 / (rho * c * c) }, setting.dimension),
      describe: ({ field: [pressure], flux: [velocity] }) => ({ pressure, velocity }),
      damping: readDamping(material.damping),
      fluid: true,
    };
  },
};
