import { createBoundary } from '@greenbound/assembly';
import { meshOutline, transformMesh } from '@greenbound/geometry';
import { staticMedium } from '@greenbound/statics';
import { describe, expect, it } from 'vitest';
import { estimatesOf, homogenise } from '../src/effective/index.ts';
import { resolvePhases } from '../src/effective/phases.ts';

/** The unit square as two layers, the first up to y = 0.4. */
function laminate(physics, materials, plane = 'strain') {
  const nodes = [0, 0.4, 1].flatMap((y) => [0, 0.5, 1].map((x) => [x, y, 0]));
  const lines = '01 12 03 25 34 45 36 58 67 78'.split(' ');
  const elements = lines.map((ends) => ({ type: 'line2', nodes: [...ends].map(Number) }));
  const regions = materials.map((material, k) => ({
    name: `Layer ${k}`,
    medium: staticMedium(physics, material, 2, plane),
    elements: [0, 1, 2, 3, 4, 5].map((element) => element + 4 * k),
    exterior: false,
  }));
  const mesh = { dimension: 2, nodes, elements, groups: new Map() };
  return createBoundary({ mesh, regions, vectorComponents: physics === 'heat' ? 0 : 2 });
}

function perforated(move = (point) => point) {
  const path = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const holes = [{ centre: [0.3, 0.62], radius: Math.sqrt(0.2 / Math.PI) }];
  const mesh = transformMesh(meshOutline({ path, holes, size: 0.04 }), move);
  const medium = staticMedium('heat', { k: 1 }, 2, 'strain');
  const regions = [{ name: 'Matrix', medium, elements: [...mesh.elements.keys()], exterior: false }];
  return createBoundary({ mesh, regions, vectorComponents: 0 });
}

const mean = (values) => 0.4 * values[0] + 0.6 * values[1];
const solid = (K, G) => ({ E: (9 * K * G) / (3 * K + G), nu: (3 * K - 2 * G) / (6 * K + 2 * G) });
const phasesOf = (materials) => [
  ...resolvePhases(
    materials,
    Object.keys(materials).map((name) => ({ name, path: [] })),
  ).byName.values(),
];

describe('homogenisation', () => {
  it.each(['periodic', 'symmetric'])('gives a laminate its exact stiffness between %s walls', async (conditions) => {
    const [K, G] = [
      [2, 30],
      [1, 9],
    ];
    const { law } = await homogenise(laminate('elasticity', [solid(2, 1), solid(30, 9)]), [1, 1], conditions);
    const M = K.map((k, i) => k + (4 * G[i]) / 3);
    const across = 1 / mean(M.map((m) => 1 / m));
    expect(law[1][1]).toBeCloseTo(across, 5);
    expect(law[0][1]).toBeCloseTo(across * mean(M.map((m, i) => 1 - (2 * G[i]) / m)), 5);
    expect(law[2][2]).toBeCloseTo(1 / mean(G.map((g) => 1 / g)), 5);
  });

  it('couples the layers of a piezoelectric laminate in series', async () => {
    const layers = [
      [3e9, 0, 4e-11],
      [1e11, 15, 6e-9],
    ];
    const materials = layers.map(([E, e, permittivity]) => ({
      E,
      nu: 0,
      permittivity,
      e: [
        [0, 0, 0, 0, 0, 0],
        [0, e, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0],
      ],
    }));
    const { law } = await homogenise(laminate('piezoelectric', materials), [1, 1], 'periodic');
    const invert = ([c, e, k]) => [k, e, c].map((value) => value / (c * k + e * e));
    const [c, e, k] = invert([0, 1, 2].map((n) => mean(layers.map((layer) => invert(layer)[n]))));
    expect([law[1][1] / c, law[1][4] / e, -law[4][4] / k]).toEqual([1, 1, 1].map((one) => expect.closeTo(one, 5)));
  });

  it("finds Rayleigh's conductivity wherever the hole lies, between those of uniform walls", async () => {
    const rayleigh = 1 - (2 * 0.2) / (1 + 0.2 - 0.305827 * 0.2 ** 4);
    const [periodic, held, loaded] = await Promise.all(
      ['periodic', 'displacement', 'traction'].map(async (each) => (await homogenise(perforated(), [1, 1], each)).law),
    );
    expect(periodic.flat()).toEqual([rayleigh, 0, 0, rayleigh].map((value) => expect.closeTo(value, 4)));
    expect(held[1][1]).toBeGreaterThan(1.001 * rayleigh);
    expect(loaded[1][1]).toBeLessThan(0.999 * rayleigh);
  });

  it('refuses periodic walls whose meshes differ', async () => {
    const skewed = perforated(([x, y]) => [x, y + 0.02 * x * y * (1 - y), 0]);
    await expect(homogenise(skewed, [1, 1], 'periodic')).rejects.toThrow(/no copy of its element/);
  });
});

describe('estimates', () => {
  const [matrix, filler] = phasesOf({ a: { ...solid(2, 1), k: 1 }, b: { ...solid(30, 9), k: 7 } });
  const of = (aspect, layers) => estimatesOf(matrix, [{ shape: { axis: [0, 0, 1], aspect }, layers }]);
  const shifted = (values, shift) => 1 / (0.7 / (values[0] + shift) + 0.3 / (values[1] + shift)) - shift;

  it('match the closed forms for spheres', () => {
    const { voigt, reuss, hashinShtrikman, moriTanaka } = of(1, [{ phase: filler, fraction: 0.3 }]);
    expect(voigt.engineering.K).toBeCloseTo(10.4, 10);
    expect(reuss.engineering.G12).toBeCloseTo(shifted([1, 9], 0), 10);
    expect(hashinShtrikman.upper.engineering.K).toBeCloseTo(shifted([2, 30], 12), 10);
    expect(hashinShtrikman.lower.engineering.G13).toBeCloseTo(shifted([1, 9], 26 / 24), 10);
    expect(moriTanaka.engineering.G12).toBeCloseTo(shifted([1, 9], 26 / 24), 10);
    expect(moriTanaka.conductivity[2][2]).toBeCloseTo(shifted([1, 7], 2), 10);
  });

  it('match the closed forms for cylinders, spheroids and voids', () => {
    const fibres = of(Infinity, [{ phase: filler, fraction: 0.3 }]);
    expect(fibres.hashinShtrikman.upper.engineering.G13).toBeCloseTo(shifted([1, 9], 9), 10);
    expect(fibres.moriTanaka.conductivity[2][2]).toBeCloseTo(2.8, 10);
    const e = Math.sqrt(1 - 1 / 400);
    const depolarization = ((1 - e * e) / e ** 3) * (Math.atanh(e) - e);
    expect(of(20, [{ phase: filler, fraction: 0.3 }]).moriTanaka.conductivity[2][2]).toBeCloseTo(
      shifted([1, 7], 1 / depolarization - 1),
      8,
    );
    const porous = of(1, [{ fraction: 0.3 }]);
    expect(porous.moriTanaka.engineering.K).toBeCloseTo(shifted([2, 0], 4 / 3), 10);
    expect(porous.reuss.engineering).toBeUndefined();
    const hollow = of(1, [{ fraction: 0.21 }, { phase: filler, fraction: 0.09 }]);
    expect(hollow.moriTanaka.engineering.K).toBeCloseTo(shifted([2, shifted([0, 30], 12)], 4 / 3), 10);
  });
});
