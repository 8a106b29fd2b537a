// The indirect method of Barros and Mesquita: the trenches, and a base at their depth, cut the ground into a cylinder,
// rings and the rest. Each part is a half-space with fictitious loads on its own boundary.
import type { RingPlace, RingReceiver } from '@greenbound/fundamental-solutions';
import { accumulate, Complex, range } from '@greenbound/numerics';
import { solveComplex, unitAt, withFoundation } from './foundation.ts';
import {
  countFor,
  discElements,
  elementsAlong,
  entry,
  influences,
  product,
  type Response,
  type RingElement,
  type Site,
  type Sources,
  type Values,
} from './site.ts';

/** An element between two regions. Its normal, towards greater radius or depth, points out of the first. */
interface Face extends RingElement {
  regions: [number, number];
  joined: boolean;
}

/** A region's loads and motions under a unit of each traction on its joined faces, and then of the force and moment. */
interface Reduced {
  strips: RingElement[];
  /** Where each of those tractions stands among all, and the sign with which the region feels it. */
  links: { index: number; sign: number }[];
  strengths: Values[];
  /** The rows that give the displacement at each link. */
  displacements: Values[];
}

const centred = (elements: readonly RingElement[]): RingElement[] =>
  elements.map(({ from, to }) => ({ from, to, centre: [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2] }));

/** From 0 to 1, in steps that shrink towards both ends. */
const graded = (part: number): number => part - (0.9 * Math.sin(2 * Math.PI * part)) / (2 * Math.PI);

function facesOf(site: Site, welded: boolean): Face[] {
  const { trenches } = site;
  return trenches.flatMap(({ radius, depth }, k) => {
    const inner = trenches[k - 1]?.radius ?? 0;
    const side = (length: number, placeOf: (part: number) => RingPlace): RingElement[] => {
      const count = countFor(site, length, 8, 28);
      return centred(elementsAlong(count, (step) => placeOf(step === count ? 1 : graded(step / count))));
    };
    const wall = side(depth, (part) => [radius, depth * part]);
    const base = side(radius - inner, (part) => [inner * (1 - part) + radius * part, depth]);
    return [
      ...wall.map((element): Face => ({ ...element, regions: [k, k + 1], joined: welded })),
      ...base.map((element): Face => ({ ...element, regions: [k, trenches.length], joined: true })),
    ];
  });
}

export const subdomainElements = (site: Site): RingElement[] => [...discElements(site), ...facesOf(site, false)];

/** For each element: the rows of its displacement, and of the mean of its two sides' tractions. */
function influenceTable(site: Site, disc: readonly RingElement[], faces: readonly Face[]) {
  const strips = [...disc, ...faces];
  const receivers = [
    ...strips.map(({ centre }): RingReceiver => ({ at: centre, quantity: 'displacement' })),
    ...faces.map(
      ({ centre, from, to }): RingReceiver => ({
        at: centre,
        quantity: from[0] === to[0] ? 'cylinderTraction' : 'planeTraction',
      }),
    ),
  ];
  const rows = influences(site, receivers, strips);
  const pick = (receiver: number, columns: readonly number[]): Values[] =>
    range(3).map((part) => {
      const picked = new Float64Array(6 * columns.length);
      for (const [to, from] of columns.entries())
        picked.set(rows[3 * receiver + part].subarray(6 * from, 6 * from + 6), 6 * to);
      return picked;
    });
  return {
    strips,
    displacement: pick,
    traction: (strip: number, columns: readonly number[]) => pick(strip + faces.length, columns),
  };
}

function reduce(
  region: number,
  disc: readonly RingElement[],
  faces: readonly Face[],
  table: ReturnType<typeof influenceTable>,
): Reduced {
  const bonded = region === 0 ? range(disc.length) : [];
  const own = faces.filter(({ regions }) => regions.includes(region));
  const columns = [...bonded, ...own.map((face) => table.strips.indexOf(face))];
  const joined = faces.filter((face) => face.joined);
  const rows = bonded.flatMap((element) => table.displacement(element, columns));
  const [links, linkRows, displacements]: [Reduced['links'], number[], Values[]] = [[], [], []];
  for (const face of own) {
    const [strip, sign] = [table.strips.indexOf(face), face.regions[0] === region ? 1 : -1];
    if (face.joined) {
      links.push(...range(3).map((part) => ({ index: 3 * joined.indexOf(face) + part, sign })));
      linkRows.push(...range(3).map((part) => rows.length + part));
      displacements.push(...table.displacement(strip, columns));
    }
    // The traction jumps by the load; the limit is taken from within the region.
    for (const row of table.traction(strip, columns)) {
      row[2 * rows.length] += sign / 2;
      rows.push(row);
    }
  }
  const system = region === 0 ? withFoundation(rows, disc) : rows;
  const loaded = [...linkRows, ...(region === 0 ? [rows.length, rows.length + 1] : [])];
  const strengths = solveComplex(
    system,
    loaded.map((row) => unitAt(system.length, row)),
  );
  return { strips: columns.map((strip) => table.strips[strip]), links, strengths, displacements };
}

/** The tractions on the joined faces that close their gaps, under a unit force and under a unit moment. */
function jointTractions(regions: readonly Reduced[], size: number): Values[] {
  const [flexibility, gaps] = [size, 2].map((count) => range(count).map(() => new Float64Array(2 * size)));
  for (const { links, strengths, displacements } of regions) {
    links.forEach(({ index, sign }, i) => {
      strengths.forEach((loads, j) => {
        const motion = product(displacements[i], loads);
        if (j < links.length) accumulate(flexibility[index].subarray(2 * links[j].index), motion, sign);
        else accumulate(gaps[j - links.length].subarray(2 * index), motion, -sign);
      });
    });
  }
  return size > 0 ? solveComplex(flexibility, gaps) : gaps;
}

function sourcesOf({ strips, links, strengths }: Reduced, tractions: readonly Values[]): Sources {
  const combined = tractions.map((traction, load) => {
    const sum = strengths[links.length + load]?.slice() ?? new Float64Array(strengths[0].length);
    links.forEach(({ index }, j) => {
      for (let i = 0; 2 * i < sum.length; i++) {
        const [re, im] = Complex.multiply(entry(traction, index), entry(strengths[j], i));
        sum[2 * i] += re;
        sum[2 * i + 1] += im;
      }
    });
    return sum;
  });
  return { strips, strengths: combined };
}

/** `welded` joins the walls of each trench again, which should give back the plain half-space. */
export function bySubdomains(site: Site, welded: boolean): Response {
  const { trenches } = site;
  const [disc, faces] = [centred(discElements(site)), facesOf(site, welded)];
  const table = influenceTable(site, disc, faces);
  const regions = range(trenches.length + 1).map((region) => reduce(region, disc, faces, table));
  const tractions = jointTractions(regions, 3 * faces.filter(({ joined }) => joined).length);
  const sources = regions.map((region) => sourcesOf(region, tractions));
  const sliding = 3 * sources[0].strips.length;
  return {
    unknowns: 3 * disc.length + 6 * faces.length + 2,
    compliance: [sliding, sliding + 1].map((motion) => sources[0].strengths.map((x) => entry(x, motion))),
    sourcesAt: ([radius, depth]) =>
      sources.at(trenches.findIndex((trench) => radius < trench.radius && depth < trench.depth)) as Sources,
  };
}
