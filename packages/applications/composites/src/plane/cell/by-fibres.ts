// The method `coated-fibres`: each fibre is one circular element, condensed once for all that are like it.
import type { Point } from '@greenbound/geometry';
import type { Tensor } from '@greenbound/materials';
import { add, dot, norm, range, scale } from '@greenbound/numerics';
import { separation } from '../../packing/grid.ts';
import type { Circle } from '../elements/circle.ts';
import { discretize, tailWarnings } from '../elements/discretize.ts';
import type { LoadedMedium } from '../elements/fibre.ts';
import { CircleFields } from '../elements/fields.ts';
import { gathered, lattice } from '../elements/lattice.ts';
import { OuterBoundary, outlineOf } from '../elements/outer-boundary.ts';
import { isDirect, solveCircles, unknownsOf } from '../elements/solve.ts';
import { bytesOf } from '../elements/system.ts';
import { onOneThread } from '../one-thread.ts';
import type { SectionLaws } from './law.ts';
import { halved, meshOf, tangentTo, wallPieces } from './outline.ts';
import type { GroupPlan, Section, SectionSettings } from './section.ts';

/** Walls that bear each load as a uniform strain or a uniform stress. */
function wallsOf(
  { size, conditions, circles }: Section,
  laws: SectionLaws,
  group: readonly number[],
  matrix: LoadedMedium,
  { tolerance, resolution }: SectionSettings,
): OuterBoundary {
  const part = Math.min(0.5, (0.4 * Math.sqrt(matrix.roundness) * (tolerance / 1e-6) ** (1 / 5)) / resolution);
  const sizeAt = (point: Point): number => {
    const least = Math.min(...size, ...circles.map((circle) => tangentTo(circle, point)));
    const toCorner = norm(size.map((side, k) => Math.min(point[k], side - point[k])));
    return part * Math.min(least, Math.max(0.2 * least, 4 * toCorner));
  };
  const mesh = meshOf(
    wallPieces(size, []).flatMap((wall) => halved(wall, sizeAt)),
    size,
  );
  const held = conditions === 'displacement';
  const tensors = matrix.prestress.map((prestress, load) =>
    held ? laws.unit(group, load, 0.5) : laws.unit(group, load, 1).map((row, J) => add(row, prestress[J], -1)),
  );
  return new OuterBoundary(outlineOf(mesh, matrix, laws.turns(group), 3), matrix, (_, J) => ({
    held,
    values: (point, normal) => tensors.map((tensor) => dot(tensor[J], held ? point : normal)),
  }));
}

export function byFibres(
  section: Section,
  laws: SectionLaws,
  group: readonly number[],
  settings: SectionSettings,
): GroupPlan {
  const { size, conditions } = section;
  const { tolerance, resolution, solver } = settings;
  const periodic = conditions === 'periodic';
  const { centres, middle } = periodic
    ? gathered(section.circles, size)
    : { centres: section.circles.map(({ centre }) => centre), middle: scale(size, 0.5) };
  const circles = section.circles.map((circle, k) => ({ ...circle, centre: centres[k] }));
  const mediumOf = laws.media(group, size);
  const matrix = mediumOf(section.matrix);
  // The error in energy, and so in the effective properties, goes as the square of that in stress.
  const accuracy = 0.3 * Math.sqrt(tolerance);
  const toWall = ({ centre }: Circle): number =>
    Math.min(...size.map((side, k) => Math.min(centre[k], side - centre[k])));
  const elements = discretize(section.circles, {
    matrix,
    mediumOf,
    axes: group.map((J) => (laws.isSolid ? J : 3)),
    modulus: laws.units[0] ** 2,
    accuracy,
    resolution,
    ...(periodic ? { period: size } : { toWall }),
  }).map((element, k) => ({ ...element, centre: centres[k] }));

  const loads = range(laws.units.length);
  const uniform = loads.map((load) => ({
    gradient: laws.unit(group, load, 0.5),
    flux: laws.flux(section.matrix, group, load).map((row, J) => add(row, matrix.prestress[load][J], -1)),
  }));
  const surroundings = periodic
    ? lattice(matrix, circles, size, middle, uniform, Math.max(1e-11, 0.01 * tolerance))
    : wallsOf(section, laws, group, matrix, settings);
  const [system, quadrature] = [{ matrix, elements, surroundings }, 0.1 * tolerance];
  const direct = isDirect(system, solver?.method);

  const solve: GroupPlan['solve'] = async (options) => {
    const solution = await onOneThread(options, (team) => solveCircles(system, quadrature, direct, team));
    return {
      warnings: tailWarnings(section.circles, solution.tails, Math.max(3e-3, 10 * accuracy), 'Raise the resolution.'),
      condensations: solution.condensations,
      integrals(load) {
        const fields = new CircleFields(
          solution,
          loads.map((other) => +(other === load)),
        );
        const { rims, layers } = fields.gradientIntegrals();
        const whole =
          (conditions === 'traction' && fields.wallIntegral()) ||
          uniform[load].gradient.map((row) => scale(row, size[0] * size[1]));
        const inner = circles.flatMap((circle, k) =>
          circle.layers.map(({ material }, layer) => ({ material, integral: layers[k][layer] })),
        );
        return {
          whole,
          pieces: [{ material: section.matrix, integral: whole.map((row, J) => add(row, rims[J])) }, ...inner],
        };
      },
      fluxes: (weights, sites, wanted) =>
        onOneThread(options, async (team) => {
          const fields = new CircleFields(solution, weights);
          const fluxes: Tensor[] = [];
          for (const { point, inclusion, offset, layer } of sites) {
            const beside = add(centres[inclusion], offset);
            const close = norm(offset) < 1.001 * circles[inclusion].radius;
            const inCell = !periodic ? point : close ? beside : add(middle, separation(middle, point, size));
            const { flux } =
              layer < 0
                ? fields.inMatrix(inCell, wanted, true)
                : fields.inLayer(inclusion, layer, beside, wanted, true);
            if (fluxes.push(flux) % 256 === 0) await team.report('fields', fluxes.length / sites.length);
          }
          return fluxes;
        }),
    };
  };
  return { unknowns: unknownsOf(system), bytes: bytesOf(system, quadrature), solve };
}
