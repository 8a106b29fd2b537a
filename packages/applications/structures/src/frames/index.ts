export type { BayPush, BaySolution, JointPoint } from './bay.ts';
export type { BuildingMode } from './building.ts';
export type { JointState } from './joints.ts';
export type * from './problem.ts';
export { checkFrames, type FrameSolution, solveFrames } from './solve.ts';
export { modalCorrelation, type SpectralResponse, type StoreyResponse } from './spectrum.ts';
