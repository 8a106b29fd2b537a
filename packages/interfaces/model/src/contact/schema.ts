import { z } from 'zod';
import { compileFormula } from '../formula.ts';
import { meshSource, selection } from '../geometry/index.ts';
import { constant, header, withFormulas } from '../values.ts';

const pair = z.array(constant).length(2);

const height = withFormulas((text) => {
  const formula = compileFormula(text, ['x', 'y']);
  return (x: number, y: number): number => formula([x, y]);
}).transform((value) => (typeof value === 'number' ? () => value : value));

export const surfaceFile = z.strictObject({
  file: z.string().describe('Text: columns x, y and z, or a table of heights.'),
  spacing: z
    .union([constant, pair], { error: 'Expected a length, or one for x and one for y.' })
    .optional()
    .describe("Between the points of a bare table, in the model's units."),
  scale: z
    .union([constant, z.array(constant).length(3)], { error: 'Expected a factor, or one each for x, y and z.' })
    .optional()
    .describe("Multiplies the file's numbers: 0.001 turns micrometres into millimetres."),
  level: z.boolean().optional().describe('True takes off the plane of least squares.'),
});

const body = z
  .strictObject({
    E: constant,
    nu: constant,
    rigid: z.boolean(),
    radius: z
      .union([constant, z.strictObject({ x: constant, y: constant }).partial()], {
        error: 'Expected a radius, or a map such as {x: 10}.',
      })
      .describe('Of curvature; convex is positive.'),
    height: height.describe('How far the surface stands out, as a formula in x and y.'),
    surface: surfaceFile.describe('Measured heights.'),
    wear: constant.describe("Archard's coefficient: volume for each unit of load and of slip."),
    track: constant.describe('The length of surface that passes before a point of it comes round again.'),
    mesh: meshSource,
    fixed: selection,
    rollers: selection,
    samples: constant,
  })
  .partial();

const step = z
  .strictObject({
    load: constant.describe('The normal force.'),
    approach: constant,
    force: pair.describe('The tangential force.'),
    shift: pair.describe('The tangential displacement of the first body.'),
    slide: constant.describe('A distance along x.'),
    roll: constant.describe('A distance along x.'),
    creep: pair,
    spin: constant,
    increments: constant,
  })
  .partial();

/** The model file of contact and wear. */
export const contactSchema = z.strictObject({
  ...header,
  physics: z.literal('contact'),
  bodies: z.array(body).describe('The two bodies.'),
  grid: z
    .strictObject({ size: pair, cells: pair, centre: pair.optional() })
    .optional()
    .describe('A rectangle around the contact. Default: that of a measured surface.'),
  friction: constant.optional().describe("Coulomb's coefficient."),
  steps: z.array(step),
  solver: z.strictObject({ tolerance: constant, maxIterations: constant }).partial().optional(),
});
