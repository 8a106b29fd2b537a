import fc from 'fast-check';
import { expect, test } from 'vitest';
import { periodicImages, refuseOverlaps } from '../src/packing/overlaps.ts';
import { pack } from '../src/packing/pack.ts';

/** Every distance between two centres, to the nearest image. */
const distances = ({ centres, size }) =>
  centres.flatMap((a, k) =>
    centres
      .slice(0, k)
      .map((b) => Math.hypot(...size.map((L, i) => Math.min(Math.abs(a[i] - b[i]), L - Math.abs(a[i] - b[i]))))),
  );

test('a random packing has its count, fraction and gap, and the same seed repeats it', () => {
  const rooms = [
    { dimension: 2, most: 0.68 },
    { dimension: 3, most: 0.45 },
    { dimension: 2, most: 0.55, clearOfWalls: true },
  ];
  fc.assert(
    fc.property(fc.constantFrom(...rooms), fc.nat(1e6), fc.integer({ min: 3, max: 10 }), (room, seed, tenths) => {
      const packing = { type: 'random', count: 30, fraction: (room.most * tenths) / 10, seed };
      const packed = pack(packing, room);
      const volume = room.dimension === 2 ? Math.PI * packed.radius ** 2 : (4 / 3) * Math.PI * packed.radius ** 3;
      expect(packed.centres.length * volume).toBeCloseTo(packing.fraction, 12);
      expect(Math.min(...distances(packed))).toBeGreaterThanOrEqual(2.1 * packed.radius - 1e-12);
      const inset = room.clearOfWalls ? 1.05 * packed.radius - 1e-12 : 0;
      expect(packed.centres.flat().every((x) => x >= inset && x <= 1 - inset)).toBe(true);
      expect(pack(packing, room)).toEqual(packed);
      expect(pack({ ...packing, seed: seed + 1 }, room)).not.toEqual(packed);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('a seed gives the layout that stored models were made with', () => {
  const { centres } = pack({ type: 'random', count: 12, fraction: 0.6, seed: 7 }, { dimension: 2 });
  expect(centres[11].map((x) => x.toFixed(9))).toMatchInlineSnapshot(`
    [
      "0.344252417",
      "0.077082933",
    ]
  `);
});

test.for([
  ['square', 2, 9, 4],
  ['hexagonal', 2, 18, 6],
  ['square', 3, 27, 6],
  ['hexagonal', 3, 108, 12],
])('in a %s packing in %iD, each of %i has %i nearest neighbours', ([type, dimension, count, neighbours]) => {
  const all = distances(pack({ type, count, fraction: 0.3 }, { dimension }));
  expect(Math.min(...all)).toBeCloseTo(1 / 3, 12);
  expect(all.filter((apart) => apart < 1 / 3 + 1e-9)).toHaveLength((count * neighbours) / 2);
});

test('radius and fraction size the cell', () => {
  const { size } = pack({ type: 'square', radius: 8.5, fraction: 0.5 }, { dimension: 2 });
  expect(size[0]).toBeCloseTo(8.5 * Math.sqrt(2 * Math.PI), 12);
});

test.for([
  [{ type: 'square', fraction: 0.8 }, /touch at 0.7854/],
  [{ type: 'square', count: 3, fraction: 0.2 }, /whole boxes/],
  [{ type: 'hexagonal', fraction: 0.2 }, /1 × 1.7321/],
  [{ type: 'random', count: 7, fraction: 0.8 }, /do not fit/],
  [{ type: 'random', fraction: 0.2 }, /needs a count/],
  [{ type: 'square', fraction: 30 }, /below 1/],
  [{ type: 'square', fraction: 0.2, radius: 0.1 }, /not both/],
  [{ type: 'square', fraction: 0.2, seed: 1 }, /left out/],
  [{ type: 'hexagon', fraction: 0.2 }, /"hexagonal"/],
])('%j is refused', ([packing, message]) => {
  expect(() => pack(packing, { dimension: 2, size: [1, 1] })).toThrow(message);
});

test('overlaps are refused by name, across the walls too', () => {
  const balls = [
    { name: 'left', centre: [0.05, 0.5], radius: 0.1 },
    { centre: [0.9, 0.5], radius: 0.1 },
  ];
  expect(() => refuseOverlaps(balls)).not.toThrow();
  expect(() => refuseOverlaps(balls, [1, 1])).toThrow(/"left" at \(0.05, 0.5\) and 2 at .* overlap across the wall/);
  expect(() => refuseOverlaps([balls[0], { centre: [-0.15, 0.5], radius: 0.1 }])).toThrow(/touch/);
  expect(() => refuseOverlaps([{ centre: [0, 0], radius: 0.6 }], [1, 2])).toThrow(/own image/);
});

test('a ball has an image wherever it reaches into the cell', () => {
  expect(periodicImages([0, 0, 0], 0.2, [1, 1, 1])).toHaveLength(8);
  expect(periodicImages([0.15, 0.15], 0.2, [1, 2])).toEqual([
    [0.15, 0.15],
    [0.15, 2.15],
    [1.15, 0.15],
  ]);
});
