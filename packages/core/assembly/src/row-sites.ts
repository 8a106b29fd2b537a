import type { Complex } from '@greenbound/numerics';
import type { Host } from '@greenbound/regularization';
import type { Source } from './collocation.ts';
import type { Collocation } from './unknowns.ts';

/** Rows of ∮ (T (u − u₀) − U t) dS + jump · u₀, where u₀ is the field at the anchor, summed over weighted sources. */
export interface RowSite {
  sources: (Source & { weight: Complex })[];
  anchor: Host;
  jump: number;
  /** Row `firstRow + k` is the kernel's rows times `directions[k]`. */
  directions: readonly (readonly number[])[];
  firstRow: number;
}

/** A collocation's rows are the sum of these, one for each anchor. */
export function sitesOf({ sources, directions, firstRow, nullField }: Collocation, unbounded: boolean): RowSite[] {
  return sources.map(({ point, hosts }, index) => {
    const own: RowSite['sources'] = [{ point, hosts, weight: [1 / sources.length, 0] }];
    if (nullField && index === 0) own.push({ point: nullField.point, hosts: [], weight: [0, nullField.weight] });
    return { sources: own, anchor: hosts[0], jump: unbounded ? 1 : 0, directions, firstRow };
  });
}
