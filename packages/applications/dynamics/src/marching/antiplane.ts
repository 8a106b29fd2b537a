// Cole's (1980) scheme D0 for antiplane shear.
import { antiplaneSegment } from '@greenbound/fundamental-solutions';
import type { Formulation } from './formulation.ts';
import { addDifferences, segmentFrom } from './segments.ts';
import { constantElements } from './space.ts';

export const antiplane: Formulation = {
  order: 0,
  stepwiseTraction: true,
  elements: constantElements,
  kernel({ dynamics, dt, steps }, region) {
    const { law, slowest } = dynamics.media[region];
    const [lags, stride, shear] = [steps + 1, slowest * dt, law?.shear ?? 0];
    const [single, double] = [new Float64Array(lags), new Float64Array(lags)];
    return {
      lags,
      band: lags,
      integrate(source, patch, row) {
        const segment = segmentFrom(source, patch);
        for (let lag = 0; lag < lags; lag++) {
          const responses = antiplaneSegment(segment, (lag + 1) * stride);
          single[lag] = responses[0] / shear;
          double[lag] = responses[1] / stride;
        }
        addDifferences(row, patch.slots[0], 1, single, double);
      },
    };
  },
};
