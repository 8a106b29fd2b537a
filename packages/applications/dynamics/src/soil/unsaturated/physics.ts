import { type FundamentalSolution, type UnsaturatedSoil, unsaturatedSoil } from '@greenbound/fundamental-solutions';
import { type Complex, InputError, scale } from '@greenbound/numerics';
import type { buildingBlocks as statics } from '@greenbound/statics';
import { type DynamicSubstance, readDamping } from '../../harmonic/media.ts';
import type { DynamicMaterial } from '../../harmonic/problem.ts';
import { planeWaveOf, porePressureOf, surfaceLaw } from './laws.ts';
import { soilOf } from './material.ts';

/** Plane strain of a soil with water and gas in its pores (Maghoul, Gatmiri and Duhamel). */
export const unsaturated: statics.Physics = {
  axes({ dimension, plane = 'strain' }) {
    if (dimension === 3)
      throw new InputError('Unsaturated soil is solved in plane strain, on a mesh of curves.', ['mesh']);
    if (plane !== 'strain') throw new InputError('Unsaturated soil is solved in plane strain only.', ['plane']);
    return [0, 1];
  },
  regionKinds: [],
  scalars: ['water', 'gas'].map((key) => ({
    value: `${key}Pressure`,
    inflow: `${key}Inflow`,
    source: { key, sign: 1 },
  })),
  bodyLoads: [],
  remoteLoads: [],
  reaction: ({ total, moment }) => ({
    force: total.slice(0, 2),
    moment: moment.slice(2),
    waterInflow: total[2],
    gasInflow: total[3],
  }),

  substance(material: DynamicMaterial): DynamicSubstance {
    const soil = soilOf(material);
    const { lambda, mu, density, lossFactor = 0, fluids } = soil;
    const dampedAt = (s: Complex): UnsaturatedSoil => ({ ...soil, lossFactor: lossFactor * Math.sign(s[1]) });
    const at = (s: Complex) => ({
      fundamental: unsaturatedSoil(dampedAt(s), s),
      surfaceFlux: surfaceLaw(dampedAt(s), s),
    });
    const { fundamental, surfaceFlux } = at([1, 0]);
    return {
      medium: {
        fundamental: fundamental.staticPart as FundamentalSolution,
        surfaceFlux,
        stiffness: [mu, mu, ...fluids.map(({ mobility }) => mobility)],
      },
      constants: {},
      particular: () => [],
      incident: () => [],
      describe({ field, flux: [[xx, xy], [, yy], water, gas] }) {
        const pressure = porePressureOf(soil, field);
        return {
          displacement: field.slice(0, 2),
          stress: [xx, yy, xy],
          outOfPlaneStress: (lambda * (xx + yy + 2 * pressure)) / (2 * (lambda + mu)) - pressure,
          waterPressure: field[2],
          gasPressure: field[3],
          suction: field[3] - field[2],
          waterFlow: scale(water, -1),
          gasFlow: scale(gas, -1),
        };
      },
      slowest: Math.sqrt(mu / density),
      law: { shear: mu, lame: lambda, inertia: density },
      at,
      planeWave: (s, wave, direction, polarization) => planeWaveOf(dampedAt(s), s, wave, direction, polarization),
      // The kernels hold the skeleton's damping, since it does not act on the flows.
      damping: readDamping(),
      fluid: false,
    };
  },
};
