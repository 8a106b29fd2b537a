/** Items that lie together: `order[from … to − 1]` of their tree. */
export interface Cluster {
  from: number;
  to: number;
  /** Least x, y, z, then greatest. */
  box: number[];
  /** The length of the box's diagonal. */
  diameter: number;
  /** The longest diagonal of an item's own box. */
  grain: number;
  depth: number;
  /** The index of its first half; the second follows. 0 for a leaf. */
  halves: number;
}

/** Plain data, to send to workers. The root comes first, and parents before their halves. */
export interface ClusterTree {
  order: Int32Array;
  clusters: Cluster[];
  /** The most items in a leaf. */
  leafItems: number;
}

/** The items of a cluster. */
export const itemsOf = ({ order, clusters }: ClusterTree, cluster: number): Int32Array =>
  order.subarray(clusters[cluster].from, clusters[cluster].to);

function clusterOf(boxes: Float64Array, order: Int32Array, from: number, to: number, depth: number): Cluster {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  let grain = 0;
  for (let i = from; i < to; i++) {
    let squared = 0;
    for (let k = 0, at = 6 * order[i]; k < 3; k++, at++) {
      box[k] = Math.min(box[k], boxes[at]);
      box[k + 3] = Math.max(box[k + 3], boxes[at + 3]);
      squared += (boxes[at + 3] - boxes[at]) ** 2;
    }
    grain = Math.max(grain, squared);
  }
  const diameter = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  return { from, to, box, diameter, grain: Math.sqrt(grain), depth, halves: 0 };
}

/** Orders `items` along their longest extent, and tells how many go in the first half. */
function halve(boxes: Float64Array, items: Int32Array, evenly: boolean): number {
  let [axis, widest, middle] = [0, -1, 0];
  for (let k = 0; k < 3; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < items.length; i++) {
      const centre = boxes[6 * items[i] + k] + boxes[6 * items[i] + k + 3];
      low = Math.min(low, centre);
      high = Math.max(high, centre);
    }
    if (high - low > widest) [axis, widest, middle] = [k, high - low, (low + high) / 2];
  }
  const centre = (item: number): number => boxes[6 * item + axis] + boxes[6 * item + axis + 3];
  let below = 0;
  for (let i = 0; i < items.length && !evenly; i++) {
    const item = items[i];
    if (centre(item) >= middle) continue;
    items[i] = items[below];
    items[below++] = item;
  }
  if (below > 0 && below < items.length) return below;
  items.sort((a, b) => centre(a) - centre(b));
  return items.length >> 1;
}

/**
 * Halves items, given as six numbers each like a cluster's box, until no part has more than `leafItems`. Large parts are
 * cut in the middle, which keeps them compact; small ones into equal numbers, which keeps the leaves full.
 */
export function clusterTree(boxes: Float64Array, leafItems: number): ClusterTree {
  const order = new Int32Array(boxes.length / 6).map((_, item) => item);
  const clusters = [clusterOf(boxes, order, 0, order.length, 0)];
  for (const cluster of clusters) {
    const { from, to, depth } = cluster;
    if (to - from <= leafItems) continue;
    const middle = from + halve(boxes, order.subarray(from, to), to - from <= 4 * leafItems);
    cluster.halves = clusters.length;
    clusters.push(clusterOf(boxes, order, from, middle, depth + 1), clusterOf(boxes, order, middle, to, depth + 1));
  }
  return { order, clusters, leafItems };
}

/** The distance between two boxes. */
export function gapBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let squared = 0;
  for (let k = 0; k < 3; k++) squared += Math.max(0, a[k] - b[k + 3], b[k] - a[k + 3]) ** 2;
  return Math.sqrt(squared);
}

/** For each cluster of rows: the clusters of columns that are far enough to be of low rank, and the leaves that are not. */
export interface Partition {
  far: number[][];
  near: number[][];
}

/** A pair is far if its smaller diameter is at most this many gaps. */
const ADMISSIBILITY = 2.2;
/** In leaves. Larger blocks would save little, outgrow the cache, and share out badly. */
const MOST_LEAVES = 90;

/** Covers all pairs of a row and a column with blocks (Hackbusch 1999). */
export function partition(rows: ClusterTree, columns: ClusterTree): Partition {
  const [far, near] = [0, 1].map(() => rows.clusters.map((): number[] => []));
  const visit = (t: number, s: number): void => {
    const [row, column] = [rows.clusters[t], columns.clusters[s]];
    const gap = gapBetween(row.box, column.box);
    const apart = Math.min(row.diameter, column.diameter) <= ADMISSIBILITY * gap && gap > column.grain / 4;
    const [rowCount, columnCount] = [
      (row.to - row.from) / rows.leafItems,
      (column.to - column.from) / columns.leafItems,
    ];
    if (apart && Math.max(rowCount, columnCount) <= MOST_LEAVES) far[t].push(s);
    else if (row.halves && (!column.halves || (apart ? rowCount > columnCount : row.diameter >= column.diameter)))
      for (const half of [0, 1]) visit(row.halves + half, s);
    else if (column.halves) for (const half of [0, 1]) visit(t, column.halves + half);
    else near[t].push(s);
  };
  visit(0, 0);
  return { far, near };
}
