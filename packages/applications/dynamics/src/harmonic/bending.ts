// A slender body bends at wavelengths far below those of its material, so nodes to a wavelength say nothing of its mesh.
import { demandsOf, outwardPoint, type Plan } from '@greenbound/assembly';
import { CENTRES } from '@greenbound/geometry';
import { formatNumber, formatPoint, maxAbs, range } from '@greenbound/numerics';

/** By the field's degree: the element length, in thicknesses, at which a strip's bending frequencies err by about 1 %. */
const LONGEST_IN_BENDING = [0.05, 0.15, 1.5, 6];
/**
 * The same beside a clamp, whose rim is singular, by the slenderness: for frequencies good to about 1 %, and for
 * reactions good to a few per cent. Both were measured on cantilevers.
 */
const LONGEST_AT_CLAMP = {
  frequencies: (slenderness: number): number => Math.max(1 / 3, 75 / slenderness),
  'frequencies and reactions': (): number => 1 / 3,
};

/** The elements that are held in every direction, and those that touch them. */
function besideClamps({ boundary, supports }: Plan): number[] {
  const { mesh, panels, vectorComponents } = boundary;
  const clamped = range(panels.length).filter((element) => {
    const { point, normal } = outwardPoint(boundary, element, CENTRES[panels[element].shape]);
    const held = supports[element]?.fixed?.(point, normal) ?? [];
    return held.filter((direction) => maxAbs(direction.slice(0, vectorComponents)) > 0).length >= vectorComponents;
  });
  const nodes = new Set(clamped.flatMap((element) => mesh.elements[element].nodes));
  return range(panels.length).filter((element) => mesh.elements[element].nodes.some((node) => nodes.has(node)));
}

/** Of elements too long for a slender body that is not held all round. `results` are those that the analysis gives. */
export function bendingWarnings(plan: Plan, results: keyof typeof LONGEST_AT_CLAMP): string[] {
  const { boundary, supports } = plan;
  const { panels, size, space, vectorComponents, mesh } = boundary;
  const loose = range(panels.length).filter((element) => !supports[element]?.fixed);
  if (vectorComponents === 0 || loose.length < panels.length / 2) return [];
  const { slenderness } = demandsOf(boundary);
  if (slenderness < 15) return [];
  const thickness = size / slenderness;
  const lengthOf = (element: number): number => (2 * panels[element].radius) / Math.sqrt(mesh.dimension - 1);
  const warnings: string[] = [];
  const [longest, allowed] = [maxAbs(loose.map(lengthOf)), LONGEST_IN_BENDING[space.order] * thickness];
  if (longest > allowed)
    warnings.push(
      `Elements are up to ${formatNumber(longest / thickness, 2)} times as long as the body is thick, so bending frequencies may be off by several per cent. Make them shorter than ${formatNumber(allowed, 2)}${space.order < 3 ? ', or use "elements: {order: 3}"' : ''}.`,
    );
  const [coarsest] = besideClamps(plan).sort((a, b) => lengthOf(b) - lengthOf(a));
  const atClamp = LONGEST_AT_CLAMP[results](slenderness) * thickness;
  if (coarsest !== undefined && lengthOf(coarsest) > atClamp)
    warnings.push(
      `Elements at the clamp near ${formatPoint(panels[coarsest].centre, mesh.dimension)} are too long for so slender a body. If it bends, its resonant ${results} may be off by several per cent or more. Make them shorter than ${formatNumber(atClamp, 2)}.`,
    );
  return warnings;
}
