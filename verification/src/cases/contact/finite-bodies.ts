import { meshBox } from '@greenbound/geometry';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { finished, integral, method, square } from './common.ts';

export const finiteBodyCases: VerificationCase[] = [
  {
    id: 'contact-bonded-layer',
    method,
    kind: 'analytical',
    source:
      "A small contact on a bonded layer of unit thickness, whose change from Hertz's is the first terms of its Hankel transform",
    full: true,
    async run() {
      const [nu, a, radius] = [0.3, 0.15, 10];
      const [kappa, solid] = [3 - 4 * nu, { E: 1 - nu * nu, nu }];
      const excess = (u: number): number =>
        (2 * kappa * Math.sinh(2 * u) - 4 * u) / (2 * kappa * Math.cosh(2 * u) + 1 + kappa ** 2 + 4 * u * u) - 1;
      // The base adds P (c₀ + c₂ r²) to the displacement at a distance r from a force P.
      const [c0, c2] = [integral(excess, 0, 20) / Math.PI, -integral((u) => u * u * excess(u), 0, 20) / (4 * Math.PI)];
      const load = (4 * a ** 3) / (3 * radius) / (1 - (8 * a ** 3 * c2) / 3);
      const { last } = await finished({
        bodies: [
          { rigid: true, radius },
          { ...solid, mesh: meshBox({ min: [-3, -3, -1], max: [3, 3, 0], size: 0.8 }), fixed: 'zmin' },
        ],
        grid: square(0.36, 32),
        steps: [{ load }],
      });
      const own = (3 * load) / (4 * a);
      return [
        compare('what the base takes off the approach', last.approach - own, load * (c0 + 0.4 * c2 * a * a), 0.02),
      ];
    },
  },
  {
    id: 'contact-on-a-post',
    method,
    kind: 'analytical',
    source:
      'A clamped square post with ν = 0, touched off its axis: what more length adds is that of beam theory, whichever body it is',
    full: true,
    async run() {
      const [load, force, offset, inertia] = [1e-4, 2e-5, 0.15, 1 / 12];
      const checks = await inTurn([1, -1], async (sense) => {
        const [short, long] = await inTurn([1.5, 2.5], async (height) => {
          const mesh = meshBox({ min: [-0.5 - offset, -0.5, 0], max: [0.5 - offset, 0.5, -sense * height], size: 0.4 });
          const post = { E: 1, nu: 0, mesh, fixed: sense > 0 ? 'zmin' : 'zmax', samples: 3 };
          const bodies = [{ E: 1, nu: 0, radius: 0.5 }, post];
          const steps = [{ load, force: [force, 0], increments: 1 }];
          return (
            await finished({
              bodies: sense > 0 ? bodies : bodies.toReversed(),
              friction: 1,
              grid: square(0.12, 16),
              steps,
            })
          ).last;
        });
        const across = (sense * offset * (2.5 ** 2 - 1.5 ** 2)) / (2 * inertia);
        const body = sense > 0 ? 'second' : 'first';
        return [
          compare(
            `approach, as the ${body} body`,
            long.approach - short.approach,
            load * (1 + offset ** 2 / inertia) + force * across,
            0.02,
          ),
          compare(
            `shift, as the ${body} body`,
            long.shift[0] - short.shift[0],
            load * across + force * ((2.5 ** 3 - 1.5 ** 3) / (3 * inertia) + 2.4),
            0.02,
          ),
        ];
      });
      return checks.flat();
    },
  },
];
