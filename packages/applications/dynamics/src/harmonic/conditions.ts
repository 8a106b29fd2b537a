// Supports and loads at one Laplace parameter.
import { type Conditions, type ElementLoad, type SurfaceFunction, timesComplex } from '@greenbound/assembly';
import { Complex, formatPoint, InputError, type InputPath, range, scale } from '@greenbound/numerics';
import { type Components, type Condition, type Loads, buildingBlocks as statics } from '@greenbound/statics';
import { phasorOf } from './amplitudes.ts';
import { incidentFields } from './plane-waves.ts';
import type { PreparedDynamics } from './prepare.ts';
import type { Amplitude } from './problem.ts';

/** A dashpot c is the spring s·c. */
function dashpotClause(
  given: NonNullable<Condition['spring']>,
  layout: statics.Layout,
  s: Complex,
  path: InputPath,
): statics.Clause {
  const clause = statics.springClause(given, layout, path, 'dashpot');
  return {
    ...clause,
    stiffness(point, normal) {
      const rows = clause.stiffness(point, normal);
      return s.flatMap((part) => rows.map((row) => scale(row, part)));
    },
  };
}

/** p = Z v makes the traction −s v that of the spring s/Z. */
function impedanceClause(given: Amplitude, s: Complex, path: InputPath): statics.Clause {
  const impedance = phasorOf(given, s[1], path);
  const stiffness: SurfaceFunction<number[][]> = (point, normal) => {
    const Z = impedance(point, normal);
    if (Complex.abs(Z) === 0) throw new InputError('An impedance of 0 is a free surface: write "pressure: 0".', path);
    if (Z[0] < 0)
      throw new InputError(
        `The impedance has a negative real part at ${formatPoint(point)}, so the wall would give out energy.`,
        path,
      );
    return Complex.divide(s, Z).map((part) => [part]);
  };
  return { kind: 'spring', name: 'impedance', path, stiffness, followsNormal: false };
}

function velocityClause(
  given: Components<Amplitude>,
  dimension: number,
  omega: number,
  path: InputPath,
): statics.Clause {
  const entries = statics
    .entriesOf(given, range(dimension), path)
    .map((entry) => ({ axis: entry.index, value: phasorOf(entry.value, omega, entry.path) }));
  const value: SurfaceFunction = (point, normal) => [
    ...entries.reduce<Complex>(
      (sum, each) => Complex.add(sum, Complex.scale(each.value(point, normal), normal[each.axis])),
      [0, 0],
    ),
  ];
  return { kind: 'load', name: 'velocity', key: 'pressure', direction: () => [1], given: 1, value, path };
}

/** The supports and the one load case at `s`, and the groups that carry a support. */
export function conditionsAt(
  prepared: PreparedDynamics,
  s: Complex,
): Conditions & { supported: Map<string, number[]> } {
  const { problem, body } = prepared;
  const { boundary } = body;
  const fluid = problem.physics === 'acoustics';
  const layout: statics.Layout = {
    ...body.layout,
    phasor: (given, path) => phasorOf(given as Amplitude, s[1], path),
    more: fluid
      ? {
          velocity: (given, path) => velocityClause(given, boundary.mesh.dimension, s[1], path),
          impedance: (given, path) => impedanceClause(given, s, path),
        }
      : { dashpot: (given, path) => dashpotClause(given, body.layout, s, path) },
  };
  const { conditions = [], ...concentrated } = problem as Loads;
  const { supports, loads, supported } = statics.resolveConditions(
    boundary,
    layout,
    { conditions, path: ['conditions'] },
    [{ conditions: [], path: [] }],
  );
  const asFlux = (values: readonly number[]): number[] =>
    fluid ? timesComplex(values, Complex.scale(s, -1)) : [...values];
  const driven = (load: ElementLoad | undefined): ElementLoad | undefined => {
    const traction = load?.traction;
    return traction && fluid ? { ...load, traction: (point, normal) => asFlux(traction(point, normal)) } : load;
  };
  const pointSources = statics
    .sourcesOf(boundary, layout, concentrated, problem.probes ?? [], [])
    .map((source) => ({ ...source, strength: asFlux(source.strength) }));
  return {
    supports,
    supported,
    loadCases: [{ loads: loads[0].map(driven), pointSources, incident: incidentFields(prepared, s) }],
  };
}
