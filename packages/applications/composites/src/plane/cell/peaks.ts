import { add, groupBy, norm, range } from '@greenbound/numerics';
import type { PlaneCellFields, PlaneCellResult } from './problem.ts';
import type { Section, Site } from './section.ts';

/** A point on one side of an interface. */
interface Station {
  inclusion: number;
  layer: number;
  radius: number;
  angle: number;
}

const PEAKED = ['vonMises', 'maxPrincipalStress', 'electricDisplacement', 'heatFlux'] as const;
const AROUND = 72;
/** The best stations are looked at more closely, in rounds that each divide the step by `CLOSER`. */
const [CANDIDATES, CLOSER, ROUNDS] = [8, 5, 3];

/** For each material and quantity, the largest value on its interfaces. */
export async function peaksOf(
  { circles, size, matrix }: Section,
  fieldsAt: (sites: readonly Site[]) => Promise<PlaneCellFields[]>,
): Promise<PlaneCellResult['peaks']> {
  const siteAt = ({ inclusion, layer, radius, angle }: Station): Site => {
    const { centre, layers } = circles[inclusion];
    const offset = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const point = add(centre, offset).map((x, axis) => x - size[axis] * Math.floor(x / size[axis]));
    return { point, material: layers[layer]?.material ?? matrix, inclusion, offset, layer };
  };
  let step = (2 * Math.PI) / AROUND;
  let stations = circles.flatMap(({ radius: outer, layers }, inclusion) =>
    [outer, ...layers.map(({ inner }) => inner)].flatMap((radius, k) =>
      [k - 1, k]
        .filter((layer) => radius > 0 && layer < layers.length)
        .flatMap((layer) => range(AROUND).map((q) => ({ inclusion, layer, radius, angle: q * step }))),
    ),
  );
  for (let round = 0; ; round++) {
    const found = await fieldsAt(stations.map(siteAt));
    const best = [...groupBy(found.keys(), (k) => found[k].material)].map(([material, own]) => ({
      material,
      quantities: PEAKED.filter((key) => found[0][key] !== undefined).map((key) => ({
        key,
        ranked: own
          .map((k) => ({ k, value: typeof found[k][key] === 'object' ? norm(found[k][key]) : Number(found[k][key]) }))
          .sort((a, b) => b.value - a.value)
          .slice(0, round === 0 ? CANDIDATES : 1),
      })),
    }));
    if (round === ROUNDS) {
      return Object.fromEntries(
        best.map(({ material, quantities }) => [
          material,
          Object.fromEntries(
            quantities.map(({ key, ranked: [{ k, value }] }) => [key, { value, point: found[k].point }]),
          ),
        ]),
      );
    }
    step /= CLOSER;
    const chosen = new Set(
      best.flatMap(({ quantities }) => quantities.flatMap(({ ranked }) => ranked.map(({ k }) => stations[k]))),
    );
    stations = [...chosen].flatMap((station) =>
      range(2 * CLOSER - 1).map((q) => ({ ...station, angle: station.angle + (q + 1 - CLOSER) * step })),
    );
  }
}
