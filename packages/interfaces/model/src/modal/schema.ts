import { z } from 'zod';
import { dynamicKeys, harmonicSchema } from '../harmonic/schema.ts';
import { constant } from '../values.ts';

const { pointLoads, lineLoads } = harmonicSchema.shape;

/** The model file of a modal analysis. It accepts loads, and warns that they are left out. */
export const modalSchema = z.strictObject({
  ...dynamicKeys,
  mesh: dynamicKeys.mesh.nonoptional(),
  pointLoads,
  lineLoads,
  method: z.enum(['chebyshev', 'piezoelectric-modes']).optional().describe('Both serve every material.'),
  analysis: z
    .strictObject({
      omegaMax: constant.describe('The highest frequency, in radians for each unit of time.'),
      frequencyMax: constant.describe('The same in cycles.'),
      omegaMin: constant.describe('The lowest frequency, in radians for each unit of time. Default 0.'),
      frequencyMin: constant.describe('The same in cycles.'),
      fields: z.int().min(0).describe('For how many of the lowest modes to keep the whole shape. Default 24.'),
      interval: constant.describe('For piezoelectric-modes: the width in omega of each interval.'),
      degree: z.int().describe('For piezoelectric-modes: the degree of the matrix polynomial. Default 1.'),
      eigensolver: z.enum(['arnoldi', 'qz']).describe('For piezoelectric-modes. Default arnoldi.'),
    })
    .partial()
    .extend({ type: z.literal('modal') }),
});

export type ModalModel = z.output<typeof modalSchema>;
