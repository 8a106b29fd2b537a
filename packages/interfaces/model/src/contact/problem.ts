import { type ContactBody, type ContactProblem, type MeasuredSurface, parseHeights } from '@greenbound/contact';
import { decodeText } from '@greenbound/io';
import { InputError } from '@greenbound/numerics';
import type { z } from 'zod';
import type { Host } from '../analysis.ts';
import { loadMesh } from '../geometry/index.ts';
import type { contactSchema, surfaceFile } from './schema.ts';

async function loadSurface(
  { file, spacing, scale = 1, level }: z.output<typeof surfaceFile>,
  host: Host,
): Promise<MeasuredSurface> {
  const factors = typeof scale === 'number' ? [scale, scale, scale] : scale;
  if (!(factors[0] > 0 && factors[1] > 0 && factors[2] !== 0))
    throw new InputError('The scale must be positive. Only that of z may be negative, for a file of depths.', [
      'surface',
      'scale',
    ]);
  const read = parseHeights(decodeText(await host.readFile(file)), file);
  if (read.spacing && spacing !== undefined)
    throw new InputError(`"${file}" has coordinates, which give the spacing. To change its units, use "scale".`, [
      'surface',
      'spacing',
    ]);
  const steps =
    read.spacing?.map((step, k) => step * factors[k]) ?? (typeof spacing === 'number' ? [spacing, spacing] : spacing);
  if (!steps) throw new InputError(`"${file}" is a bare table of heights, so it needs a "spacing".`, ['surface']);
  return { cells: read.cells, spacing: steps, values: read.values.map((value) => value * factors[2]), level };
}

export async function problemOf(
  { bodies: given, grid, friction, steps, solver }: z.output<typeof contactSchema>,
  host: Host,
): Promise<ContactProblem> {
  const bodies: ContactBody[] = [];
  for (const [b, { surface, mesh, ...body }] of given.entries()) {
    try {
      bodies.push({
        ...body,
        surface: surface && (await loadSurface(surface, host)),
        mesh: mesh === undefined ? mesh : (await loadMesh(mesh, host)).mesh,
      });
    } catch (error) {
      throw error instanceof InputError && error.path
        ? new InputError(error.message, ['bodies', b, ...error.path])
        : error;
    }
  }
  return { bodies, grid, friction, steps, solver };
}
