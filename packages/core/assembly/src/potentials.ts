import { distance, range, resize, scale, unitVector } from '@greenbound/numerics';
import type { JobDefinition, Team } from '@greenbound/parallel';
import type { Host } from '@greenbound/regularization';
import { columnMap } from './columns.ts';
import { integrateBlocks } from './compression/blocks.ts';
import { blockLayout } from './compression/layout.ts';
import { sampleScales } from './compression/system.ts';
import { type DomainIntegrals, domainIntegrals, solutionOf } from './domain-integrals.ts';
import type { RowSite } from './row-sites.ts';
import { RowBuilder } from './rows.ts';
import type { BoundarySolution } from './solve.ts';

/** A point off a domain's boundary. */
export interface Target {
  point: readonly number[];
  /** The part of the boundary that is nearest to it. */
  anchor: Host;
  /** Whether the domain is bounded, and holds it. */
  enclosed: boolean;
}

/** Measured: with this many targets and as many elements, compression is the quicker. */
const LEAST_FOR_COMPRESSION = 800;

export const potentialsJob: JobDefinition<
  { domain: DomainIntegrals; kind: 'field' | 'flux'; sites: RowSite[]; out: Float64Array; channels: number },
  void
> = {
  module: import.meta.url,
  name: 'potentialsJob',
  async create({ domain, kind, sites, out, channels }) {
    // A few points use too few of the stored rules to map them all.
    const builder = new RowBuilder(domain, await solutionOf(domain), kind, sites.length < 20 ? 0 : undefined);
    if (sites.length < 20) builder.select();
    return {
      handle(index) {
        for (const [k, row] of builder.rowsOf(sites[index]).entries())
          out.set(row.subarray(0, channels), channels * (sites[index].firstRow + k));
      },
      close: () => builder.release(),
    };
  },
};

/**
 * What the two layers of a solved domain give at some points: by target, then by row of the kernel, then by load case, with
 * real and imaginary parts in turn. These are Somigliana's identities, less the constant field of the anchor: what is left of
 * the integrand there is small, so that points keep their accuracy at any distance.
 */
export async function layerPotentials(
  { plan: { boundary, loads, unknowns }, layers, options }: BoundarySolution,
  index: number,
  kind: 'field' | 'flux',
  targets: readonly Target[],
  team: Team,
): Promise<Float64Array> {
  const { components, parts, mesh, size } = boundary;
  const map = columnMap(layers[index], new Int32Array(0), loads.length, parts);
  const domain = domainIntegrals(boundary, index, layers[index], map, options, team.threads, kind === 'flux');
  const scales = sampleScales(boundary, index, unknowns.weights);
  // Rows are made dimensionless, as the equations are: a flux by that of a field which varies over a tenth of the body.
  const sizes =
    kind === 'field'
      ? scales.field
      : scales.traction.flatMap((traction) => range(mesh.dimension).map(() => (10 * traction) / size));
  const directions = sizes.map((each, row) => scale(unitVector(sizes.length, row), 1 / each));
  // Far from the boundary all is small, and so must the error be: a static field falls as a dipole's, and a wave more slowly.
  const reach = Math.max(size, 1 / (boundary.domains[index].medium.fundamental.wavenumber ?? 0));
  const decays = targets.map(({ point, anchor }) => {
    const away = Math.max(size, distance(resize(point, 3), domain.elements[anchor.element].panel.centre));
    const near = Math.min(away, reach);
    return (near / size) ** (mesh.dimension - (kind === 'field' ? 1 : 0)) * (away / near) ** ((mesh.dimension - 1) / 2);
  });
  const sites = targets.map(
    ({ point, anchor, enclosed }, k): RowSite => ({
      sources: [{ point: [...point], hosts: [], weight: [decays[k], 0] }],
      anchor,
      jump: enclosed && kind === 'field' ? -1 : 0,
      directions,
      firstRow: k * sizes.length,
    }),
  );
  const channels = loads.length * parts;
  const out = team.float64(targets.length * sizes.length * channels);
  const { method = 'auto', tolerance = 1 } = options.solver ?? {};
  const least = { auto: LEAST_FOR_COMPRESSION, hmatrix: 100 }[method as string] ?? Infinity;
  if (Math.min(targets.length, domain.elements.length) < least) {
    await team.runOnce(potentialsJob, { domain, kind, sites, out, channels }, sites.length, 'probes');
  } else {
    const layout = blockLayout(sites, domain.elements);
    const { rank, size: ranks } = team.ranks;
    let done = 0;
    const { known, pitch } = await integrateBlocks(
      {
        domain,
        kind,
        sites,
        layout,
        scales,
        tolerance: Math.min(tolerance, options.quadrature?.tolerance ?? 1e-6) / 10,
      },
      { components, parts },
      team,
      (cluster) => cluster % ranks === rank,
      ({ length }) => {
        const from = done;
        done = Math.min(1, done + (ranks * length) / (1.5 * layout.far.length));
        return { phase: 'probes', from, to: done };
      },
    );
    for (const [k, row] of layout.rows.entries())
      out.set(known.subarray(pitch * k, pitch * k + channels), channels * row);
  }
  return out.map(
    (value, k) =>
      (-value * sizes[Math.floor(k / channels) % sizes.length]) / decays[Math.floor(k / (channels * sizes.length))],
  );
}
