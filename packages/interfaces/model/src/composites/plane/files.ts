import type { PlacedCircle } from '@greenbound/composites';
import { formatCsv } from '@greenbound/io';

/** A row for each inclusion: where it is, and any more figures by their headings. */
export function inclusionsCsv<Circle extends PlacedCircle>(
  circles: readonly Circle[],
  figuresOf: (circle: Circle) => Record<string, number> = () => ({}),
): string {
  return formatCsv([
    ['inclusion', 'x', 'y', 'outerRadius', 'material', ...Object.keys(figuresOf(circles[0]))],
    ...circles.map((circle, k) => [
      circle.name ?? k + 1,
      ...circle.centre,
      circle.radius,
      circle.layers.at(-1)?.material ?? '',
      ...Object.values(figuresOf(circle)),
    ]),
  ]);
}
