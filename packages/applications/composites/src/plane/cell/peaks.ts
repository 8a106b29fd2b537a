import { add, groupBy, range } from '@greenbound/numerics';
import { intensityOf } from '../../cell/loads.ts';
import type { CellProbe } from '../../cell/problem.ts';
import type { Section, Site } from './section.ts';

/** A point on one side of an interface. */
interface Station {
  inclusion: number;
  layer: number;
  radius: number;
  angle: number;
}

const AROUND = 72;
/** The best stations of each material are looked at more closely, in rounds that each divide the step by `CLOSER`. */
const [CANDIDATES, CLOSER, ROUNDS] = [12, 5, 3];

/** For each material, the most intense state on its interfaces. */
export async function peaksOf(
  { circles, size, matrix }: Section,
  statesAt: (sites: readonly Site[]) => Promise<CellProbe[]>,
): Promise<CellProbe[]> {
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
    const found = (await statesAt(stations.map(siteAt))).map((state, k) => ({ state, station: stations[k] }));
    const best = [...groupBy(found, ({ state }) => state.material).values()].map((own) =>
      own.sort((a, b) => intensityOf(b.state) - intensityOf(a.state)).slice(0, round === 0 ? CANDIDATES : 1),
    );
    if (round === ROUNDS) return best.map(([{ state }]) => state);
    step /= CLOSER;
    stations = best.flat().flatMap(({ station }) =>
      range(2 * CLOSER - 1).map((q) => ({ ...station, angle: station.angle + (q + 1 - CLOSER) * step })),
    );
  }
}
