import type { ExtendedStiffness } from '@greenbound/materials';
import { refuseUnknownKeys } from '@greenbound/numerics';
import type { FundamentalSolution, Kernel } from '../kernel.ts';
import { once } from '../once.ts';
import { checkedRoundOff } from './accuracy.ts';
import { circleIntegral } from './circle.ts';
import { directChannels, kernelOf, layersOf } from './layers.ts';
import { mediumOf } from './medium.ts';
import { type Anisotropy, anisotropyOf } from './metric.ts';
import { checkRoute, checkTolerance, evaluatorOf, type GreensRoute } from './routes.ts';
import { type AngularTable, tableBytes, tabulatedChannels, tabulatedKernel } from './table.ts';
import { tabulate } from './tabulate.ts';

/** Options of {@link anisotropicSolid}. */
export interface AnisotropicSolidOptions {
  /** How the Green's function is evaluated. The default, `tabulated`, is by far the fastest. */
  route?: 'tabulated' | GreensRoute;
  /** The error allowed in a table or a series, as a part of the kernel's largest entry. From 1e-12; default 1e-6. */
  tolerance?: number;
}

/** What one thread has worked out and sends to the others. A table that could not be built is null. */
interface Prepared {
  anisotropy?: Anisotropy;
  tables: (AngularTable | null | undefined)[];
}

/** {@link anisotropicSolid}, from what is already `prepared`. It adds to that what it works out. */
export function preparedSolid(
  stiffness: ExtendedStiffness,
  options: Required<AnisotropicSolidOptions>,
  prepared: Prepared,
): FundamentalSolution {
  const { route, tolerance } = options;
  const medium = mediumOf(stiffness);
  prepared.anisotropy ??= anisotropyOf(medium);
  const { anisotropy, tables } = prepared;
  const evaluator = once(() =>
    evaluatorOf(medium, anisotropy, route === 'tabulated' ? 'circle-integral' : route, { tolerance }),
  );
  const kernel = (order: number): [Kernel, () => AngularTable | null] => {
    const layers = once(() => layersOf(medium, order));
    const noise = once(() => checkedRoundOff(layers(), circleIntegral(medium, anisotropy.metric)));
    const table = once(() => {
      if (route !== 'tabulated') return null;
      if (tables[order] === undefined)
        tables[order] = tabulate(medium, anisotropy, layers(), Math.max(tolerance, 30 * noise())) ?? null;
      return tables[order];
    });
    const exact = once(() => {
      noise();
      return kernelOf(layers(), directChannels(layers(), evaluator()));
    });
    const plain = once(() => {
      const built = table();
      return built ? kernelOf(layers(), tabulatedChannels(layers(), built)) : exact();
    });
    const made: Kernel = {
      rows: medium.components * (order === 1 ? 1 : 3),
      singularity: order + 1,
      evaluate: (source, points, count, single, double) => plain()(source, points, count, single, double),
      exact: (source, points, count, single, double) => exact()(source, points, count, single, double),
      accelerate(heap) {
        const built = table();
        return built ? tabulatedKernel(layers(), built, heap) : exact();
      },
      get heapBytes() {
        const built = table();
        return built ? tableBytes(layers(), built) : 0;
      },
    };
    return [made, table];
  };
  const [[field, fieldTable], [flux]] = [1, 2].map(kernel);
  return {
    dimension: 3,
    components: medium.components,
    complex: false,
    field,
    flux,
    metric: anisotropy.metric,
    // Measured on curved quadratic elements: with this power, quadrature errs about as it does for Kelvin's kernels.
    nearness: anisotropy.strip ** 0.75,
    recipe: {
      module: import.meta.url,
      name: 'preparedSolid',
      get parameters() {
        fieldTable();
        return [stiffness, options, prepared];
      },
    },
  };
}

/**
 * The fundamental solution of an elastic, piezoelectric or magneto-electro-elastic solid of any anisotropy, in 3D and
 * in any consistent units. Each kernel's table is built when it is first needed; `evaluateAt` needs none.
 */
export function anisotropicSolid(
  stiffness: ExtendedStiffness,
  options: AnisotropicSolidOptions = {},
): FundamentalSolution {
  refuseUnknownKeys(options, ['route', 'tolerance'], []);
  const { route = 'tabulated', tolerance = 1e-6 } = options;
  checkRoute(route, ['tabulated']);
  checkTolerance(tolerance);
  return preparedSolid(stiffness, { route, tolerance }, { tables: [] });
}
