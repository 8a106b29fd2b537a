import type { PoreFluid, UnsaturatedSoil } from '@greenbound/fundamental-solutions';
import { isotropicElasticity } from '@greenbound/materials';
import { formatNumber, InputError } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import type { DynamicMaterial } from '../../harmonic/problem.ts';
import { lossFactorsAt, mapAt, numberAt } from '../input.ts';

const KEYS = ['E', 'nu', 'rho', 'damping', 'porosity', 'saturation', 'retentionSlope', 'suctionShare', 'water', 'gas'];

/** Checks a soil. */
export function soilOf(material: DynamicMaterial): UnsaturatedSoil {
  mapAt(statics.givenIn(material), [], KEYS);
  const { shearModulus: mu, poissonRatio: nu } = isotropicElasticity(
    numberAt(material.E, ['E']),
    numberAt(material.nu, ['nu']),
  );
  if (nu >= 0.5) throw new InputError('"nu" is that of the drained skeleton, and must be below 0.5.', ['nu']);
  const porosity = numberAt(material.porosity, ['porosity'], 'a number between 0 and 1');
  const saturation = numberAt(material.saturation, ['saturation'], 'a number between 0 and 1');
  const share = numberAt(material.suctionShare ?? saturation, ['suctionShare'], 'a number from 0 to 1');
  const fluidOf = (name: 'water' | 'gas', own: number, stressShare: number): PoreFluid => {
    const keys = ['rho', 'bulkModulus', 'mobility'] as const;
    const given = mapAt(material[name], [name], keys);
    const [density, bulkModulus, mobility] = keys.map((key) => numberAt(given[key], [name, key], 'a positive number'));
    return { saturation: own, stressShare, density, bulkModulus, mobility };
  };
  const fluids = [fluidOf('water', saturation, share), fluidOf('gas', 1 - saturation, 1 - share)] as const;
  const density = numberAt(material.rho, ['rho'], 'a positive number');
  const inPores = fluids.reduce((sum, fluid) => sum + porosity * fluid.saturation * fluid.density, 0);
  if (density <= inPores)
    throw new InputError(
      `"rho" is the density of the whole mixture, so it must exceed the fluids' share, ${formatNumber(inPores)}.`,
      ['rho'],
    );
  return {
    lambda: (2 * mu * nu) / (1 - 2 * nu),
    mu,
    lossFactor: lossFactorsAt(material.damping, ['lossFactor'])[0],
    density,
    porosity,
    retentionSlope: numberAt(material.retentionSlope, ['retentionSlope'], 'zero or a negative number'),
    fluids,
  };
}
