import { z } from 'zod';
import { compileFormula } from '../formula.ts';
import { selection } from '../geometry/selection.ts';
import { shapeKinds } from '../geometry/shapes.ts';
import { constant, header, name, withFormulas } from '../values.ts';

const formulaIn = (...variables: string[]) =>
  withFormulas((text) => {
    const formula = compileFormula(text, variables);
    return (...values: number[]): number => formula(values);
  });

const some = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial();

const alongBeam = formulaIn('x');
const freedoms = { u: constant, w: constant, slope: constant };

/** The model file of a beam. */
export const beamSchema = z.strictObject({
  ...header,
  physics: z.literal('beam'),
  length: constant,
  EA: alongBeam.describe('The axial stiffness: a number, or a formula in x.'),
  EI: alongBeam.describe('The bending stiffness: a number, or a formula in x.'),
  supports: z
    .array(
      some({ type: z.enum(['fixed', 'hinged', 'roller', 'guided']), ...freedoms, spring: some(freedoms) }).extend({
        at: constant,
      }),
    )
    .optional()
    .describe('u, w or slope holds that freedom at a value. An end without a support is free.'),
  foundation: some({
    linear: alongBeam,
    quadratic: alongBeam,
    cubic: alongBeam,
    shear: constant.describe("Pasternak's constant."),
    reaction: formulaIn('x', 'w')
      .transform((law) => (typeof law === 'number' ? (): number => law : law))
      .describe('Any other law, as a formula in x and w.'),
  }).optional(),
  load: some({ x: alongBeam, z: alongBeam }).optional().describe('Force for each unit of length.'),
  pointLoads: z
    .array(some({ force: some({ x: constant, z: constant }), moment: constant }).extend({ at: constant }))
    .optional(),
  theory: z.enum(['nonlinear', 'linear']).optional(),
  elements: z.number().int().optional().describe('Default: 100, and more if the error asks for it.'),
  steps: z.number().int().optional().describe('Equal steps of the load. Default 10.'),
  probes: z
    .array(z.union([constant, z.tuple([constant]).transform(([x]) => x)], { error: 'Expected a value of x.' }))
    .optional(),
});

const onPlate = formulaIn('x', 'y');
const place = z.array(constant).length(2);
const support = z.enum(['clamped', 'simple', 'guided', 'free']);
const { path, holes } = shapeKinds.outline.shape;
const figure = { outline: path.describe('A circle, or points and steps.'), holes };

/** The model file of a plate in bending. */
export const zonedPlateSchema = z.strictObject({
  ...header,
  physics: z.literal('plate-bending'),
  zones: z.array(
    some({
      name,
      D: constant.describe('The bending stiffness. Give it, or E and thickness.'),
      E: constant,
      thickness: constant,
      pressure: onPlate,
    }).extend({ ...figure, nu: constant }),
  ),
  conditions: z
    .array(
      some({
        support,
        force: onPlate.describe('Along +w, for each unit of length.'),
        moment: onPlate.describe('The bending moment in the edge; sagging is positive.'),
      }).extend({ at: selection }),
    )
    .optional(),
  pressure: onPlate.optional().describe('On every zone, along +w.'),
  pointLoads: z.array(z.strictObject({ point: place, force: constant })).optional(),
  pointSupports: z.array(place).optional().describe('Points that cannot deflect, such as columns.'),
  size: constant.optional().describe('The longest element.'),
  probes: z.array(place).optional(),
});

/** The model file of a plate that buckles. */
export const bucklingSchema = z.strictObject({
  ...header,
  physics: z.literal('plate-buckling'),
  ...figure,
  E: constant,
  nu: constant,
  thickness: onPlate.describe('A number, or a formula in x and y.'),
  conditions: z.array(
    some({
      support,
      spring: some({ w: constant, slope: constant }),
      compression: onPlate.describe('A force in the plane that pushes on the edge, for each unit of length.'),
      force: some({ x: onPlate, y: onPlate }).describe('In the plane, for each unit of length.'),
      displacement: some({ x: onPlate, y: onPlate }),
    }).extend({ at: selection }),
  ),
  membraneForces: some({ xx: onPlate, yy: onPlate, xy: onPlate })
    .optional()
    .describe('Stress times thickness, tension positive, in place of loads on the edges.'),
  modes: z.number().int().optional().describe('Default 3.'),
  method: z.enum(['galerkin', 'collocation']).optional(),
  size: constant.optional().describe('The spacing of the nodes.'),
  probes: z.array(place).optional(),
});

/** A model without the keys that only the file has. */
export function problemOf<Model extends { version: 1; $schema?: string; title?: string; physics: string }>(
  model: Model,
): Omit<Model, 'version' | '$schema' | 'title' | 'physics'> {
  const { version, $schema, title, physics, ...problem } = model;
  return problem;
}
