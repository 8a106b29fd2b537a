// Marching for bodies of revolution, with ring integrals cut at the wavefronts (Wang and Banerjee 1990).
import { CORNERS, type Point, type SurfacePoint, surfacePoint } from '@greenbound/geometry';
import { distance, scale } from '@greenbound/numerics';
import type { Formulation } from './formulation.ts';
import { crossings, cutRadii, footOn, visitPieces } from './fronts.ts';
import { partiallyDiscontinuous } from './space.ts';
import { StokesLayers } from './stokes-layers.ts';

/** The part of an element by which a node moves away from a corner or the axis. */
const SHRINK_RATIO = 0.125;
/** Cuts that follow the logarithm at a source, as parts of the way from it. */
const GRADING = [1 / 4, 1 / 16, 1 / 64, 1 / 256];

/** A ring with more cuts than this has pieces so short that two points serve on each. */
const MANY_CUTS = 16;

/** Takes in the ring through a point of the meridian, for a source at θ = 0. */
function addRing(
  layers: StokesLayers,
  source: Point,
  { point, normal }: SurfacePoint,
  sign: number,
  length: number,
): void {
  const { atSource, atPoint, cosines } = layers;
  const [own, radius, height] = [source[0], point[0], point[1] - source[1]];
  const [nr, nz] = [sign * normal[0], sign * normal[1]];
  // R² = near² + 4 r r₀ sin²(θ/2).
  const [near, span] = [distance(point, source), 4 * radius * own];
  const cuts = cutRadii(layers.fronts, near, Math.sqrt(near * near + span)).map(
    (R) => 2 * Math.asin(Math.min(1, Math.sqrt((R * R - near * near) / span))),
  );
  visitPieces([...cuts, Math.PI / 3, (2 * Math.PI) / 3], Math.PI, cuts.length > MANY_CUTS ? 2 : 3, (angle, weight) => {
    const square = Math.sin(angle / 2) ** 2;
    const R = Math.sqrt(near * near + span * square);
    cosines[0] = 1 - 2 * square;
    atSource[0] = (radius - own - 2 * radius * square) / R;
    atPoint[0] = (radius - own + 2 * own * square) / R;
    atSource[1] = atPoint[1] = height / R;
    atSource[2] = nr * cosines[0];
    atPoint[2] = nr;
    atSource[3] = atPoint[3] = nz;
    layers.add(R, atPoint[0] * nr + atPoint[1] * nz, 2 * radius * length * weight);
  });
}

export const rings: Formulation = {
  order: 2,
  stepwiseTraction: true,
  elements: (boundary, alike) => partiallyDiscontinuous(boundary, SHRINK_RATIO, alike),
  kernel(prepared, region, diameter) {
    const layers = new StokesLayers(prepared, region, diameter, true);
    const { shear = 0, lame = 0 } = prepared.dynamics.media[region].law ?? {};
    return {
      lags: layers.lags,
      band: layers.band,
      // A translation along the axis, and a uniform inflation.
      staticSolution: (component, source, point, normal) =>
        component === 1
          ? { field: [0, 1], traction: [0, 0] }
          : {
              field: scale([point[0], point[1] - source[1]], 1 / source[0]),
              traction: scale(normal.slice(0, 2), (3 * lame + 2 * shear) / source[0]),
            },
      integrate(source, patch, row) {
        const { panel, sign } = patch;
        const { at: foot, gap } = footOn(panel, source);
        const opposite = [-source[0], source[1], 0];
        const middle = distance(panel.centre, opposite);
        const [nearRadii, farRadii] = [
          cutRadii(layers.fronts, gap, gap + 2 * panel.radius),
          cutRadii(layers.fronts, Math.max(0, middle - panel.radius), middle + panel.radius),
        ];
        for (const end of CORNERS.line) {
          const span = end[0] - foot[0];
          if (Math.abs(span) < 1e-7) continue;
          // A front first meets a ring at θ = 0, and leaves it at θ = π.
          const cuts = [
            ...crossings(panel, foot, end, source, nearRadii),
            ...crossings(panel, foot, end, opposite, farRadii),
            ...(gap === 0 ? GRADING : []),
          ];
          visitPieces(cuts, 1, gap < panel.radius || cuts.length < 3 ? 4 : 2, (s, weight) => {
            const here = surfacePoint(panel, [foot[0] + s * span, 0]);
            addRing(layers, source, here, sign, weight * Math.abs(span) * here.jacobian);
            layers.spread(patch, here.at[0], 0, row);
          });
        }
      },
    };
  },
};
