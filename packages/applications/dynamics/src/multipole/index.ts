export { type SegmentIntegrals, segmentIntegrals } from './segment-integrals.ts';
