export { checkImaging, imageCavity } from './imaging/image.ts';
export type * from './imaging/problem.ts';
export { voidConstants, voidSensitivity, type WaveState } from './imaging/sensitivity.ts';
export { checkSurvey, simulateSurvey, surveySensitivity } from './imaging/simulate.ts';
export type { Sweep } from './input.ts';
export type * from './trenches/problem.ts';
export { checkTrenches, solveTrenches } from './trenches/solve.ts';
export type * from './unsaturated/keys.ts';
