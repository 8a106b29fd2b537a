import {
  type BoundarySolution,
  fieldsOf,
  nodalStates,
  probe,
  reflectState,
  representedField,
  type State,
  type SurfaceMesh,
} from '@greenbound/assembly';
import type { Point } from '@greenbound/geometry';
import { dot, maxAbs, norm, normalize, type RunOptions, reject, scale, zeros } from '@greenbound/numerics';
import type { Mode, ModeQuantities } from './problem.ts';
import type { FreeBody, Root } from './system.ts';

/** The real part of a complex vector, turned to make that as large as it can be; and the share of it that this keeps. */
function realPart([re, im]: number[][]): { real: number[]; share: number } {
  const angle = Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im)) / 2;
  const real = re.map((value, k) => value * Math.cos(angle) + im[k] * Math.sin(angle));
  return { real, share: norm(real) / Math.hypot(norm(re), norm(im)) };
}

/**
 * The same roots with real vectors. Roots that lie closer together than their own error come as complex mixtures of
 * their true shapes, so each gives up what the earlier ones have taken.
 */
export function withRealVectors(roots: readonly Root[]): Root[] {
  const done: { root: Root; real: number[] }[] = [];
  for (const root of roots) {
    const { omega, vector, plan } = root;
    const parts = [0, 1].map((part) => [...vector.filter((_, k) => k % 2 === part)]);
    const { share } = realPart(parts);
    const basis: number[][] = [];
    for (const earlier of done) {
      const error = share < 0.995 ? 10 : 0.5;
      const blur = 1e-5 * omega[0] + error * Math.max(Math.abs(omega[1]), Math.abs(earlier.root.omega[1]));
      if (earlier.root.plan === plan && omega[0] - earlier.root.omega[0] < blur)
        basis.push(normalize(reject(earlier.real, basis)));
    }
    done.push({ root, real: normalize(realPart(parts.map((part) => reject(part, basis))).real) });
  }
  return done.map(({ root, real }) => ({ ...root, vector: root.vector.map((_, k) => (k % 2 ? 0 : real[k / 2])) }));
}

const FIELD_KEYS = ['displacement', 'pressure', 'electricPotential', 'magneticPotential'];

/** The field, without its flux, at each of the problem's field points that is in the material. */
async function fieldsAtPoints({ prepared }: FreeBody, solution: BoundarySolution): Promise<(State | undefined)[]> {
  const { boundary } = solution.plan;
  const { fieldPlaces } = prepared;
  const states = await Promise.all(
    fieldPlaces.map(async (at) => (at?.onSurface ? (await probe(fieldsOf(solution), [at]))[0].states[0] : undefined)),
  );
  for (const domain of boundary.domains.keys()) {
    const targets = fieldPlaces.flatMap((at, index) => {
      if (at?.domain !== domain || at.onSurface || !at.foot) return [];
      const anchor = { element: boundary.domains[domain].elements.indexOf(at.foot.element), at: at.foot.at };
      return [{ ...at, index, anchor, inside: true }];
    });
    for (const [k, field] of (await representedField(solution, domain, targets)).entries()) {
      const state = { field, flux: field.map(() => zeros(boundary.mesh.dimension)) };
      states[targets[k].index] = reflectState(targets[k].image, state, boundary.components, boundary.vectorComponents);
    }
  }
  return states;
}

/** A mode's quantities. `inside` holds fields that were sampled in the material, and `shown` asks for the whole shape. */
export async function describeMode(
  body: FreeBody,
  solution: BoundarySolution,
  [omega, imaginaryPart]: Root['omega'],
  inside: readonly number[][],
  shown: SurfaceMesh | undefined,
  run: RunOptions,
): Promise<Mode> {
  const { prepared, inertial } = body;
  const { problem, media, places, fieldPlaces } = prepared;
  const { components, domains } = solution.plan.boundary;
  const probes = await probe(fieldsOf(solution), places, run);
  const atPoints = shown ? await fieldsAtPoints(body, solution) : [];
  const largest = (fields: readonly (readonly number[])[]): number[] =>
    fields.map((field) => field.slice(0, inertial)).reduce((a, b) => (norm(b) > 1.000001 * norm(a) ? b : a), [0]);
  const onSurface = largest(
    solution.layers.flatMap(({ densities, fieldSlots }) => densities.slice(0, fieldSlots).map(({ known }) => known[0])),
  );
  const within = largest([...inside, ...atPoints.map((state) => state?.field ?? [0])]);
  const peak = norm(onSurface) > 1e-2 * norm(within) ? onSurface : within;
  const factor = (peak.includes(maxAbs(peak)) ? 1 : -1) / norm(peak);

  const describe = (region: number, { field, flux }: State, point: Point): ModeQuantities => {
    // ρ ∂v/∂t = −∇p, and a fluid's flux is ∇p/ρ.
    const fluxes = flux.slice(0, components).map((row) => scale(row, media[region].fluid ? -factor / omega : factor));
    return media[region].describe({ field: scale(field.slice(0, components), factor), flux: fluxes }, [], point);
  };
  const mode = {
    omega,
    frequency: omega / (2 * Math.PI),
    imaginaryPart,
    probes: (problem.probes ?? []).map((point, p) => ({
      point,
      ...describe(probes[p].region, probes[p].states[0], probes[p].point),
    })),
  };
  if (!shown) return mode;
  return {
    ...mode,
    surface: nodalStates(fieldsOf(solution), shown).map(([state], node) =>
      describe(shown.nodes[node].region, state, shown.mesh.nodes[node]),
    ),
    fieldPoints: fieldPlaces.map((at, index) => {
      const state = atPoints[index];
      if (!at || !state) return null;
      const quantities = Object.entries(describe(domains[at.domain].region, state, at.point));
      return Object.fromEntries(quantities.filter(([key]) => FIELD_KEYS.includes(key)));
    }),
  };
}
