import { CORNERS, mapPanel } from '@greenbound/geometry';
import type { SlottedElement } from '@greenbound/regularization';
import { type ClusterTree, clusterTree, itemsOf, type Partition, partition } from '@greenbound/solvers';
import type { RowSite } from '../row-sites.ts';

const LEAF_SITES = 40;
const LEAF_NODES = 48;

/** The blocks between some sites and the elements of their domain. */
export interface BlockLayout extends Partition {
  siteTree: ClusterTree;
  elementTree: ClusterTree;
  /** The sites' rows in the order of their tree, and where each site's start. */
  rows: Int32Array;
  rowStarts: Int32Array;
}

function boxesOf<Item>(
  items: readonly Item[],
  visit: (item: Item, add: (point: ArrayLike<number>) => void) => void,
): Float64Array {
  const boxes = new Float64Array(6 * items.length).map((_, k) => (k % 6 < 3 ? Infinity : -Infinity));
  let at = 0;
  const add = (point: ArrayLike<number>): void => {
    for (let k = 0; k < 3; k++) {
      boxes[at + k] = Math.min(boxes[at + k], point[k]);
      boxes[at + 3 + k] = Math.max(boxes[at + 3 + k], point[k]);
    }
  };
  for (; at < boxes.length; at += 6) visit(items[at / 6], add);
  return boxes;
}

export function blockLayout(sites: readonly RowSite[], elements: readonly SlottedElement[]): BlockLayout {
  const nodes = 1 + elements.reduce((last, { doubleSlots }) => Math.max(last, ...doubleSlots), 0);
  const frame = new Float64Array(9);
  const siteTree = clusterTree(
    boxesOf(sites, ({ sources }, add) => {
      for (const { point } of sources) add(point);
    }),
    LEAF_SITES,
  );
  const elementTree = clusterTree(
    boxesOf(elements, ({ panel }, add) => {
      const corners = CORNERS[panel.shape];
      corners.forEach(([xi, eta], k) => {
        const next = corners[(k + 1) % corners.length];
        for (const part of [0, 0.5]) {
          mapPanel(panel, xi + part * (next[0] - xi), eta + part * (next[1] - eta), frame);
          add(frame);
        }
      });
    }),
    Math.ceil((LEAF_NODES * elements.length) / nodes),
  );
  const rowStarts = new Int32Array(sites.length + 1);
  const rows: number[] = [];
  siteTree.order.forEach((site, k) => {
    for (let row = 0; row < sites[site].directions.length; row++) rows.push(sites[site].firstRow + row);
    rowStarts[k + 1] = rows.length;
  });
  return { siteTree, elementTree, rows: Int32Array.from(rows), rowStarts, ...partition(siteTree, elementTree) };
}

/** The rows of a cluster of sites. */
export const rowsIn = ({ siteTree: { clusters }, rows, rowStarts }: BlockLayout, cluster: number): Int32Array =>
  rows.subarray(rowStarts[clusters[cluster].from], rowStarts[clusters[cluster].to]);

/** The elements that are near a cluster of sites. */
export const nearElements = ({ near, elementTree }: BlockLayout, cluster: number): Int32Array =>
  Int32Array.from(near[cluster].flatMap((leaf) => [...itemsOf(elementTree, leaf)]));

/** By cluster of sites: about how many bytes its blocks take, if an element brings `columns` columns of `parts` doubles. */
export function clusterBytes(layout: BlockLayout, columns: number, components: number, parts: number): number[] {
  const columnsIn = (cluster: number): number => columns * itemsOf(layout.elementTree, cluster).length;
  return layout.far.map((far, cluster) => {
    const rows = rowsIn(layout, cluster).length;
    // Measured: a far block has some twelve terms for each component, of a byte and a half.
    const lowRank = far.reduce((sum, other) => sum + 18 * components * (rows + columnsIn(other)), 0);
    return parts * layout.near[cluster].reduce((sum, other) => sum + 4 * rows * columnsIn(other), lowRank);
  });
}
