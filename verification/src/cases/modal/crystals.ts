// The cases of Denda, Araki and Yong (2004), against converged values.
import { type ModalProblem, solveModal } from '@greenbound/dynamics';
import { meshBox } from '@greenbound/geometry';
import { compare, inTurn, largestOf, type VerificationCase } from '../../case.ts';
import { CLAMPED_SQUARE, CLAMPED_STRIP, FREE_SQUARE, PZT_4, PZT_SQUARE, QUARTZ } from './reference.ts';
import { spectrumChecks } from './shared.ts';

const method = 'piezoelectric-modes';
const source = 'A Legendre–Ritz solution of the domain problem';

/** A unit square of so many elements. */
const square = (crystal: typeof QUARTZ, elements: number, clamped: boolean): Omit<ModalProblem, 'analysis'> => ({
  physics: 'piezoelectric',
  plane: 'generalized',
  mesh: meshBox({ max: [1, 1], size: 4 / elements, name: 'edge' }),
  materials: { crystal },
  conditions: clamped ? [{ at: 'edge', displacement: [0, 0, 0], electricPotential: 0 }] : [],
});

type Spectrum = [
  id: string,
  body: () => Omit<ModalProblem, 'analysis'>,
  exact: number[],
  most: number,
  relative: number,
];

function spectrumCase(
  [id, body, exact, omegaMax, relative]: Spectrum,
  interval?: number,
  full = true,
): VerificationCase {
  return {
    id: interval ? `${id}-by-intervals` : id,
    method: interval ? method : 'modal',
    kind: 'analytical',
    source,
    full,
    async run() {
      const analysis = { omegaMax, interval, fields: 0 };
      const solution = await solveModal({ ...body(), method: interval ? method : undefined, analysis }, { threads: 1 });
      return spectrumChecks(
        solution,
        exact.filter((omega) => omega < omegaMax),
        relative,
      );
    },
  };
}

const clamped: Spectrum = ['clamped-quartz-square', () => square(QUARTZ, 24, true), CLAMPED_SQUARE, 6, 1e-3];
// Continuous quadratic elements err by up to 1.2e-2 here, with four nodes to the shortest wavelength.
const free: Spectrum = [
  'free-quartz-square',
  () => ({ ...square(QUARTZ, 24, false), elements: { continuous: false } }),
  FREE_SQUARE,
  6,
  5e-3,
];
const ceramic: Spectrum = ['pzt-square', () => square(PZT_4, 32, true), PZT_SQUARE, 1.6, 1e-3];
const strip: Spectrum = [
  'clamped-quartz-strip',
  () => ({
    ...square(QUARTZ, 4, true),
    mesh: meshBox({ max: [30, 2], size: 1, name: 'edge' }),
    elements: { order: 2 },
  }),
  CLAMPED_STRIP,
  0.69,
  3e-3,
];

const byIntervals = (elements: number, analysis: ModalProblem['analysis']) =>
  solveModal({ ...square(QUARTZ, elements, true), method, analysis: { ...analysis, fields: 0 } }, { threads: 1 });

export const crystalCases: VerificationCase[] = [
  spectrumCase(clamped, 0.05),
  spectrumCase(free, 0.05),
  spectrumCase(ceramic, 0.05, false),
  spectrumCase(ceramic),
  spectrumCase(['refined-clamped-quartz-square', () => square(QUARTZ, 40, true), CLAMPED_SQUARE, 10, 1e-4]),
  spectrumCase(['refined-free-quartz-square', () => square(QUARTZ, 32, false), FREE_SQUARE, 6, 5e-4]),
  spectrumCase(strip),
  {
    id: 'qz-and-arnoldi-agree',
    method,
    kind: 'property',
    source: 'Two independent eigensolvers on one pencil',
    async run() {
      const [qz, arnoldi] = await inTurn(['qz', 'arnoldi'] as const, (eigensolver) =>
        byIntervals(12, { omegaMin: 2.01, omegaMax: 2.16, interval: 0.16, eigensolver }),
      );
      const roots = ({ results }: typeof qz): number[][] => results.map((mode) => [mode.omega, mode.imaginaryPart]);
      return [
        compare('roots', roots(arnoldi), roots(qz), 1e-8),
        ...spectrumChecks(qz, CLAMPED_SQUARE.slice(0, 3), 2e-3),
      ];
    },
  },
  {
    id: 'imaginary-parts-fall-with-the-interval',
    full: true,
    method,
    kind: 'property',
    source: 'The error of linear interpolation falls as the square of the interval',
    async run() {
      const [wide, narrow] = await inTurn([0.1, 0.05], async (interval) => {
        const { results } = await byIntervals(24, { omegaMin: 2, omegaMax: 2.2, interval });
        return largestOf(results.map(({ imaginaryPart }) => imaginaryPart));
      });
      return [
        { quantity: 'fall of the largest |Im ω|', computed: wide / narrow, expected: 4, tolerance: 2, atLeast: true },
      ];
    },
  },
];
