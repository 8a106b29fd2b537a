import { meshBox } from '@greenbound/geometry';
import { expect, test } from 'vitest';
import { solveModal } from '../src/index.ts';

// An orthotropic square in antiplane shear, held all round: ρω² = π²(C55 + C44).
const C = [9, 8, 7, 1, 3, 2].map((value, i, all) => all.map((_, j) => (i === j ? value : 0)));
const square = {
  plane: 'antiplane',
  mesh: meshBox({ max: [1, 1], size: 0.25, name: 'edge' }),
  materials: { wood: { C, rho: 1 } },
  conditions: [{ at: 'edge', displacement: { z: 0 } }],
};

async function lowest(method, scheme) {
  const analysis = { omegaMin: 6.2, omegaMax: 6.4, fields: 0 };
  const quadrature = { scheme, tolerance: 1e-7 };
  const { results } = await solveModal({ ...square, method, analysis, quadrature }, { threads: 1 });
  expect(results).toHaveLength(1);
  return results[0].omega;
}

test('piezoelectric-modes alone integrates in closed form, and agrees with quadrature', async () => {
  const closed = await lowest('piezoelectric-modes', 'auto');
  const sampled = await lowest('piezoelectric-modes', 'subdivision');
  expect(closed / (2 * Math.PI)).toBeCloseTo(1, 3);
  expect(closed / sampled).toBeCloseTo(1, 5);
  expect(closed).not.toBe(sampled);
  expect(await lowest('chebyshev', 'auto')).toBe(await lowest('chebyshev', 'subdivision'));
});
