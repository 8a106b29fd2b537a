import { add, groupBy, type RunOptions, range } from '@greenbound/numerics';
import { freeField } from './free-field.ts';
import type { Placement } from './placement.ts';
import { layerPotentials } from './potentials.ts';
import type { State } from './problem.ts';
import { type BoundarySolution, teamFor } from './solve.ts';
import { addStates } from './surface.ts';

/** What the boundary adds at points inside the material, by load case. */
async function represent(
  solution: BoundarySolution,
  places: readonly Placement[],
  run: RunOptions,
): Promise<Map<Placement, State[]>> {
  const { boundary, loads } = solution.plan;
  const { components, parts, mesh, sides } = boundary;
  const inner = places.filter(({ foot }) => foot);
  const states = new Map<Placement, State[]>();
  if (inner.length === 0) return states;
  // The flux kernels make a point cost about as much as ten collocation points.
  const team = teamFor(boundary, 10 * inner.length, inner.length > 32 ? run : { ...run, threads: 1 });
  try {
    for (const [domain, own] of groupBy(inner, (placement) => placement.domain)) {
      const targets = own.map(({ point, foot }) => ({
        point,
        anchor: {
          element: sides[foot?.element ?? 0].find((side) => side.domain === domain)?.index ?? 0,
          at: foot?.at ?? [0, 0],
        },
        enclosed: boundary.domains[domain].outer !== undefined,
      }));
      const [fields, fluxes] = [
        await layerPotentials(solution, domain, 'field', targets, team),
        await layerPotentials(solution, domain, 'flux', targets, team),
      ];
      const all = range(components * parts);
      own.forEach((placement, index) => {
        const at = (row: number, c: number, j: number): number =>
          (row * loads.length + c) * parts + Math.floor(j / components);
        const rowOf = (j: number): number => index * components + (j % components);
        states.set(
          placement,
          loads.map((_, c) => ({
            field: all.map((j) => fields[at(rowOf(j), c, j)]),
            flux: all.map((j) => range(mesh.dimension).map((k) => fluxes[at(rowOf(j) * mesh.dimension + k, c, j)])),
          })),
        );
      });
    }
    return states;
  } finally {
    await team.close();
  }
}

/** The state at points inside the material, by point and then by load case. */
export async function interiorStates(
  solution: BoundarySolution,
  places: readonly Placement[],
  run: RunOptions,
): Promise<State[][]> {
  const { boundary, loads } = solution.plan;
  const represented = await represent(solution, places, run);
  return places.map((placement) => {
    const { point, domain } = placement;
    const { region, outer } = boundary.domains[domain];
    return loads.map((load, c) => {
      const parts = [represented.get(placement)?.[c], load.loadCase.particular?.[region]?.(point)].filter(
        (part) => part !== undefined,
      );
      const { field, flux } = parts.reduce(addStates, freeField(boundary, load, domain, point));
      return { field: outer ? field : add(field, solution.remote[c](point)), flux };
    });
  });
}
