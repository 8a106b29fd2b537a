import {
  lawSlots,
  MATERIAL_PRESETS,
  resolveConductivity,
  resolveSolid,
  type Solid,
  type SolidInput,
} from '@greenbound/materials';
import { InputError, type InputPath, unknownName, within } from '@greenbound/numerics';

const PROPERTIES = ['stiffness', 'conductivity'] as const;

/** What can be asked of a cell. With a piezoelectric phase, `stiffness` includes the electric constants. */
export type CellProperty = (typeof PROPERTIES)[number];

/** A checked material of a cell, in global axes, with what the wanted properties need. */
export interface Phase {
  name: string;
  material: SolidInput;
  solid?: Solid;
  /** 6×6, from strain to stress; or 9×9, from strain and ∇φ to stress and D. */
  law?: number[][];
  /** 3×3. */
  conductivity?: number[][];
}

/** The phases of a cell, and the problems to solve on it. */
export interface Phases {
  byName: Map<string, Phase>;
  /** Missing if the stiffness is not wanted. */
  mechanics?: 'elasticity' | 'piezoelectric';
  conducts: boolean;
}

const keysOf = (material: SolidInput): string[] =>
  Object.entries({ ...MATERIAL_PRESETS[material.preset ?? '']?.constants, ...material })
    .filter(([, value]) => value !== undefined)
    .map(([key]) => key);

const has = (material: SolidInput, pattern: RegExp): boolean => keysOf(material).some((key) => pattern.test(key));

function lawOf({ stiffness }: Solid): number[][] {
  if (!stiffness)
    throw new InputError('A phase of a cell needs nu below 0.5. Give nu its true value, such as 0.499.', ['nu']);
  const slots = lawSlots(stiffness[0].length);
  return slots.map(([J, i]) => slots.map(([K, m]) => stiffness[i][J][K][m]));
}

/**
 * Checks the materials that a cell `uses`, the matrix first. By default the stiffness is wanted if the matrix has one,
 * and the conductivity if every phase has one.
 */
export function resolvePhases(
  materials: Readonly<Record<string, SolidInput>>,
  uses: readonly { name: string; path: InputPath }[],
  properties?: readonly CellProperty[],
): Phases {
  for (const { name, path } of uses)
    if (!Object.hasOwn(materials, name))
      throw new InputError(unknownName('material', String(name), Object.keys(materials)), path);
  properties?.forEach((property, k) => {
    if (!PROPERTIES.includes(property))
      throw new InputError(unknownName('property', String(property), PROPERTIES), ['properties', k]);
  });
  if (properties?.length === 0) throw new InputError('Ask for stiffness, conductivity or both.', ['properties']);
  const names = [...new Set(uses.map(({ name }) => name))];
  const used = names.map((name) => materials[name]);
  const elastic = properties?.includes('stiffness') ?? (has(used[0], /^(E\d?|C|S)$/) || !has(used[0], /^k$/));
  const conducts = properties?.includes('conductivity') ?? (!elastic || used.every((each) => has(each, /^k$/)));
  const coupled = used.some((each) => has(each, /^[ed]$/));
  const phases = names.map(
    (name, k): Phase =>
      within(['materials', name], () => {
        const solid = elastic ? resolveSolid(used[k], coupled ? 4 : 3) : undefined;
        const conductivity = conducts ? resolveConductivity(used[k], 3) : undefined;
        return { name, material: used[k], solid, law: solid && lawOf(solid), conductivity };
      }),
  );
  return {
    byName: new Map(phases.map((phase) => [phase.name, phase])),
    mechanics: !elastic ? undefined : coupled ? 'piezoelectric' : 'elasticity',
    conducts,
  };
}
