import { solveStatics } from '@greenbound/statics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { cavityArray } from './cavity-array.ts';
import { HARD_SYSTEMS } from './hard-systems.ts';
import { kernelCases } from './kernels.ts';

const method = 'isoparametric';

export const compressionCases: VerificationCase[] = [
  ...kernelCases,
  {
    id: 'compressed-cavity-array',
    method,
    kind: 'manufactured',
    source: 'Kelvin (1848): forces within some of eight cavities',
    full: true,
    async run() {
      const { problem, errors } = cavityArray(8);
      const solution = await solveStatics(problem);
      const { nodes, probes } = errors(solution);
      return [
        compare('error of the nodal displacement', nodes, 0, 1e-3, 1),
        compare('error at the probes', probes, 0, 1e-3, 1),
        compare('memory over that of the dense matrix', solution.solver.compression?.ratio ?? Number.NaN, 0, 0.2, 1),
      ];
    },
  },
  {
    id: 'compressed-hard-systems',
    method,
    kind: 'property',
    source: 'The same systems, uncompressed; and an approximate LU needs few iterations on any mesh',
    full: true,
    async run() {
      const checks = await inTurn(Object.entries(HARD_SYSTEMS), async ([name, { divisions, problem }]) => {
        const solver = { method: 'hmatrix', preconditioner: 'lu' } as const;
        const dense = await solveStatics({ ...problem(divisions), solver: { method: 'lu' } });
        const [coarse, fine] = await inTurn([1, 2], (factor) =>
          solveStatics({ ...problem(factor * divisions), solver }),
        );
        return [
          compare(
            `${name}: displacement`,
            coarse.results[0].probes[0].displacement,
            dense.results[0].probes[0].displacement,
            1e-4,
          ),
          compare(
            `${name}: iterations, on a mesh and on one twice as fine`,
            [coarse, fine].map((each) => each.solver.iterations),
            [0, 0],
            20,
            1,
          ),
        ];
      });
      return checks.flat();
    },
  },
];
