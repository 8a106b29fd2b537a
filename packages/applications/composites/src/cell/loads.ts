// From the means that a user prescribes to the mean gradient of a law, and from gradients and fluxes back to named states.
import { invertLaw, type Tensor, vonMises } from '@greenbound/materials';
import { dot, InputError, norm, refuseUnknownKeys, within } from '@greenbound/numerics';
import type { Phases } from '../effective/phases.ts';
import type { CellLoad, CellState } from './problem.ts';

/** A load on the mechanical law (`law`) or the thermal one (`conductivity`), by the rows of that law. */
export interface MeanLoad {
  name: string;
  on: 'law' | 'conductivity';
  /** Whether the value is the row's gradient, and not its flux. */
  held: boolean[];
  values: number[];
}

/** Each field's keys, its components, the sign from a gradient and a flux to them, and whether silence holds the gradient. */
const STRAIN = { keys: ['strain', 'stress'], parts: ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'], signs: [1, 1], held: false } as const;
const ELECTRIC = { keys: ['electricField', 'electricDisplacement'], parts: ['x', 'y', 'z'], signs: [-1, 1], held: true } as const;
const THERMAL = { keys: ['temperatureGradient', 'heatFlux'], parts: ['x', 'y', 'z'], signs: [1, -1], held: false } as const;

function readLoad(load: CellLoad, index: number, { mechanics, conducts }: Phases): MeanLoad {
  refuseUnknownKeys(load, ['name', ...STRAIN.keys, ...ELECTRIC.keys, ...THERMAL.keys]);
  const [strained, charged, heated] = [STRAIN, ELECTRIC, THERMAL].map(({ keys }) => keys.find((key) => load[key]));
  if (heated && (strained ?? charged))
    throw new InputError(`Give ${heated} a load of its own: conduction is solved apart from the stiffness.`, [heated]);
  if (heated && !conducts) throw new InputError(`${heated} needs the conductivity, with k for every phase.`, [heated]);
  if (strained && !mechanics) throw new InputError(`${strained} needs the stiffness among the properties.`, [strained]);
  if (charged && mechanics !== 'piezoelectric') throw new InputError(`${charged} needs a piezoelectric phase.`, [charged]);
  const fields = heated ? [THERMAL] : mechanics === 'piezoelectric' ? [STRAIN, ELECTRIC] : [STRAIN];
  const rows = fields.flatMap(({ keys, parts, signs, held }) => {
    const given = keys.map((key) => (load[key] ?? {}) as Record<string, number | undefined>);
    for (const [k, key] of keys.entries()) refuseUnknownKeys(given[k], parts, [key]);
    return parts.map((part) => {
      const which = given.findLastIndex((values) => values[part] !== undefined);
      if (which < 0) return { held, value: 0 };
      const [value, path] = [given[which][part] as number, [keys[which], part]];
      if (!Number.isFinite(value)) throw new InputError(`${path.join('.')} must be a finite number, but is ${value}.`, path);
      if (which === 1 && given[0][part] !== undefined)
        throw new InputError(`Give ${keys[0]}.${part} or ${keys[1]}.${part}: each follows from the other.`, path);
      return { held: which === 0, value: signs[which] * value };
    });
  });
  if (rows.every(({ value }) => value === 0)) throw new InputError('The load is zero. Give it a stress, a strain or a gradient.');
  return {
    name: load.name ?? `load ${index + 1}`,
    on: heated ? 'conductivity' : 'law',
    held: rows.map(({ held }) => held),
    values: rows.map(({ value }) => value),
  };
}

/** Checks a cell's loads, or supplies the default ones. */
export function readLoads(loads: readonly CellLoad[] | undefined, phases: Phases): MeanLoad[] {
  const usual = [
    ...(phases.mechanics ? [{ name: 'unit stress along x', stress: { xx: 1 } }] : []),
    ...(phases.conducts ? [{ name: 'unit temperature gradient along x', temperatureGradient: { x: 1 } }] : []),
  ];
  return (loads ?? usual).map((load, k) => within(['loads', k], () => readLoad(load, k, phases)));
}

/** The mean gradient that a load gives a material of this effective `law`. */
export function meanGradient({ held, values }: MeanLoad, law: Tensor): number[] {
  const gradient = values.map((value, i) => (held[i] ? value : 0));
  const free = [...held.keys()].filter((i) => !held[i]);
  if (free.length === 0) return gradient;
  const missing = free.map((i) => values[i] - dot(law[i], gradient));
  for (const [k, row] of invertLaw(free.map((i) => free.map((j) => law[i][j]))).entries())
    gradient[free[k]] = dot(row, missing);
  return gradient;
}

/** Names the `gradient` of a 3×3, 6×6 or 9×9 `law`, and the flux that goes with it. */
export function cellState(law: Tensor, gradient: readonly number[]): CellState {
  const flux = law.map((row) => dot(row, gradient));
  if (law.length === 3) return { temperatureGradient: [...gradient], heatFlux: flux.map((value) => 0 - value) };
  const electric = { electricField: gradient.slice(6).map((value) => 0 - value), electricDisplacement: flux.slice(6) };
  return { stress: flux.slice(0, 6), vonMises: vonMises(flux), strain: gradient.slice(0, 6), ...(law.length > 6 && electric) };
}

/** What peaks are judged by: the von Mises stress, or the size of the heat flux. */
export const intensityOf = (state: CellState): number => state.vonMises ?? norm(state.heatFlux ?? []);
