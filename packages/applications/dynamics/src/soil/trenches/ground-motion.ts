import type { RingPlace } from '@greenbound/fundamental-solutions';
import { Complex, groupBy, range } from '@greenbound/numerics';
import { influences, product, type Response, type Site } from './site.ts';

function motionsAt(site: Site, response: Response, load: readonly number[], places: readonly RingPlace[]): Complex[][] {
  const loaded = ([force, moment]: Complex[]): Complex =>
    Complex.add(Complex.scale(force, load[0]), Complex.scale(moment, load[1]));
  const [sliding, rocking] = response.compliance.map(loaded);
  const motions = places.map(([radius]): Complex[] => [sliding, [0, 0], Complex.scale(rocking, radius)]);
  const inSoil = range(places.length).filter((index) => places[index][0] > 1 || places[index][1] > 0);
  for (const [{ strips, strengths }, members] of groupBy(inSoil, (index) => response.sourcesAt(places[index]))) {
    const rows = influences(
      site,
      members.map((index) => ({ at: places[index], quantity: 'displacement' })),
      strips,
    );
    members.forEach((index, k) => {
      motions[index] = range(3).map((part) => loaded(strengths.map((x) => product(rows[3 * k + part], x))));
    });
  }
  return motions;
}

/** By place: the parts (h, d, m) of the displacement, under a force and a moment. */
export function groundMotion(
  site: Site,
  response: Response,
  load: readonly number[],
  places: readonly RingPlace[],
): Complex[][] {
  const stencils = places.map((place) => response.standIns?.(place) ?? [{ place, weight: 1 }]);
  const motions = motionsAt(
    site,
    response,
    load,
    stencils.flat().map(({ place }) => place),
  ).values();
  return stencils.map((stencil) =>
    stencil
      .map(({ weight }) => (motions.next().value as Complex[]).map((part) => Complex.scale(part, weight)))
      .reduce((sum, parts) => sum.map((part, k) => Complex.add(part, parts[k]))),
  );
}
