import { resolveSolid } from '@greenbound/materials';
import {
  formatNumber,
  InputError,
  maxAbs,
  type RunOptions,
  refuseUnknownKeys,
  SolveError,
  within,
} from '@greenbound/numerics';
import { type BaySolution, solveBay } from './bay.ts';
import { type BuildingMode, layOutBuilding, modesOf } from './building.ts';
import { layOutBay } from './layout.ts';
import type { FrameProblem, PlacedBay } from './problem.ts';
import { checkSpectrum, respond, type SpectralResponse } from './spectrum.ts';

/** Solved bays, and the building that they make. */
export interface FrameSolution {
  /** Of all the bays and the building together. */
  unknowns: number;
  /** Reasons to doubt the result. */
  warnings: string[];
  bays: Record<string, BaySolution>;
  /** All of them, from the lowest. None without storeys. */
  modes: BuildingMode[];
  /** One for each direction of the spectrum. */
  responses: SpectralResponse[];
}

function prepare(problem: FrameProblem) {
  refuseUnknownKeys(problem, ['materials', 'bays', 'storeys', 'spectrum']);
  const { materials = {}, bays = {}, storeys, spectrum } = problem;
  for (const [name, material] of Object.entries(materials))
    within(['materials', name], () => resolveSolid(material, 3));
  const layouts = Object.entries(bays).map(([name, bay]) => ({
    name,
    layout: within(['bays', name], () => layOutBay(bay, materials)),
  }));
  if (!storeys && layouts.length === 0) throw new InputError('The problem needs "bays", "storeys" or both.', []);
  if (spectrum && !storeys) throw new InputError('A spectrum needs "storeys" to shake.', ['spectrum']);
  const building = storeys && within(['storeys'], () => layOutBuilding(storeys, Object.keys(bays)));
  const shaking = building && spectrum && within(['spectrum'], () => checkSpectrum(spectrum, building));
  const unknowns = layouts.reduce((sum, { layout }) => sum + layout.unknowns, building?.masses.length ?? 0);
  return { layouts, building, shaking, unknowns };
}

function doubtsOf(name: string, { pushes }: BaySolution): string[] {
  const miss = maxAbs(pushes.map(({ equilibrium }) => equilibrium));
  const [forward, back] = pushes.map(({ sway, load }) => sway / load);
  const uneven = Math.max(forward, back) > 1.2 * Math.min(forward, back);
  return [
    ...(miss <= 0.02
      ? []
      : [
          `In the bay "${name}", loads and reactions miss balance by ${formatNumber(100 * miss, 2)} %, and its stiffness may be off by as much. Use shorter elements.`,
        ]),
    ...(uneven
      ? [
          `The bay "${name}" sways by ${pushes.map(({ sway }) => formatNumber(sway, 3)).join(' one way and by ')} the other. Its stiffness is that of the mean sway.`,
        ]
      : []),
  ];
}

/** Checks a problem as {@link solveFrames} does, and tells its size, without solving it. */
export const checkFrames = (problem: FrameProblem): { unknowns: number } => ({ unknowns: prepare(problem).unknowns });

/**
 * The sideways stiffness of bays, bare or filled with masonry; and the modes and earthquake response of a building with
 * rigid floors that is made of them (Bakas, Babouskos, Kokkinos and Katsikadelis).
 *
 * @throws InputError if the problem cannot be solved as given. Its `path` leads to the value at fault.
 * @throws SolveError if the joints of a bay find no equilibrium.
 */
export async function solveFrames(problem: FrameProblem, options: RunOptions = {}): Promise<FrameSolution> {
  const { layouts, building, shaking, unknowns } = prepare(problem);
  const solved: [string, BaySolution][] = [];
  for (const { name, layout } of layouts) {
    options.onProgress?.({ phase: 'bays', fraction: solved.length / layouts.length });
    try {
      solved.push([name, await solveBay(layout, options)]);
    } catch (error) {
      if (error instanceof InputError) throw new InputError(error.message, ['bays', name, ...(error.path ?? [])]);
      throw error instanceof SolveError ? new SolveError(`The bay "${name}": ${error.message}`) : error;
    }
  }
  const bays = Object.fromEntries(solved);
  const stiffnessOf = ({ bay, stiffness }: PlacedBay): number => stiffness ?? bays[bay as string].stiffness;
  const modes = building ? modesOf(building, stiffnessOf) : [];
  const responses =
    building && shaking ? within(['spectrum'], () => respond(building, modes, stiffnessOf, shaking)) : [];
  return { unknowns, warnings: solved.flatMap(([name, bay]) => doubtsOf(name, bay)), bays, modes, responses };
}
