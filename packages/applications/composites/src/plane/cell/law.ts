// A cell of parallel fibres is in generalized plane strain: u = g z + v(x, y), with a uniform axial gradient g. Each phase
// bears g as a uniform prestress, and v solves plane problems, one for each set of components that the phases couple.
import { invertLaw, lawSlots, type Tensor } from '@greenbound/materials';
import { dot, Partition, range, zeros } from '@greenbound/numerics';
import type { LoadedMedium } from '../elements/fibre.ts';
import { planeMedium } from '../elements/medium.ts';

/** A coupling below this, against the constants that it joins, is rounding. */
const NEGLIGIBLE = 1e-11;

/** The 3×3, 6×6 or 9×9 laws of a cell's phases, in units in which the matrix's are about 1. A load is one of their rows. */
export class SectionLaws {
  /** By row: gradients are multiplied by this, and fluxes divided. */
  readonly units: number[];
  readonly laws: Map<string, number[][]>;
  /** The components that are solved together. */
  readonly groups: number[][];
  /** The rows that are gradients along z. */
  readonly axial: number[];
  readonly isSolid: boolean;
  readonly #slots: (readonly [number, number])[];
  readonly #inverses = new Map<string, number[][]>();

  constructor(laws: ReadonlyMap<string, Tensor>, matrix: string) {
    const own = laws.get(matrix) as Tensor;
    this.isSolid = own.length > 3;
    const components = this.isSolid ? own.length / 3 + 1 : 1;
    this.#slots = this.isSolid ? lawSlots(components) : range(3).map((k) => [0, k]);
    this.units = own.map((_, i) => (!this.isSolid ? 0 : i < 6 ? 5 : 6)).map((i) => Math.sqrt(Math.abs(own[i][i])));
    const scaled = (law: Tensor): number[][] =>
      law.map((row, i) =>
        row.map((value, j) =>
          Math.abs(value) > NEGLIGIBLE * Math.sqrt(Math.abs(row[i] * law[j][j]))
            ? value / (this.units[i] * this.units[j])
            : 0,
        ),
      );
    this.laws = new Map([...laws].map(([name, law]) => [name, scaled(law)]));
    const inPlane = range(components).map((J) => [0, 1].map((k) => this.#rowOf(J, k)));
    this.axial = range(own.length).filter((row) => !inPlane.flat().includes(row));
    const coupled = new Partition(components);
    for (const law of this.laws.values())
      for (const J of range(components))
        for (const K of range(J))
          if (inPlane[J].some((a) => inPlane[K].some((b) => law[a][b] !== 0))) coupled.join(J, K);
    this.groups = coupled.sets();
  }

  /** The row of the gradient of component `J` along axis `k`. */
  #rowOf(J: number, k: number): number {
    return this.#slots.findIndex(([a, b]) => (a === J && b === k) || (this.isSolid && a === k && b === J));
  }

  /** Whether a group starts with the displacements along x and y. */
  turns(group: readonly number[]): boolean {
    return this.isSolid && group[0] === 0;
  }

  /** The tensor `[J][k]` of a group that has 1 in a row, or `shear` on both sides of the diagonal. */
  unit(group: readonly number[], row: number, shear: number): number[][] {
    return group.map((J) =>
      [0, 1].map((k) => (this.#rowOf(J, k) !== row ? 0 : this.isSolid && J + k === 1 ? shear : 1)),
    );
  }

  /** The rows of a law from each group's tensor, if it has one. The two halves of a shear are multiplied by `shear`. */
  packed(tensors: readonly (Tensor | undefined)[], shear: number): number[] {
    const rows = zeros(this.units.length);
    this.groups.forEach((group, g) => {
      for (const [n, J] of group.entries())
        for (const k of [0, 1])
          rows[this.#rowOf(J, k)] += (tensors[g]?.[n][k] ?? 0) * (this.isSolid && J + k === 1 ? shear : 1);
    });
    return rows;
  }

  /** A phase's plane flux `[J][k]` under a unit gradient in one row. */
  flux(material: string, group: readonly number[], row: number): number[][] {
    return group.map((J) => [0, 1].map((k) => (this.laws.get(material) as Tensor)[this.#rowOf(J, k)][row]));
  }

  /** The loads that move a group. */
  loadsOn(group: readonly number[]): number[] {
    return range(this.units.length).filter((row) =>
      [...this.laws.keys()].some((material) => this.flux(material, group, row).flat().some(Boolean)),
    );
  }

  /** Each phase as a group sees it, in a cell of this size. */
  media(group: readonly number[], size: readonly number[]): (material: string) => LoadedMedium {
    const media = new Map(
      [...this.laws].map(([material, law]) => {
        const stiffness = [0, 1].map((i) =>
          group.map((J) => group.map((K) => [0, 1].map((m) => law[this.#rowOf(J, i)][this.#rowOf(K, m)]))),
        );
        const prestress = law.map((_, row) =>
          this.axial.includes(row) ? this.flux(material, group, row) : group.map(() => [0, 0]),
        );
        return [material, { ...planeMedium(stiffness, 16 * Math.hypot(...size)), prestress }];
      }),
    );
    return (material) => media.get(material) as LoadedMedium;
  }

  /** The whole gradient in a phase, in the user's units, from the groups' own fluxes and the loads' weights. */
  gradient(material: string, fluxes: readonly (Tensor | undefined)[], weights: readonly number[]): number[] {
    // With the axial rows and columns replaced by the identity's, the inverse passes the axial gradients through.
    const inverse =
      this.#inverses.get(material) ??
      invertLaw(
        (this.laws.get(material) as Tensor).map((row, i) =>
          row.map((value, j) => (this.axial.includes(i) || this.axial.includes(j) ? +(i === j) : value)),
        ),
      );
    this.#inverses.set(material, inverse);
    const given = this.packed(fluxes, 0.5).map((value, row) => (this.axial.includes(row) ? weights[row] : value));
    return inverse.map((row, i) => dot(row, given) / this.units[i]);
  }
}
