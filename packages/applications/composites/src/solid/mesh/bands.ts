// Where a wall cuts a thin layer, its two curves are joined by rungs: straight triangles would cross them.
import type { Point } from '@greenbound/geometry';
import { add, distance, range, scale } from '@greenbound/numerics';
import type { Patch } from './cut.ts';

/** A quadratic piece of a face's outline, with the face on its left. */
export interface Stretch {
  from: Point;
  middle: Point;
  to: Point;
  curved: boolean;
  /** Which surface of a layer it follows, if either. */
  side?: 'outer' | 'inner';
}

export const reversed = (stretch: Stretch): Stretch => ({ ...stretch, from: stretch.to, to: stretch.from });
const rotated = <T>(list: readonly T[], first: number): T[] => [...list.slice(first), ...list.slice(0, first)];

function loopsOf(stretches: readonly Stretch[], tolerance: number): Stretch[][] {
  const left = new Set(stretches);
  const loops: Stretch[][] = [];
  for (const first of left) {
    const loop: Stretch[] = [];
    for (let next: Stretch | undefined = first; next; ) {
      const { to }: Stretch = next;
      left.delete(next);
      loop.push(next);
      next = [...left].find(({ from }) => distance(from, to) < tolerance);
    }
    loops.push(loop);
  }
  return loops;
}

/** Elements between two chains that run the same way. `rung` gives the middle of the edge between two of their points. */
function zip(outer: readonly Stretch[], inner: readonly Stretch[], rung: (a: Point, b: Point) => Point): Patch[] {
  const patches: Patch[] = [];
  for (let [i, j] = [0, 0]; i < outer.length || j < inner.length; ) {
    const [a, b] = [outer[i]?.from ?? outer[i - 1].to, inner[j]?.from ?? inner[j - 1].to];
    const [p, q]: (Stretch | undefined)[] = [outer[i], inner[j]];
    const [byOuter, byInner] = [p ? distance(p.to, b) : Infinity, q ? distance(a, q.to) : Infinity];
    if (p && q && distance(p.to, q.to) <= Math.min(byOuter, byInner)) {
      patches.push({ type: 'quad8', points: [a, p.to, q.to, b, p.middle, rung(p.to, q.to), q.middle, rung(a, b)] });
      [i, j] = [i + 1, j + 1];
    } else if (p && byOuter <= byInner) {
      patches.push({ type: 'triangle6', points: [a, p.to, b, p.middle, rung(p.to, b), rung(a, b)] });
      i++;
    } else if (q) {
      patches.push({ type: 'triangle6', points: [a, q.to, b, rung(a, q.to), q.middle, rung(a, b)] });
      j++;
    }
  }
  return patches;
}

/**
 * Fills the rings and strips among the faces that `stretches` bound, and leaves the `rest`. `centred` moves a point to
 * the middle of the layer.
 */
export function fillBands(
  stretches: readonly Stretch[],
  tolerance: number,
  centred: (point: Point) => Point,
): { patches: Patch[]; rest: Stretch[] } {
  const loops = new Set(loopsOf(stretches, tolerance));
  const patches: Patch[] = [];
  const band = (outer: Stretch[], inner: Stretch[], ends: Stretch[]): void => {
    const rung = (a: Point, b: Point): Point => {
      const middle = scale(add(a, b), 0.5);
      const end = ends.find(({ from, to }) => distance(scale(add(from, to), 0.5), middle) < tolerance);
      return end?.middle ?? (outer.some(({ curved }) => curved) ? centred(middle) : middle);
    };
    patches.push(...zip(outer, inner.map(reversed).reverse(), rung));
  };
  const all = (loop: readonly Stretch[], side: Stretch['side']): boolean => loop.every((each) => each.side === side);
  for (const loop of loops) {
    if (all(loop, 'outer')) {
      const [{ from }] = loop;
      const [nearest] = [...loops]
        .filter((other) => all(other, 'inner'))
        .flatMap((other) => other.map((each, k) => ({ other, k, gap: distance(each.from, from) })))
        .sort((first, second) => first.gap - second.gap);
      if (!nearest || nearest.gap > Math.max(...loop.map((each) => distance(each.from, each.to)))) continue;
      band(loop, rotated(nearest.other, nearest.k), []);
      loops.delete(nearest.other);
      loops.delete(loop);
      continue;
    }
    for (const first of range(loop.length)) {
      const [start, ...others] = rotated(loop, first);
      const turn = others.findIndex(({ side }) => side !== 'outer');
      const [outer, inner] = [others.slice(0, turn), others.slice(turn + 1)];
      if (start.side || turn < 1 || others[turn].side || inner.length === 0 || !all(inner, 'inner')) continue;
      band(outer, inner, [start, others[turn]]);
      loops.delete(loop);
      break;
    }
  }
  return { patches, rest: [...loops].flat() };
}
