// All that a cell needs before any integral: checked phases and bodies, and a mesh.
import { type Boundary, createBoundary, type Medium } from '@greenbound/assembly';
import { InputError, norm, refuseUnknownKeys, unknownName, within } from '@greenbound/numerics';
import { staticMedium } from '@greenbound/statics';
import type { CellConditions } from '../effective/homogenise.ts';
import { type Phase, type Phases, resolvePhases } from '../effective/phases.ts';
import type { Body } from './body.ts';
import { type CellMesh, meshCell } from './mesh/index.ts';
import type { SolidCell } from './problem.ts';
import { readBodies } from './read-bodies.ts';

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
  'method',
  'solver',
];
const METHODS = ['isoparametric', 'subregion-by-subregion'];
const FINEST = 8;

/** A checked and meshed cell. */
export interface PreparedCell extends CellMesh {
  size: number[];
  conditions: CellConditions;
  bodies: Body[];
  phases: Phases;
  /** By region. */
  phaseOf: Phase[];
}

export function prepareCell(problem: SolidCell): PreparedCell {
  refuseUnknownKeys(problem, KEYS);
  const { materials = {}, matrix, cell = {}, resolution = 1, method = METHODS[0] } = problem;
  refuseUnknownKeys(cell, ['size', 'dimension', 'conditions'], ['cell']);
  const { conditions = 'periodic', dimension = 3 } = cell;
  if (dimension !== 3)
    throw new InputError(`A cell with three sizes has the dimension 3, not ${dimension}.`, ['cell', 'dimension']);
  if (!METHODS.includes(method)) throw new InputError(unknownName('method', String(method), METHODS), ['method']);
  if (!(Number.isInteger(resolution) && resolution >= 1 && resolution <= FINEST))
    throw new InputError(`The resolution must be a whole number from 1 to ${FINEST}, but is ${resolution}.`, [
      'resolution',
    ]);
  const { size, bodies } = readBodies(problem);
  const forms = [
    ...(problem.inclusions ?? []).map((form, k) => ({ form, path: ['inclusions', k] })),
    ...(problem.packing ? [{ form: problem.packing, path: ['packing'] }] : []),
  ];
  const uses = forms.flatMap(({ form: { material, coating }, path }) => [
    ...(material === undefined ? [] : [{ name: material, path: [...path, 'material'] }]),
    ...(coating ? [{ name: coating.material, path: [...path, 'coating', 'material'] }] : []),
  ]);
  const phases = resolvePhases(materials, [{ name: matrix, path: ['matrix'] }, ...uses], problem.properties);
  const meshed = meshCell(bodies, size, resolution, conditions === 'periodic');
  const names = meshed.regions.map(({ place }) =>
    place ? (bodies[place.body].layers[place.layer].material as string) : matrix,
  );
  return {
    ...meshed,
    size,
    conditions,
    bodies,
    phases,
    phaseOf: names.map((name) => phases.byName.get(name) as Phase),
  };
}

/** The cell's boundary for one physics. Regions of one phase share their medium. */
export function boundaryOf(
  { mesh, regions, size, bodies, phases, phaseOf }: PreparedCell,
  physics: 'elasticity' | 'piezoelectric' | 'heat',
): Boundary {
  const media = new Map(
    [...phases.byName.values()].map((phase) => [
      phase,
      within(['materials', phase.name], () => staticMedium(physics, phase.material, norm(size))),
    ]),
  );
  return createBoundary({
    mesh,
    regions: regions.map(({ place, elements }, k) => ({
      name: place ? `Inclusion ${bodies[place.body].label}` : 'The matrix',
      medium: media.get(phaseOf[k]) as Medium,
      elements,
      exterior: false,
    })),
    vectorComponents: physics === 'heat' ? 0 : 3,
  });
}
