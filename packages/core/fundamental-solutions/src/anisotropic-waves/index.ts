export { type AnisotropicWaves, type AnisotropicWavesOptions, anisotropicWaves } from './waves.ts';
