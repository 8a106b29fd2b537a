import { z } from 'zod';
import { harmonicAnalysisOf } from '../harmonic/analysis.ts';
import { amplitude, dynamicCondition, harmonicSchema, strength } from '../harmonic/schema.ts';
import { constant } from '../values.ts';
import { lossFactor } from './shared.ts';

const fluid = z.strictObject({
  rho: constant,
  bulkModulus: constant,
  mobility: constant.describe('The Darcy flow for each unit of pressure gradient: permeability over viscosity.'),
});

const soil = z.strictObject({
  E: constant.describe("The drained skeleton's Young's modulus."),
  nu: constant.describe("Its Poisson's ratio."),
  rho: constant.describe('The density of the mixture.'),
  damping: z.strictObject({ lossFactor }).optional(),
  porosity: constant,
  saturation: constant.describe("The water's share of the pores."),
  retentionSlope: constant.describe('The change of the saturation for each unit of suction; not positive.'),
  suctionShare: constant
    .optional()
    .describe("The water's share of the pressure on the skeleton. Default: the saturation."),
  water: fluid,
  gas: fluid,
});

const inflow = amplitude.describe('Volume into the soil, for each unit of area and time.').optional();
const injection = strength.describe('Volume injected, for each unit of length and time.').optional();

const condition = dynamicCondition
  .pick({
    at: true,
    displacement: true,
    normalDisplacement: true,
    displacementAlong: true,
    traction: true,
    pressure: true,
    spring: true,
    dashpot: true,
  })
  .extend({
    waterPressure: amplitude.optional(),
    waterInflow: inflow,
    gasPressure: amplitude.optional(),
    gasInflow: inflow,
  });

const pointLoad = harmonicSchema.shape.pointLoads
  .unwrap()
  .element.pick({ point: true, force: true })
  .extend({ water: injection, gas: injection });

export const unsaturatedAnalysis = harmonicAnalysisOf(
  harmonicSchema.omit({ lineLoads: true, farField: true }).extend({
    physics: z.literal('unsaturated-waves'),
    plane: z.literal('strain').optional(),
    materials: z.record(z.string(), soil).describe('By name.'),
    conditions: z
      .array(condition)
      .optional()
      .describe('What is known on faces. The others are free of traction, and sealed.'),
    pointLoads: z.array(pointLoad).optional(),
  }),
);
