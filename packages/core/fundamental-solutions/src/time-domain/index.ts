export { antiplaneSegment, type SeenSegment } from './antiplane.ts';
export { StokesLags } from './stokes.ts';
