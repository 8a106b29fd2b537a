// Cole's (1980) hybrid: a meshed ridge on layered ground, which has no mesh but acts through its surface kernel.
import { type Boundary, outwardPoint } from '@greenbound/assembly';
import { type Point, selectElements } from '@greenbound/geometry';
import { InputError, range, refuseUnknownKeys, unknownName, within } from '@greenbound/numerics';
import { buildingBlocks as statics } from '@greenbound/statics';
import { type DynamicSubstance, positive } from '../harmonic/media.ts';
import { smoothLength } from '../transient/convolution/fourier.ts';
import type { PreparedTransient } from '../transient/prepare.ts';
import type { LayeredGround } from '../transient/problem.ts';
import { historyOf } from '../transient/signals.ts';
import type { ShearMedium } from './causal-kernel.ts';
import type { LagKernel } from './formulation.ts';
import { layeredSurface, lovePulse } from './love-waves.ts';

/** The ground, as one more domain and region that the base is bonded to. */
export interface Ground {
  boundary: Boundary;
  kernel: LagKernel;
  /** The Love wave at the middle of an element of the base. */
  incident(point: Point, step: number): number;
}

function mediumOf({ problem, dynamics: { physics, body } }: PreparedTransient, name: string, key: string): ShearMedium {
  if (!Object.hasOwn(problem.materials, name))
    throw new InputError(unknownName('material', String(name), Object.keys(problem.materials)), [key]);
  const { law, slowest, damping } = within([key], () =>
    physics.substance(problem.materials[name], body.setting, body.regions[0]),
  ) as DynamicSubstance;
  if (!law || damping.mass > 0 || damping.stiffness > 0)
    throw new InputError('The ground must be isotropic, and have no damping.', [key]);
  return { shear: law.shear, speed: slowest };
}

/** The elements of the base, their length, and the number of each from the left. */
function baseOf(boundary: Boundary, at: LayeredGround['at']) {
  const { mesh, panels, sides, domains, mirrors } = boundary;
  if (mirrors.length > 0 || domains.some(({ outer }) => !outer))
    throw new InputError('What stands on the ground must be bounded, and have no symmetry planes.', []);
  if (at === undefined) throw new InputError('The ground needs "at": the faces that stand on it.', []);
  const elements = [...selectElements(mesh, at, ['at'])].sort((a, b) => panels[a].centre[0] - panels[b].centre[0]);
  const {
    centre: [left, level],
    radius,
  } = panels[elements[0]];
  const place = ([x]: Point): number => (x - left) / (2 * radius);
  const regular = elements.every((element) => {
    const { point, normal, jacobian } = outwardPoint(boundary, element, [0, 0]);
    const gaps = [
      place(point) - Math.round(place(point)),
      (point[1] - level) / radius,
      jacobian / radius - 1,
      normal[1] + 1,
    ];
    return sides[element].length === 1 && gaps.every((gap) => Math.abs(gap) < 1e-5);
  });
  if (!regular || mesh.nodes.some(([, y]) => y < level - 1e-5 * radius))
    throw new InputError(
      'The faces on the ground must be level and lowest, with equal elements, and gaps of whole elements.',
      ['at'],
    );
  const cellOf = (point: Point): number => Math.round(place(point));
  return { elements, length: 2 * radius, cellOf, width: cellOf(panels[elements[elements.length - 1]].centre) + 1 };
}

export function groundOf(prepared: PreparedTransient, boundary: Boundary, given: LayeredGround): Ground {
  refuseUnknownKeys(statics.givenIn(given), ['at', 'layer', 'thickness', 'halfSpace', 'loveWave']);
  const [layer, halfSpace] = (['layer', 'halfSpace'] as const).map((key) => mediumOf(prepared, given[key], key));
  const layering = { layer, halfSpace, thickness: positive(given.thickness ?? 0, 'thickness', "layer's") };
  const { elements, length, cellOf, width } = baseOf(boundary, given.at);
  if (layering.thickness < length)
    throw new InputError('The layer must be at least as thick as an element of the base is long.', ['thickness']);
  if (given.loveWave !== undefined && layer.speed >= halfSpace.speed)
    throw new InputError('A Love wave needs a layer that is slower than the half-space.', ['loveWave']);
  const history = historyOf(given.loveWave ?? 0, ['loveWave']);
  const [{ dt }, lags] = [prepared, prepared.steps + 1];
  // So long that no wave comes round in time.
  const cells = smoothLength(width + 2 + Math.ceil((Math.max(layer.speed, halfSpace.speed) * dt * lags) / length));
  let surface: Float64Array[] | undefined;
  let pulse: number[][] | undefined;
  const { domains, sides } = boundary;
  const region = prepared.dynamics.body.regions.length;
  return {
    boundary: {
      ...boundary,
      domains: [...domains, { ...domains[0], region, elements, outer: undefined }],
      sides: sides.map((own, element) => {
        const index = elements.indexOf(element);
        return index < 0 ? own : [...own, { domain: domains.length, index, sign: -own[0].sign }];
      }),
    },
    kernel: {
      lags,
      band: lags,
      integrate(source, { panel, slots: [slot] }, row) {
        surface ??= layeredSurface({ cells, length, dt, lags }, layering).values();
        const offset = Math.abs(cellOf(panel.centre) - cellOf(source));
        row.single.set(surface[offset], slot * lags);
        // With the free term, this makes the equation u = DG ∗ τ + incident.
        if (offset === 0) row.double[slot * lags] += 0.5;
      },
    },
    incident(point, step) {
      pulse ??= lovePulse(
        layering,
        (time) => history([0, 0, 0], [0, 0, 0], time),
        range(width).map((j) => (j + 0.5) * length),
        dt,
        lags,
      );
      return pulse[step][cellOf(point)];
    },
  };
}
