// The results of a harmonic model, in the forms that its files, summary and report share.
import type { FrequencyResult, HarmonicSolution } from '@greenbound/dynamics';
import type { Mesh, Point } from '@greenbound/geometry';
import { distance, formatNumber, InputError, range, unitVector } from '@greenbound/numerics';
import { trimGrid } from '../probes.ts';
import type { ListedGrid } from '../statics/sampling.ts';
import type { HarmonicModel } from './schema.ts';

export const CONVENTION =
  'The time factor is exp(+iωt): an amplitude A = [re, im] = |A|∠φ stands for Re(A exp(iωt)) = |A| cos(ωt + φ), so a negative phase is a lag. Amplitudes are peak values.';

/** A direction of the far field. On a circle, it has an angle in degrees from the plane's first axis towards its second. */
export interface Bearing {
  direction: number[];
  plane?: string;
  angle?: number;
}

/** The directions that a model asks for: the single ones first. */
export function bearingsOf(farField: HarmonicModel['farField'], dimension: number): Bearing[] {
  if (!farField) return [];
  const { directions = [], points = 120, ...given } = farField === true ? {} : farField;
  const planes = given.planes ?? (directions.length > 0 ? [] : dimension === 2 ? ['xy'] : ['xy', 'xz', 'yz']);
  const outside = planes.findIndex((plane) => dimension === 2 && plane !== 'xy');
  if (outside >= 0) throw new InputError('The only plane of a 2D model is xy.', ['farField', 'planes', outside]);
  const circles = [...new Set(planes)].flatMap((plane) =>
    range(points).map((k) => {
      const [first, second] = [...plane].map((axis) => unitVector(dimension, 'xyz'.indexOf(axis)));
      const [cosine, sine] = [Math.cos, Math.sin].map((part) => Number(part((2 * Math.PI * k) / points).toFixed(15)));
      return { plane, angle: (360 * k) / points, direction: first.map((x, axis) => cosine * x + sine * second[axis]) };
    }),
  );
  return [...directions.map((direction) => ({ direction })), ...circles];
}

/** The part of a line or plane that is in the material, with its results. */
export interface WaveGrid<Result = FrequencyResult> extends ListedGrid {
  /** For each node, its number in the whole grid. */
  kept: number[];
  /** By frequency whose fields are kept, then by node. On a line, `distance` is from its start. */
  samples: Map<Result, { distance?: number; point: Point }[]>;
}

/** Shares out the results at the field points, which are the nodes of `grids` one after another. */
export function waveGrids<Result extends { fieldPoints?: readonly (object | null)[] }>(
  grids: readonly ListedGrid[],
  shown: readonly Result[],
  dimension: number,
): WaveGrid<Result>[] {
  let next = 0;
  return grids.map((grid) => {
    const { nodes } = grid.mesh;
    const first = next;
    next += nodes.length;
    const kept = range(nodes.length).filter((node) => shown[0]?.fieldPoints?.[first + node]);
    const samplesAt = ({ fieldPoints = [] }: Result) =>
      kept.map((node) => ({
        ...(grid.kind === 'line' && { distance: distance(nodes[node], nodes[0]) }),
        point: nodes[node].slice(0, dimension),
        ...fieldPoints[first + node],
      }));
    return {
      ...grid,
      mesh: trimGrid(grid.mesh, kept),
      kept,
      samples: new Map(shown.map((result) => [result, samplesAt(result)])),
    };
  });
}

export interface HarmonicResults {
  solution: HarmonicSolution;
  /** The frequencies whose fields are kept. */
  shown: FrequencyResult[];
  /** The key by which the model gives its frequencies. */
  unit: 'omega' | 'frequency';
  /** The mesh as it was given, with any faces in symmetry planes. */
  outline?: Mesh;
  /** For each single probe, its name. */
  probeNames: string[];
  grids: WaveGrid[];
  bearings: Bearing[];
}

/** A frequency as the model gives it. */
export const frequencyName = ({ unit }: HarmonicResults, result: FrequencyResult): string =>
  `${unit === 'omega' ? 'ω' : 'f'} = ${formatNumber(result[unit], 5)}`;

/** The quantities at each probe and each support, by the name of that place. */
export const placesOf = (
  { probeNames }: HarmonicResults,
  { probes, reactions }: FrequencyResult,
): [string, object][] => [
  ...probes.map(({ point, ...found }, p): [string, object] => [probeNames[p], found]),
  ...Object.entries(reactions),
];
