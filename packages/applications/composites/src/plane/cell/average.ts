// The effective law from the means of gradient and flux under each load. Both follow from the field on the phases' rims.
import { invertLaw, type Tensor } from '@greenbound/materials';
import { accumulate, dot, norm, range, SolveError, scale, zeros } from '@greenbound/numerics';
import { Matrix } from 'ml-matrix';
import { asymmetryOf, symmetricPart } from '../../effective/properties.ts';
import type { SectionLaws } from './law.ts';
import type { GroupSolution, Site } from './section.ts';

export interface Averaged {
  /** Made symmetric. */
  law: number[][];
  asymmetry: number;
  /** The local gradients at some sites, under a mean gradient. */
  gradientsAt(mean: readonly number[], sites: readonly Site[], tolerance: number): Promise<number[][]>;
}

export function average(
  laws: SectionLaws,
  solutions: readonly GroupSolution[],
  area: number,
  fractions: Readonly<Record<string, number>>,
): Averaged {
  const { units, groups, axial } = laws;
  const meanOf = (group: number, integral: Tensor): number[] =>
    scale(
      laws.packed(
        groups.map((_, g) => (g === group ? integral : undefined)),
        1,
      ),
      1 / area,
    );
  const means = range(units.length).map((load) => {
    const stretch = units.map((_, row) => +(row === load && axial.includes(row)));
    const [gradient, flux] = [[...stretch], zeros(units.length)];
    const addFlux = (material: string, mean: readonly number[]): void =>
      accumulate(
        flux,
        (laws.laws.get(material) as Tensor).map((row) => dot(row, mean)),
      );
    for (const [material, fraction] of Object.entries(fractions)) addFlux(material, scale(stretch, fraction));
    solutions.forEach((solution, g) => {
      const { whole, pieces } = solution.integrals(load);
      accumulate(gradient, meanOf(g, whole));
      for (const { material, integral } of pieces) addFlux(material, meanOf(g, integral));
    });
    return { gradient, flux };
  });
  const [gradients, fluxes] = (['gradient', 'flux'] as const).map((key) =>
    new Matrix(means.map((mean) => mean[key])).transpose(),
  );
  if (![gradients, fluxes].every((matrix) => matrix.to1DArray().every(Number.isFinite)))
    throw new SolveError('The mean fields of the cell are not finite.');
  const weights = invertLaw(gradients.to2DArray());
  const law = fluxes
    .mmul(new Matrix(weights))
    .to2DArray()
    .map((row, i) => row.map((value, j) => value * units[i] * units[j]));
  return {
    law: symmetricPart(law),
    asymmetry: asymmetryOf(law),
    async gradientsAt(mean, sites, tolerance) {
      const mix = weights.map((row) =>
        dot(
          row,
          mean.map((value, i) => value * units[i]),
        ),
      );
      const byGroup: Tensor[][] = [];
      for (const [g, group] of groups.entries()) {
        const loaded = laws.loadsOn(group).some((load) => Math.abs(mix[load]) > 1e-13 * norm(mix));
        byGroup.push(loaded ? await solutions[g].fluxes(mix, sites, tolerance) : []);
      }
      return sites.map(({ material }, s) =>
        laws.gradient(
          material,
          byGroup.map((all) => all[s]),
          mix,
        ),
      );
    },
  };
}
