import type { Point } from '@greenbound/geometry';

/** A line or a circular arc, with the material on its left. Its parameter runs from 0 to 1 at constant speed. */
export class Arc {
  readonly from: Point;
  readonly to: Point;
  /** The angle that it turns by, counter-clockwise. */
  readonly sweep: number;
  readonly length: number;
  /** The direction in which it starts. */
  readonly #heading: number;

  constructor(from: Point, to: Point, sweep: number) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    [this.from, this.to, this.sweep] = [from, to, sweep];
    this.length = Math.hypot(dx, dy) * (sweep === 0 ? 1 : sweep / 2 / Math.sin(sweep / 2));
    this.#heading = Math.atan2(dy, dx) - sweep / 2;
  }

  static through(from: Point, middle: Point, to: Point): Arc {
    const sweep = 2 * turnBetween([middle[0] - from[0], middle[1] - from[1]], [to[0] - middle[0], to[1] - middle[1]]);
    return new Arc(from, to, Math.abs(sweep) < 1e-8 ? 0 : sweep);
  }

  readonly at = (t: number): Point => {
    const { from, to, sweep } = this;
    if (t === 1) return to;
    if (sweep === 0) return [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
    const chord = (2 * this.length * Math.sin((sweep * t) / 2)) / sweep;
    const angle = this.#heading + (sweep * t) / 2;
    return [from[0] + chord * Math.cos(angle), from[1] + chord * Math.sin(angle)];
  };

  tangent(t: number): number[] {
    const angle = this.#heading + this.sweep * t;
    return [Math.cos(angle), Math.sin(angle)];
  }

  /** Points out of the material. */
  normal(t: number): number[] {
    const [x, y] = this.tangent(t);
    return [y, -x];
  }

  reversed(): Arc {
    return new Arc(this.to, this.from, -this.sweep);
  }

  /** The parameter of its point that is nearest to `point`, and how far that is. */
  nearest(point: Point): { t: number; gap: number } {
    const [middle, [sx, sy], curvature] = [this.at(0.5), this.tangent(0.5), this.sweep / this.length];
    const [dx, dy] = [point[0] - middle[0], point[1] - middle[1]];
    const [along, left] = [dx * sx + dy * sy, dy * sx - dx * sy];
    const offset =
      curvature === 0 ? along / this.length : Math.atan2(curvature * along, 1 - curvature * left) / this.sweep;
    const t = Math.min(1, Math.max(0, 0.5 + offset));
    const foot = this.at(t);
    return { t, gap: Math.hypot(point[0] - foot[0], point[1] - foot[1]) };
  }

  /** The angle that it spans, seen from a point that is off it. */
  angleFrom([x, y]: Point): number {
    const angle = turnBetween([this.from[0] - x, this.from[1] - y], [this.to[0] - x, this.to[1] - y]);
    // Only a point between the arc and its chord sees the chord the other way round, and so widely.
    const between = angle * this.sweep < 0 && Math.abs(angle) > Math.PI - Math.abs(this.sweep) / 2;
    return between ? angle + 2 * Math.PI * Math.sign(this.sweep) : angle;
  }
}

/** The angle from one direction to another, counter-clockwise. */
export const turnBetween = (a: Point, b: Point): number =>
  Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);

/** Whether closed loops of arcs have `point` in their material. */
export const encloses = (arcs: readonly Arc[], point: Point): boolean =>
  arcs.reduce((sum, arc) => sum + arc.angleFrom(point), 0) > Math.PI;

/** Directions that differ by less than this many radians are one, as where a typed arc meets a line. */
export const SMOOTH_TURN = 2e-3;
