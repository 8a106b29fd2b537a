// A layer on a half-space in antiplane shear: its surface's response to traction, and its Love wave.
import { range } from '@greenbound/numerics';
import { fourier, smoothLength } from '../transient/convolution/fourier.ts';
import { type CausalKernel, type LineGrid, lineKernels, type ShearMedium } from './causal-kernel.ts';

export interface Layering {
  layer: ShearMedium;
  thickness: number;
  halfSpace: ShearMedium;
}

/**
 * The surface's displacement for each traction on it. The layer has u = G τ + G′ τ′ − K′ u′ on each face, where a prime
 * marks the other face, and the half-space has u = −G₂ τ on the lower one, whose values are eliminated.
 */
export function layeredSurface(grid: LineGrid, { layer, thickness, halfSpace }: Layering): CausalKernel {
  const [[along], [below]] = [lineKernels(grid, layer), lineKernels(grid, halfSpace)];
  const [single, double] = lineKernels(grid, layer, thickness);
  const echo = single.plus(double.times(below)).times(along.plus(below).inverse());
  return along
    .identity()
    .plus(echo.times(double), -1)
    .inverse()
    .times(along.plus(echo.times(single), -1));
}

/** The phase speed of the fundamental Love wave, from μ₁q₁ tan(ω H q₁) = μ₂q₂ for the vertical slownesses q. */
export function loveSpeed({ layer, thickness, halfSpace }: Layering, omega: number): number {
  let [low, high] = [layer.speed, halfSpace.speed];
  for (let k = 0; k < 52; k++) {
    const speed = (low + high) / 2;
    const [upper, lower] = [layer, halfSpace].map((medium) => Math.sqrt(Math.abs(medium.speed ** -2 - speed ** -2)));
    if (omega * thickness * upper < Math.atan2(halfSpace.shear * lower, layer.shear * upper)) low = speed;
    else high = speed;
  }
  return low;
}

/** By step, then by distance: the surface's displacement in the Love wave that has `history` at the distance 0. */
export function lovePulse(
  layering: Layering,
  history: (time: number) => number,
  distances: readonly number[],
  dt: number,
  steps: number,
): number[][] {
  const span = steps + Math.ceil(Math.max(...distances) / (layering.layer.speed * dt));
  const count = smoothLength(8 * span);
  // The history fades out after the last step, so that its end neither rings nor wraps round.
  const faded = (n: number): number =>
    n >= 3 * span ? 0 : history(n * dt) * Math.cos((Math.PI / 4) * Math.max(0, n / span - 1)) ** 2;
  const spectrum = fourier(
    range(count).map((n) => Float64Array.of(faded(n), 0)),
    -1,
  );
  const delayed = spectrum.map(([re, im], k) => {
    const omega = (2 * Math.PI * (2 * k > count ? k - count : k)) / (count * dt);
    const wavenumber = omega / loveSpeed(layering, Math.abs(omega));
    return Float64Array.from(
      distances.flatMap((x) => {
        const [cos, sin] = [Math.cos(wavenumber * x), Math.sin(wavenumber * x)];
        return [re * cos + im * sin, im * cos - re * sin];
      }),
    );
  });
  return fourier(delayed, 1)
    .slice(0, steps + 1)
    .map((values) => distances.map((_, j) => values[2 * j] / count));
}
