import { Convolution } from './convolution.ts';
import { type Correction, correcting } from './finite-body.ts';
import type { ContactGrid } from './grid.ts';
import { cellInfluence, type HalfSpaces } from './half-space.ts';

/** Fields along x, y and the normal. One that is left out is zero, or is not wanted. */
export type Fields = readonly (Float64Array | undefined)[];

/** The relative displacement of the two surfaces under tractions on the cells. */
export interface Compliance {
  /** The normal displacement of a cell under unit pressure on itself. */
  own: number;
  /** Whether pressure moves the surfaces along each other, and friction across. */
  coupled: boolean;
  apply(tractions: Fields, displacements: Fields): void;
}

export function complianceOf(grid: ContactGrid, constants: HalfSpaces, corrections: readonly Correction[]): Compliance {
  const convolution = new Convolution(grid.cells);
  const [kernels, spectra]: Float64Array[][] = [[], []];
  const coupling = Math.abs(constants.coupling) > 1e-12 * constants.direct;
  const additions = corrections.map((correction) => correcting(correction, grid));
  return {
    own: cellInfluence(constants, 2, 2, { ...grid, cells: [1, 1] })(0, 0),
    coupled: coupling || corrections.length > 0,
    apply(tractions, displacements) {
      const acts = (i: number, j: number): boolean =>
        !!displacements[i] && !!tractions[j] && (coupling || (i === 2) === (j === 2));
      tractions.forEach((field, j) => {
        if (!field || ![0, 1, 2].some((i) => acts(i, j))) return;
        spectra[j] = convolution.transform(field, spectra[j] ?? convolution.emptySpectrum());
      });
      displacements.forEach((field, i) => {
        const products = [0, 1, 2]
          .filter((j) => acts(i, j))
          .map((j) => {
            kernels[3 * i + j] ??= convolution.kernel(cellInfluence(constants, i, j, grid));
            return [kernels[3 * i + j], spectra[j]];
          });
        if (field && products.length > 0) convolution.combine(products, field);
        else field?.fill(0);
      });
      for (const add of additions) add(tractions, displacements);
    },
  };
}
