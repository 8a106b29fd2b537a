import { z } from 'zod';
import { constant } from '../../values.ts';

const triple = z.array(constant).length(3);

/** What makes a fibre of an inclusion, or of a packing, in a 3D cell. */
export const fibreKeys = z
  .strictObject({
    axis: z
      .union([z.enum(['x', 'y', 'z']), triple], { error: 'Expected x, y, z or three numbers.' })
      .describe("In 3D: a fibre's direction. Without a length, the fibre is continuous."),
    length: constant.describe('In 3D: of a short fibre, from tip to tip.'),
    caps: z.enum(['round', 'flat']).describe('In 3D: the ends of a short fibre. Default round.'),
  })
  .partial().shape;

/** What makes a curved fibre of an inclusion. */
export const curvedFibreKeys = z
  .strictObject({
    path: z.array(triple).min(2).describe('In 3D, in place of centre: points on the centreline of a curved fibre.'),
    continuous: z.boolean().describe('True if the path repeats from cell to cell.'),
  })
  .partial().shape;
