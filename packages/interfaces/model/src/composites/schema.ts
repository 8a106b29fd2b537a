import { z } from 'zod';
import { material } from '../statics/material.ts';
import { constant, header, name, point } from '../values.ts';
import { curvedFibreKeys, fibreKeys } from './solid/schema.ts';

const tensor = z
  .strictObject({ xx: constant, yy: constant, zz: constant, yz: constant, xz: constant, xy: constant })
  .partial();

/** What an inclusion is made of. */
export const circleKeys = z
  .strictObject({
    material: name.describe('Default: none, so a hole.'),
    bore: constant.describe('The radius of an empty core.'),
    coating: z.strictObject({ thickness: constant, material: name }).describe('A layer outside the radius.'),
    compliance: z
      .strictObject({ normal: constant, shear: constant })
      .partial()
      .describe('In 2D: the opening and the slip of the outer interface, for each unit of traction.'),
  })
  .partial().shape;

const inclusion = z.strictObject({
  name: name.optional(),
  centre: point.optional(),
  radius: constant,
  ...circleKeys,
  ...fibreKeys,
  ...curvedFibreKeys,
});

/** How equal inclusions are laid out. */
export const packingKeys = {
  type: z.enum(['random', 'square', 'hexagonal']),
  count: z.number().int().optional(),
  fraction: constant.optional().describe('The part of the cell, or of its cross-section, within the radius.'),
  radius: constant.optional(),
  seed: z.number().int().optional().describe('The same seed gives the same random layout. Default 1.'),
  gap: constant.optional().describe('The least gap in a random layout, as a part of the radius. Default 0.1.'),
};

const packing = z.strictObject({ ...packingKeys, ...circleKeys, ...fibreKeys });

const load = z
  .strictObject({
    name,
    stress: tensor.describe('The mean stress.'),
    strain: tensor.describe('In its place, the mean strain, with tensor shears.'),
    electricField: point,
    temperatureGradient: point,
  })
  .partial();

/** The model file of a composite. */
export const compositeSchema = z.strictObject({
  ...header,
  physics: z.literal('composite'),
  materials: z.record(z.string(), material),
  matrix: name.describe('The material around the inclusions.'),
  ...z
    .strictObject({
      cell: z
        .strictObject({
          size: point.describe('The cell spans from the origin to here.'),
          dimension: z.literal([2, 3]).describe('Needed only if the packing gives the size. Default 2.'),
          conditions: z.enum(['periodic', 'displacement', 'traction', 'symmetric']).describe('Default periodic.'),
        })
        .partial(),
      inclusions: z.array(inclusion),
      packing,
      properties: z.array(z.enum(['stiffness', 'conductivity'])).describe('Default: all that the materials allow.'),
      loads: z.array(load).describe('Mean states, for the local fields.'),
      probes: z.array(point),
      resolution: z.number().int().describe('Multiplies the elements along every line. Default 1.'),
      method: z.enum(['coated-fibres', 'isoparametric', 'subregion-by-subregion']),
      solver: z
        .strictObject({ method: z.enum(['auto', 'dense', 'lu', 'gmres', 'hmatrix']), tolerance: constant })
        .partial(),
    })
    .partial().shape,
});

export type CompositeModel = z.output<typeof compositeSchema>;
