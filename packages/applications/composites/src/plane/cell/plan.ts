// Checks a cell, and lays out its plane problems.
import type { Tensor } from '@greenbound/materials';
import { formatPoint, InputError, refuseUnknownKeys, unknownName } from '@greenbound/numerics';
import { type CheckedLoad, checkMeanLoads } from '../../effective/mean-loads.ts';
import { type Phases, resolvePhases } from '../../effective/phases.ts';
import { refuseOverlaps } from '../../packing/overlaps.ts';
import { toleranceOf } from '../inclusions/prepare.ts';
import { type Layout, layoutOf, planePoint, positive, published } from '../layout.ts';
import { byFibres } from './by-fibres.ts';
import { byMesh } from './by-mesh.ts';
import { SectionLaws } from './law.ts';
import type { PlaneCell, PlaneCellSummary } from './problem.ts';
import { firstCut, type GroupPlan, isInCell, partsOf, type Section, type Site, siteOf } from './section.ts';

const KEYS = [
  'materials',
  'matrix',
  'cell',
  'inclusions',
  'packing',
  'properties',
  'loads',
  'probes',
  'resolution',
  'solver',
  'method',
];
const METHODS = ['coated-fibres', 'isoparametric'] as const;
const CONDITIONS = ['periodic', 'displacement', 'traction'] as const;
const LONGEST = 50;

export interface CellPlan {
  section: Section;
  phases: Phases;
  loads: CheckedLoad[];
  probes: Site[];
  /** The mechanical and the thermal problem, as far as they are wanted. */
  physics: { on: 'law' | 'conductivity'; laws: SectionLaws; groups: GroupPlan[] }[];
  tolerance: number;
  check: PlaneCellSummary;
}

function sectionOf(problem: PlaneCell): { section: Section; uses: Layout['uses'] } {
  const { cell = {}, matrix } = problem;
  refuseUnknownKeys(cell, ['size', 'dimension', 'conditions'], ['cell']);
  const conditions = (cell.conditions ?? 'periodic') as Section['conditions'];
  if (!CONDITIONS.includes(conditions))
    throw new InputError(unknownName('conditions for a 2D cell', String(conditions), CONDITIONS), [
      'cell',
      'conditions',
    ]);
  if ((cell.dimension ?? 2) !== 2)
    throw new InputError('A cell with two sizes has the dimension 2.', ['cell', 'dimension']);
  const path = ['cell', 'size'];
  if (cell.size ? cell.size.length !== 2 : !problem.packing)
    throw new InputError('The cell needs a size: its two sides.', path);
  const given = cell.size?.map((side, k) => positive(side, 'A side of the cell', [...path, k]));
  const {
    circles,
    uses,
    size = given as number[],
  } = layoutOf(problem, { size: given, clearOfWalls: conditions !== 'periodic' });
  if (Math.max(...size) > LONGEST * Math.min(...size))
    throw new InputError(`The cell may be at most ${LONGEST} times as long as it is wide.`, path);
  for (const { centre, radius, path: own = [] } of circles) {
    if (Math.hypot(...centre.map((x, k) => Math.max(0, -x, x - size[k]))) < radius) continue;
    throw new InputError(
      `The inclusion at ${formatPoint(centre)} is outside the cell, which spans from the origin to ${formatPoint(size)}.`,
      [...own, 'centre'],
    );
  }
  refuseOverlaps(circles, size);
  return { section: { size, conditions, matrix, circles }, uses };
}

function methodOf({ method }: PlaneCell, section: Section): PlaneCellSummary['method'] {
  const cut = section.conditions !== 'periodic' && firstCut(section) >= 0;
  if (method === undefined) return cut ? 'isoparametric' : 'coated-fibres';
  if (!METHODS.includes(method))
    throw new InputError(unknownName('method for a 2D cell', String(method), METHODS), ['method']);
  if (method === 'coated-fibres' && cut)
    throw new InputError('A wall cuts an inclusion, which needs periodic conditions or the method isoparametric.', [
      'method',
    ]);
  return method;
}

function fractionsOf(section: Section): Record<string, number> {
  const parts = partsOf(section).flat();
  const fractions = new Map([[section.matrix, parts.reduce((rest, { fraction }) => rest - fraction, 1)]]);
  for (const { material, fraction } of parts)
    if (material !== undefined) fractions.set(material, (fractions.get(material) ?? 0) + fraction);
  return Object.fromEntries(fractions);
}

export function planCell(problem: PlaneCell): CellPlan {
  refuseUnknownKeys(problem, KEYS);
  const { section, uses } = sectionOf(problem);
  const { matrix, resolution = 1, solver } = problem;
  const phases = resolvePhases(problem.materials, [{ name: matrix, path: ['matrix'] }, ...uses], problem.properties);
  const loads = checkMeanLoads(problem.loads, phases);
  const probes = (problem.probes ?? []).map((given, k) => {
    const point = planePoint(given, 'A probe', ['probes', k]);
    const inside = isInCell(section, point);
    const site = inside && siteOf(section, point);
    if (site) return site;
    throw new InputError(`The probe at ${formatPoint(point)} is ${inside ? 'in a void' : 'outside the cell'}.`, [
      'probes',
      k,
    ]);
  });
  if (!(resolution >= 0.25 && resolution <= 16))
    throw new InputError(`The resolution must be from 0.25 to 16, but is ${resolution}.`, ['resolution']);
  const tolerance = toleranceOf(solver, ['auto', 'dense', 'hmatrix', 'lu', 'gmres'], 1e-6);
  const method = methodOf(problem, section);
  const planGroup = method === 'coated-fibres' ? byFibres : byMesh;
  const physics = (['law', 'conductivity'] as const)
    .filter((on) => phases.byName.get(matrix)?.[on])
    .map((on) => {
      const laws = new SectionLaws(
        new Map([...phases.byName].map(([name, phase]) => [name, phase[on] as Tensor])),
        matrix,
      );
      return {
        on,
        laws,
        groups: laws.groups.map((group) => planGroup(section, laws, group, { tolerance, resolution, solver })),
      };
    });
  const groups = physics.flatMap((each) => each.groups);
  const check = {
    method,
    size: section.size,
    inclusions: section.circles.map(published),
    fractions: fractionsOf(section),
    porosity: partsOf(section)
      .flat()
      .reduce((sum, { material, fraction }) => sum + (material === undefined ? fraction : 0), 0),
    unknowns: groups.reduce((sum, { unknowns }) => sum + unknowns, 0),
    bytes: Math.max(...groups.map(({ bytes }) => bytes)),
  };
  return { section, phases, loads, probes, physics, tolerance, check };
}
