import type { Point } from '@greenbound/geometry';
import type { Recipe } from '@greenbound/numerics';
import { z } from 'zod';
import { compileFormula } from '../formula.ts';
import { selection } from '../geometry/index.ts';
import { material } from '../statics/material.ts';
import { staticSchema } from '../statics/schema.ts';
import { constant, header, name, point, withFormulas } from '../values.ts';

const optional = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial();

/** A formula in the frequency, and on a surface in the coordinates and the normal too. */
export function amplitudeFormula(
  text: string,
  onSurface: boolean,
): (point: Point, normal: Point, omega: number) => number {
  const formula = compileFormula(text, ['omega', 'f', ...(onSurface ? ['x', 'y', 'z', 'nx', 'ny', 'nz'] : [])]);
  const recipe: Recipe = { module: import.meta.url, name: 'amplitudeFormula', parameters: [text, onSurface] };
  const value = (at: Point, normal: Point, omega: number): number =>
    formula([omega, omega / (2 * Math.PI), at[0], at[1], at[2] ?? 0, normal[0], normal[1], normal[2] ?? 0]);
  return Object.assign(value, { recipe });
}

function amplitudeOf(onSurface: boolean) {
  const real = withFormulas((text) => amplitudeFormula(text, onSurface));
  return z.union([real, z.tuple([real, real])], {
    error: 'Expected a number, a formula, or a complex number [re, im].',
  });
}

/** A complex amplitude on a surface, and one that may depend on the frequency alone. */
export const [amplitude, strength] = [amplitudeOf(true), amplitudeOf(false)];

const componentsOf = (entry: typeof amplitude) =>
  z.union([z.array(entry).min(1).max(3), optional({ x: entry, y: entry, z: entry })], {
    error: 'Expected a list of components, or a map such as {x: 0}.',
  });

const { mesh, symmetry, probes, elements, quadrature, solver, conditions } = staticSchema.shape;
const { spring, floatingElectrode, charge } = conditions.unwrap().element.shape;

export const dynamicMaterial = material.extend(
  optional({
    c: constant.describe("A fluid's speed of sound."),
    damping: optional({
      lossFactor: constant.describe('Hysteretic damping: twice the damping ratio, at every frequency.'),
      mass: constant.describe("Rayleigh's coefficient on the mass."),
      stiffness: constant.describe("Rayleigh's coefficient on the stiffness."),
    }),
  }).shape,
);

export const dynamicCondition = optional({
  displacement: componentsOf(amplitude),
  normalDisplacement: amplitude.describe('Along the outward normal; 0 is a frictionless roller.'),
  displacementAlong: z.strictObject({ direction: point, value: amplitude.optional() }),
  traction: componentsOf(amplitude).describe('Force for each unit of area.'),
  pressure: amplitude.describe('On a solid, a load. In a fluid, the sound pressure.'),
  spring,
  dashpot: spring.describe('Traction for each unit of velocity, in the form of a spring.'),
  electricPotential: amplitude,
  normalElectricDisplacement: amplitude,
  floatingElectrode,
  charge,
  magneticPotential: amplitude,
  normalInduction: amplitude,
  normalVelocity: amplitude.describe("Of a fluid's wall, along the normal out of the fluid."),
  velocity: componentsOf(amplitude).describe("Of a fluid's wall. Only its normal part counts."),
  impedance: amplitude.describe("The pressure for each unit of the fluid's velocity into the wall."),
}).extend({ at: selection.describe('The group or groups that it acts on.') });

const sources = {
  force: componentsOf(strength),
  charge: strength,
  volumeVelocity: strength.describe('The volume of fluid given out in each unit of time.'),
};

/** The keys that describe a body with inertia and its supports. */
export const dynamicKeys = {
  ...header,
  materials: z.record(z.string(), dynamicMaterial).describe('By name.'),
  ...optional({
    physics: z.enum(['elasticity', 'acoustics', 'piezoelectric', 'magneto-electro-elastic']),
    mesh,
    plane: z
      .enum(['strain', 'stress', 'generalized', 'antiplane'])
      .describe("What a solid's mesh of curves stands for."),
    regions: z
      .array(
        optional({
          boundary: selection.describe(
            'Every group that bounds the region. One that two regions list is an interface.',
          ),
          exterior: z.boolean().describe('True if the region is unbounded.'),
        }).extend({ material: name }),
      )
      .describe('Not needed for one bounded body of one material.'),
    symmetry,
    conditions: z
      .array(dynamicCondition)
      .describe("What is known on faces. A solid's others are free, and a fluid's rigid."),
    probes,
    elements,
    quadrature,
    solver,
  }).shape,
};

const frequencies = z.union(
  [
    constant,
    z.array(constant).min(1),
    z.strictObject({ from: constant, to: constant, points: z.int(), spacing: z.enum(['linear', 'log']).optional() }),
  ],
  { error: 'Expected a number, a list, or a sweep {from, to, points}.' },
);

/** The keys of `analysis` that give the frequencies. */
export const sweepKeys = optional({
  omega: frequencies.describe('In radians for each unit of time.'),
  frequency: frequencies.describe('In cycles for each unit of time.'),
}).shape;

/** The model file of a harmonic analysis. */
export const harmonicSchema = z.strictObject({
  ...dynamicKeys,
  analysis: z.strictObject({
    type: z.literal('harmonic'),
    ...sweepKeys,
    fields: z.int().min(0).optional().describe('At how many of the frequencies to keep whole fields. Default 8.'),
  }),
  ...optional({
    method: z
      .enum(['isoparametric', 'multipole-acoustics'])
      .describe('The second is the fast multipole method, for sound in a plane.'),
    pointLoads: z.array(optional(sources).extend({ point })),
    lineLoads: z.array(optional({ from: point, to: point, between: z.tuple([name, name]), ...sources })),
    incident: z
      .array(
        optional({
          wave: z.enum(['P', 'S']),
          polarization: point.describe('The way that an S wave moves the solid.'),
          amplitude: strength.describe('Its displacement or pressure. Default 1.'),
          origin: point.describe('Where it has that amplitude.'),
        }).extend({ direction: point.describe('The way that it travels.') }),
      )
      .describe('Plane waves in the exterior region.'),
    farField: z
      .union(
        [
          z.boolean(),
          optional({
            planes: z
              .array(z.enum(['xy', 'xz', 'yz']))
              .describe('Circles of directions. Default: all that the model has.'),
            points: z.int().min(4).max(3600).describe('Directions on each circle. Default 120.'),
            directions: z.array(point).describe('Single directions.'),
          }),
        ],
        { error: 'Expected true, or a map such as {planes: [xy]}.' },
      )
      .describe('The pattern of the scattered and radiated waves.'),
  }).shape,
});

export type HarmonicModel = z.output<typeof harmonicSchema>;
