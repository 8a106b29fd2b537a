import type { VerificationCase } from '../../case.ts';
import { elasticWaveCases } from './elastic-waves.ts';
import { immersedCases } from './immersed.ts';
import { soundCases } from './sound.ts';
import { vibrationCases } from './vibration.ts';

export const harmonicCases: VerificationCase[] = [
  ...soundCases,
  ...elasticWaveCases,
  ...vibrationCases,
  ...immersedCases,
];
