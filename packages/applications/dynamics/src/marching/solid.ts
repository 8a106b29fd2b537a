// Marching in 3D with partially discontinuous elements (Li, Zhang, Gong, Mao and Zhang 2021).
import { mapPanel } from '@greenbound/geometry';
import { InputError, unitVector } from '@greenbound/numerics';
import type { Formulation } from './formulation.ts';
import { visitFan } from './fronts.ts';
import { partiallyDiscontinuous } from './space.ts';
import { StokesLayers } from './stokes-layers.ts';

export const solid: Formulation = {
  order: 1,
  stepwiseTraction: false,
  elements(boundary, alike, { problem }) {
    const { shrinkRatio = 0.25 } = problem.analysis;
    if (!(typeof shrinkRatio === 'number' && shrinkRatio >= 0.1 && shrinkRatio <= 0.4))
      throw new InputError(`shrinkRatio must be from 0.1 to 0.4, but is ${shrinkRatio}.`, ['analysis', 'shrinkRatio']);
    return partiallyDiscontinuous(boundary, shrinkRatio, alike);
  },
  kernel(prepared, region, diameter) {
    const layers = new StokesLayers(prepared, region, diameter, false);
    const [frame, vectors] = [new Float64Array(9), layers.atSource];
    return {
      lags: layers.lags,
      band: layers.band,
      staticSolution: (component) => ({ field: unitVector(3, component), traction: [0, 0, 0] }),
      integrate(source, patch, row) {
        visitFan(patch.panel, source, layers.fronts, (xi, eta, weight) => {
          mapPanel(patch.panel, xi, eta, frame);
          const x = frame[0] - source[0];
          const y = frame[1] - source[1];
          const z = frame[2] - source[2];
          const nx = frame[4] * frame[8] - frame[5] * frame[7];
          const ny = frame[5] * frame[6] - frame[3] * frame[8];
          const nz = frame[3] * frame[7] - frame[4] * frame[6];
          const r = Math.sqrt(x * x + y * y + z * z);
          const jacobian = Math.sqrt(nx * nx + ny * ny + nz * nz);
          const outwards = patch.sign / jacobian;
          vectors[0] = x / r;
          vectors[1] = y / r;
          vectors[2] = z / r;
          vectors[3] = nx * outwards;
          vectors[4] = ny * outwards;
          vectors[5] = nz * outwards;
          layers.add(r, ((x * nx + y * ny + z * nz) * outwards) / r, weight * jacobian);
          layers.spread(patch, xi, eta, row);
        });
      },
    };
  },
};
