import { availableParallelism } from 'node:os';
import { BaseSequencer } from 'vitest/node';
import { root } from './workspace.mjs';

/** The campaign is by far the longest file, so it starts first. */
class CampaignFirst extends BaseSequencer {
  async sort(files) {
    const isCampaign = ({ moduleId }) => moduleId.endsWith('/campaign.test.ts');
    return (await super.sort(files)).sort((a, b) => isCampaign(b) - isCampaign(a));
  }
}

export default {
  root,
  test: {
    include: ['packages/*/*/test/**/*.test.ts', 'verification/test/**/*.test.ts'],
    maxWorkers: availableParallelism(),
    sequence: { sequencer: CampaignFirst },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Built packages load natively, as users and worker threads load them.
    server: { deps: { external: [/\/dist\//] } },
  },
};
