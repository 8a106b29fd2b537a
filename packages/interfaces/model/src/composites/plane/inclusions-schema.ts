import { z } from 'zod';
import { meshSource, selection } from '../../geometry/index.ts';
import { material } from '../../statics/material.ts';
import { constant, header, name, point, surfaceValue, vectorOf } from '../../values.ts';
import { circleKeys, packingKeys } from '../schema.ts';

const pair = z.array(constant).length(2);

const region = z.strictObject({
  material: name.describe('The matrix.'),
  exterior: z.boolean().optional().describe('True for the unbounded plane. Otherwise a mesh outlines the plate.'),
  remoteStress: z.strictObject({ xx: constant, yy: constant, xy: constant }).partial().optional(),
});

const condition = z
  .strictObject({ displacement: vectorOf(surfaceValue), traction: vectorOf(surfaceValue), pressure: surfaceValue })
  .partial()
  .extend({ at: selection });

/** The model file of circular inclusions in a plane or a plate. */
export const inclusionsSchema = z.strictObject({
  ...header,
  physics: z.literal('inclusions'),
  plane: z.enum(['strain', 'stress']),
  materials: z.record(z.string(), material),
  regions: z.array(region).length(1, 'Give one region: the matrix.'),
  ...z
    .strictObject({
      inclusions: z.array(z.strictObject({ name: name.optional(), centre: point, radius: constant, ...circleKeys })),
      packing: z.strictObject({
        ...packingKeys,
        ...circleKeys,
        corner: pair.optional().describe('Of the box that it fills. Default: the origin.'),
        size: pair.optional().describe('Of the box that it fills.'),
      }),
      mesh: meshSource.describe('The outline of a bounded plate, without its circles.'),
      conditions: z.array(condition).describe('On the edges of a bounded plate.'),
      probes: z.array(point),
      method: z.enum(['imperfect-inclusions', 'circular-elements']),
      terms: z.int().describe('For imperfect-inclusions: the highest harmonic on each rim. Default: by the tolerance.'),
      nodes: z.int().describe('For circular-elements: the nodes of each circle. Default: by the tolerance.'),
      solver: z.strictObject({ method: z.enum(['auto', 'gauss-seidel', 'dense']), tolerance: constant }).partial(),
    })
    .partial().shape,
});

export type InclusionsModel = z.output<typeof inclusionsSchema>;
