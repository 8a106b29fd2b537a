import { range, seededRandom } from '@greenbound/numerics';

const [POPULATION, ELITES, GENERATIONS] = [50, 2, 200];
const [MUTATION, AGREEMENT] = [0.02, 0.8];

/** What a search found. */
export interface Search {
  best: number;
  generations: number;
}

/**
 * The binary code of least cost, by a genetic algorithm: roulette selection, two-point crossover, mutation of single
 * bits, and elites. A slice of the wheel grows with the decades by which a cost is below the worst. Each code is costed
 * once.
 */
export async function geneticSearch(
  bits: number,
  seed: number,
  costOf: (code: number) => Promise<number>,
): Promise<Search> {
  const random = seededRandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const costs = new Map<number, number>();
  const decades = (code: number): number => Math.log10(Math.min(Math.max(costs.get(code) as number, 1e-16), 1e3));
  let population = range(POPULATION).map(() => below(2 ** bits));
  for (let generations = 1; ; generations++) {
    for (const code of population) if (!costs.has(code)) costs.set(code, await costOf(code));
    const ranked = population.toSorted((a, b) => decades(a) - decades(b) || a - b);
    const agreed = ranked.some((code, k) => code === ranked[k + AGREEMENT * POPULATION - 1]);
    if (agreed || generations === GENERATIONS) return { best: ranked[0], generations };
    const slices = ranked.map((code) => decades(ranked[POPULATION - 1]) - decades(code) + 1e-3);
    const wheel = slices.reduce((a, b) => a + b);
    const spin = (): number => {
      let left = random() * wheel;
      for (const [k, slice] of slices.entries()) {
        left -= slice;
        if (left < 0) return ranked[k];
      }
      return ranked[0];
    };
    const child = (): number => {
      const crossed = ((1 << below(bits + 1)) - 1) ^ ((1 << below(bits + 1)) - 1);
      const mutated = range(bits).reduce((mask, bit) => (random() < MUTATION ? mask | (1 << bit) : mask), 0);
      return ((spin() & crossed) | (spin() & ~crossed)) ^ mutated;
    };
    population = [...ranked.slice(0, ELITES), ...range(POPULATION - ELITES).map(child)];
  }
}
