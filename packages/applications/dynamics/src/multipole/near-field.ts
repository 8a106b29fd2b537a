import type { JobDefinition, Team } from '@greenbound/parallel';
import { type LayerProblem, type NearBlock, SEGMENT } from '@greenbound/solvers';
import { segmentIntegrals } from './segment-integrals.ts';

interface NearField extends Omit<LayerProblem, 'tolerance'> {
  /** Each block's integrals begin at `start`, target by target. */
  blocks: (NearBlock & { start: number })[];
  integrals: Float64Array;
  single: Float64Array;
  double: Float64Array;
  field: Float64Array;
}

const BLOCKS_IN_ITEM = 8;

export const nearJob: JobDefinition<NearField, 'integrate' | 'apply'> = {
  module: import.meta.url,
  name: 'nearJob',
  create({ segments, targets, kappa, blocks, integrals, single, double, field }) {
    const over = segmentIntegrals(segments, kappa);
    const integrate = (block: NearField['blocks'][number]): void => {
      let at = block.start;
      for (const target of block.targets) {
        for (const segment of block.segments) {
          over(segment, targets[2 * target], targets[2 * target + 1], integrals, at);
          at += 4;
        }
      }
    };
    const apply = ({ start, targets: points, segments: sources }: NearField['blocks'][number]): void => {
      for (let i = 0, at = start; i < points.length; i++) {
        let re = 0;
        let im = 0;
        for (let j = 0; j < sources.length; j++, at += 4) {
          const k = 2 * sources[j];
          re +=
            integrals[at + 2] * double[k] -
            integrals[at + 3] * double[k + 1] -
            (integrals[at] * single[k] - integrals[at + 1] * single[k + 1]);
          im +=
            integrals[at + 2] * double[k + 1] +
            integrals[at + 3] * double[k] -
            (integrals[at] * single[k + 1] + integrals[at + 1] * single[k]);
        }
        field[2 * points[i]] = re;
        field[2 * points[i] + 1] = im;
      }
    };
    return {
      handle(item, task) {
        blocks.slice(item * BLOCKS_IN_ITEM, (item + 1) * BLOCKS_IN_ITEM).forEach(task === 'apply' ? apply : integrate);
      },
    };
  },
};

const lengthOf = ({ targets, segments }: NearBlock): number => 4 * targets.length * segments.length;

export const nearBytes = (near: readonly NearBlock[]): number =>
  near.reduce((sum, block) => sum + 8 * lengthOf(block), 0);

/** Integrates what the expansions leave out, and gives its field in the same way as they give theirs. */
export async function openNearField(
  { segments, targets, kappa }: LayerProblem,
  near: readonly NearBlock[],
  team: Team,
) {
  let length = 0;
  const blocks = near.map((block) => {
    length += lengthOf(block);
    return { ...block, start: length - lengthOf(block) };
  });
  const [single, double] = [0, 1].map(() => team.float64((2 * segments.length) / SEGMENT));
  const [integrals, field] = [team.float64(length), team.float64(targets.length)];
  const job = await team.open(nearJob, { segments, targets, kappa, blocks, integrals, single, double, field });
  const items = Math.ceil(blocks.length / BLOCKS_IN_ITEM);
  await job.run(items, 'integrate', 'assembly');
  return {
    async apply(...densities: Float64Array[]): Promise<Float64Array> {
      single.set(densities[0]);
      double.set(densities[1]);
      await job.run(items, 'apply');
      return field;
    },
    close: job.close,
  };
}
