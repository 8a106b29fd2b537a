export { axisymmetricConduction } from './conduction.ts';
export { axisymmetricKelvin } from './kelvin.ts';
export { axisymmetricWaves } from './waves.ts';
