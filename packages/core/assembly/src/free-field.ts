import { evaluateAt } from '@greenbound/fundamental-solutions';
import type { Point } from '@greenbound/geometry';
import { accumulate, dot, range, zeros } from '@greenbound/numerics';
import type { Boundary } from './boundary.ts';
import type { NodalLoads } from './loads.ts';
import { overModulus } from './phasors.ts';
import type { State } from './problem.ts';
import { imagesOf, parityOf, realMirrors, reflect, reflectionSigns, ringLength } from './symmetry.ts';

/** The field that a domain would have without its boundary: the incident one, and that of its sources and their images. */
export function freeField(
  boundary: Boundary,
  { loadCase, sources }: Pick<NodalLoads, 'loadCase' | 'sources'>,
  domain: number,
  point: Point,
): State {
  const { mesh, components, vectorComponents, parts } = boundary;
  const {
    region,
    outer,
    medium: { fundamental },
  } = boundary.domains[domain];
  const incident = outer ? undefined : loadCase.incident?.[region]?.(point);
  const field = range(components * parts).map((j) => incident?.field[j] ?? 0);
  const flux = field.map((_, j) => [...(incident?.flux[j] ?? zeros(mesh.dimension))]);
  for (const image of sources[domain].length > 0 ? imagesOf(realMirrors(boundary.mirrors)) : []) {
    const signs = reflectionSigns(image, components, vectorComponents);
    for (const source of sources[domain]) {
      const strength = overModulus(source.strength, boundary.domains[domain].medium).map(
        (value, j) => (value * signs[j % components] * parityOf(image)) / ringLength(boundary.mirrors, source.point),
      );
      // Kernel values hold real and imaginary parts in turn; these give the parts of their product with the strength.
      const factors = range(parts).map((part) =>
        range(components).flatMap((j) =>
          parts === 1
            ? [strength[j]]
            : part === 0
              ? [strength[j], -strength[components + j]]
              : [strength[components + j], strength[j]],
        ),
      );
      const [U, D] = [fundamental.field, fundamental.flux].map(
        (kernel) => evaluateAt(fundamental, kernel, point, reflect(image, source.point)).single,
      );
      field.forEach((_, j) => {
        const [i, factor] = [j % components, factors[Math.floor(j / components)]];
        field[j] += dot(U[i], factor);
        accumulate(
          flux[j],
          range(mesh.dimension).map((k) => dot(D[i * mesh.dimension + k], factor)),
        );
      });
    }
  }
  return { field, flux };
}
