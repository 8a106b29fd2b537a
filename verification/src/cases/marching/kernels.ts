import { marchingParts } from '@greenbound/dynamics';
import { antiplaneSegment, StokesLags } from '@greenbound/fundamental-solutions';
import { panelOf } from '@greenbound/geometry';
import { range } from '@greenbound/numerics';
import { compare, type VerificationCase } from '../../case.ts';

export const kernelCases: VerificationCase[] = [
  {
    id: 'marching/singular-square',
    method: 'partially-discontinuous',
    kind: 'analytical',
    source: "The first step's kernel over a quarter plane, in polar coordinates; Li et al. (2021), table 1",
    async run() {
      const [fast, slow] = [Math.sqrt(55000), Math.sqrt(27500)];
      const square = panelOf({ type: 'quad4', nodes: [0, 1, 2, 3] }, [
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0],
        [0, 1, 0],
      ]);
      return [0.00356, 0.00178, 0.00089, 0.000356].flatMap((dt) => {
        const stokes = new StokesLags({ shearModulus: 55000, poissonRatio: 0, density: 2 }, dt, 2);
        const sums = [0, 0, 0];
        let points = 0;
        marchingParts.visitFan(square, [0, 0, 0], { strides: stokes.strides, count: 1 }, (xi, eta, weight) => {
          const [x, y] = [(1 + xi) / 2, (1 + eta) / 2];
          stokes.evaluate(Math.hypot(x, y));
          points++;
          if (stokes.first > 0) return;
          const [A, B] = [stokes.values[0], stokes.values[1] / (x * x + y * y)];
          for (const [k, value] of [A + B * x * x, A, B * x * y].entries()) sums[k] += (value * weight) / 4;
        });
        const exact = [dt / (32 * slow), dt / (32 * fast), (dt * (1 / slow - 1 / fast)) / (16 * Math.PI)];
        return [
          compare(
            `I11, I33 and I12 over their exact values, dt = ${dt}`,
            sums.map((sum, k) => sum / exact[k]),
            [1, 1, 1],
            1e-3,
          ),
          compare('points', points, 0, 1, 200),
        ];
      });
    },
  },
  {
    id: 'marching/antiplane-kernels',
    method: 'antiplane-marching',
    kind: 'analytical',
    source: 'Cole (1980), table 2.2; and quadrature, for an element off the line',
    async run() {
      const [line] = marchingParts.lineKernels({ cells: 16, length: 1, dt: 0.5, lags: 6 }, { shear: 1, speed: 1 });
      const values = line.values();
      const at = (lag: number): number[] => antiplaneSegment({ from: 0.7, to: 1.7, height: 0.8 }, 0.5 * lag);
      const printed = [
        [0.5, 0, 0, 0],
        [0.253, 0.124, 0, 0],
        [0.093, 0.123, 0.08, 0],
      ];
      return [
        compare(
          'DG on a line',
          [0, 1, 3].map((lag) => range(4).map((j) => values[j][lag])),
          printed,
          6e-4,
          1,
        ),
        compare(
          'its sum at each lag',
          range(6).map((lag) => values.reduce((sum, own) => sum + own[lag], 0)),
          range(6).map(() => 0.5),
          1e-12,
        ),
        compare(
          'DG off the line',
          range(5).map((n) => 2 * (at(n + 1)[0] - at(n)[0])),
          [0, 0, 0.10249622, 0.1646483, 0.09807295],
          1e-7,
          1,
        ),
        compare(
          'DK off the line',
          range(5).map((n) => 4 * (at(n + 1)[1] - 2 * at(n)[1] + at(n - 1)[1])),
          [0, 0, -0.1456204, -0.0792507, 0.05245039],
          1e-7,
          1,
        ),
      ];
    },
  },
];
