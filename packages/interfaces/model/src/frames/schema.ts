import { z } from 'zod';
import { compileFormula } from '../formula.ts';
import { meshSource, selection } from '../geometry/index.ts';
import { material } from '../statics/material.ts';
import { constant, header, name, surfaceValue, withFormulas } from '../values.ts';

const pair = z.array(constant).length(2);
const thickness = constant.describe('Across the plane of the bay.');
const member = z.strictObject({ material: name, depth: constant.describe('In the plane of the bay.'), thickness });
const friction = constant.describe("Coulomb's coefficient, of a joint that carries no tension.");

const bay = z
  .strictObject({
    width: constant.describe('Between the faces of the columns.'),
    height: constant.describe('From the ground to the underside of the beam.'),
    columns: z.union([member, z.array(member)], { error: 'Expected one column for both, or a list of two.' }),
    beam: member,
    wall: z.strictObject({
      material: name,
      thickness,
      friction: friction.optional(),
      openings: z
        .array(z.strictObject({ min: pair, max: pair }))
        .optional()
        .describe("Rectangles, from the wall's lower left corner."),
    }),
    size: constant.describe('The mean length of an element.'),
    mesh: meshSource,
    regions: z.array(z.strictObject({ material: name, thickness, boundary: selection.optional() })),
    fixed: selection.describe('The edges on the ground.'),
    loaded: selection.describe('The edges over which the sideways force is spread.'),
    joints: z.array(z.strictObject({ at: selection, friction })),
    load: constant.describe('The sideways force. Default 1.'),
    tractions: z
      .array(z.strictObject({ at: selection, traction: z.array(surfaceValue).length(2) }))
      .describe('Other loads, for each unit of area.'),
    order: z.literal([0, 1, 2, 3]),
  })
  .partial()
  .describe('A portal, by width, height, columns, beam and wall; or any shape, by mesh, regions, fixed and loaded.');

const storey = z.strictObject({
  mass: constant.describe('Of the floor on top of it.'),
  centre: pair.optional().describe("The floor's centre of mass."),
  inertia: constant.optional().describe('About the vertical through that centre.'),
  plan: pair.optional().describe('The sides of a rectangle over which the mass is spread evenly.'),
  bays: z.array(
    z
      .strictObject({
        bay: name,
        stiffness: constant,
        count: constant,
        at: pair.describe("A point of the bay's line, in plan."),
        angle: constant.describe('Degrees from x to that line.'),
      })
      .partial(),
  ),
});

const ofPeriod = withFormulas((text) => {
  const formula = compileFormula(text, ['t']);
  return (period: number): number => formula([period]);
});

/** The model file of bays and buildings. */
export const frameSchema = z.strictObject({
  ...header,
  physics: z.literal('frame'),
  materials: z.record(z.string(), material).optional(),
  bays: z.record(z.string(), bay).optional().describe('By name.'),
  storeys: z.array(storey).optional().describe('From the ground up.'),
  spectrum: z
    .strictObject({
      acceleration: z.union([ofPeriod, z.array(pair)], {
        error: 'Expected a formula in the period T, or a list of [period, acceleration].',
      }),
      damping: constant.optional().describe('Default 0.05.'),
      directions: z.array(constant).optional().describe('Degrees from x.'),
    })
    .optional(),
});
