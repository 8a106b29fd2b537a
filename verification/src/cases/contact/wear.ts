import { compare, type VerificationCase } from '../../case.ts';
import { BALL, CERAMIC, finished, method, square } from './common.ts';

const wear = 13.5e-9;

export const wearCases: VerificationCase[] = [
  {
    id: 'wear-pin-on-flat',
    method,
    kind: 'analytical',
    source: "Archard's volume k F s, and the depth of the spherical cap that has it",
    async run() {
      const { last, grid, fields } = await finished({
        bodies: [{ ...CERAMIC, radius: 1, wear }, CERAMIC],
        grid: square(0.3, 31),
        steps: [{ load: BALL.load, slide: 1e5 }],
      });
      const [depths] = fields[0].wear;
      return [
        compare('volume of the worn depths', depths.reduce((a, b) => a + b) * grid.spacing[0] ** 2, 2.7e-4, 1e-3),
        compare('reported volume', last.wornVolume, [2.7e-4, 0], 1e-3),
        compare('central depth', depths[15 * 31 + 15], 9.285e-3, 0.02),
      ];
    },
  },
  {
    id: 'wear-groove-in-disc',
    method,
    kind: 'analytical',
    source: 'A hard ball of radius R wears a parabolic groove, whose section (4/3) h √(2Rh) is k F s over the track',
    full: true,
    async run() {
      const [track, slide] = [50, 4e6];
      const { last } = await finished({
        bodies: [
          { ...CERAMIC, radius: 1 },
          { ...CERAMIC, wear, track },
        ],
        grid: { size: [0.024, 0.16], cells: [32, 64] },
        steps: [{ load: BALL.load, slide }],
      });
      const section = (wear * BALL.load * slide) / track;
      return [compare('depth', last.wearDepth[1], ((3 * section) / (4 * Math.SQRT2)) ** (2 / 3), 0.02)];
    },
  },
  {
    id: 'wear-twin-discs',
    method,
    kind: 'analytical',
    source:
      'In each turn of a cylinder in full slip, a depth k (P/L) ξ; in partial slip, the work of friction Q ξ gives the volume k Q ξ s/μ',
    full: true,
    async run() {
      const [friction, roll, load] = [0.3, 1e6, 40];
      const rolled = (creep: number) =>
        finished({
          bodies: [1, 2].map((x) => ({ ...CERAMIC, radius: { x }, wear })),
          friction,
          grid: { size: [0.016, 4], cells: [96, 1] },
          steps: [{ load, roll, creep: [creep, 0], increments: 2 }],
        });
      const [full, partial] = [(await rolled(0.02)).last, (await rolled(0.0015)).last];
      const volume = (wear * partial.force[0] * 0.0015 * roll) / friction;
      return [
        compare(
          'depths in full slip',
          full.wearDepth,
          [1, 2].map((radius) => (wear * 10 * 0.02 * roll) / (2 * Math.PI * radius)),
          0.01,
        ),
        compare('volumes in partial slip', partial.wornVolume, [volume, volume], 0.05),
      ];
    },
  },
  {
    id: 'wear-fretting',
    method,
    kind: 'analytical',
    source: "The energy of Mindlin's loop gives the volume that a cycle wears, k ΔW/μ",
    full: true,
    async run() {
      const [friction, part, coefficient] = [0.3, 0.8, 1e-9];
      const limit = friction * BALL.load;
      const { history, fields } = await finished({
        bodies: [{ ...CERAMIC, radius: 1, wear: coefficient }, CERAMIC],
        friction,
        grid: square(0.022, 32),
        steps: [{ load: BALL.load, increments: 1 }, ...[1, -1].map((sense) => ({ force: [sense * part * limit, 0] }))],
      });
      const [, before, after] = fields.map(({ record }) => history[record].wornVolume[0]);
      const softness = (4 * (2 - CERAMIC.nu) * (1 + CERAMIC.nu)) / CERAMIC.E;
      const loop =
        ((9 * limit ** 2 * softness) / (10 * BALL.radius)) *
        (1 - (1 - part) ** (5 / 3) - (5 / 6) * part * (1 + (1 - part) ** (2 / 3)));
      return [compare('volume of half a cycle', after - before, (coefficient * loop) / friction / 2, 0.03)];
    },
  },
];
