import type { RingQuantity } from './quantities.ts';

/** A ring's place: its radius, and its depth below the free surface. */
export type RingPlace = readonly [radius: number, depth: number];

/** A flat annulus or a cylinder, between two rings. */
export interface Strip {
  /** The inner ring, or the upper one. */
  from: RingPlace;
  to: RingPlace;
  /** True for a jump of the displacement across a cylinder, outside less inside. Otherwise it carries a load. */
  slip?: boolean;
}

/** What is asked for, and where. */
export interface RingReceiver {
  at: RingPlace;
  quantity: RingQuantity;
}

export const isCylinder = ({ from, to }: Strip): boolean => from[0] === to[0];

/** By reciprocity, a source is weighed as the quantity on which it does work. */
export const conjugateOf = ({ slip }: Strip): RingQuantity => (slip ? 'cylinderTraction' : 'displacement');
