// One inclusion in the field of the rest, after Mogilevskaya and Crouch (2002). A traction σn + iσs = Σ Bₘ exp(imθ)
// on its rim is a list of Re Bₘ and Im Bₘ for m = 0, 1, −1, 2, −2, …, so that more terms only make it longer.
import type { Disc } from './translation.ts';

/** The shear modulus, and κ = 3 − 4ν in plane strain. */
export interface PlaneModuli {
  mu: number;
  kappa: number;
}

/** A hole, or an inclusion whose interface opens by `normal` σn and slips by `shear` σs. */
export interface SpringInclusion extends Disc {
  moduli?: PlaneModuli;
  normal: number;
  shear: number;
}

/** Where Re Bₘ stands in a traction. */
export const placeOf = (m: number): number => (m > 0 ? 4 * m - 2 : -4 * m);
export const tractionOf = (terms: number): Float64Array => new Float64Array(4 * terms + 2);
export const termsOf = (traction: Float64Array): number => (traction.length - 2) / 4;

/** Writes the traction that the incident series gives on the rim: 2 Re Φ − conj(ζ dΦ/dζ + ζ²Ψ). */
export function incidentTraction({ incident }: Disc, traction: Float64Array): void {
  traction[0] = 2 * incident[0];
  for (let m = 1, terms = termsOf(traction); m <= terms; m++) {
    const at = 4 * m;
    traction[at - 2] = incident[at];
    traction[at - 1] = incident[at + 1];
    if (m === 1) continue;
    traction[at] = (1 - m) * incident[at] - incident[at - 6];
    traction[at + 1] = (m - 1) * incident[at + 1] + incident[at - 5];
  }
}

/** Writes the traction on the interface, from the incident one. The Galerkin equations join only B₋ₘ and conj(Bₘ). */
export function interfaceTraction(
  { moduli, normal, shear, radius }: SpringInclusion,
  { mu, kappa }: PlaneModuli,
  incident: Float64Array,
  traction: Float64Array,
): void {
  if (!moduli) {
    traction.fill(0, 0, incident.length);
    return;
  }
  const [alpha, beta] = [(normal + shear) / (2 * radius), (normal - shear) / (2 * radius)];
  const drive = (kappa + 1) / (2 * mu);
  const [inward, outward] = [(1 / moduli.mu + kappa / mu) / 2, (moduli.kappa / moduli.mu + 1 / mu) / 2];
  traction[0] = (drive * incident[0]) / ((moduli.kappa - 1) / (2 * moduli.mu) + 1 / mu + (2 * normal) / radius);
  traction[1] = 0;
  for (let m = 1, terms = termsOf(incident); m <= terms; m++) {
    const at = 4 * m;
    const [lower, upper] = [inward + (m - 1) * alpha, outward + (m + 1) * alpha];
    // α² − β² is expanded, since it cancels for a freely sliding interface.
    const springs = alpha * ((m + 1) * inward + (m - 1) * outward) + ((m * m - 1) * normal * shear) / radius ** 2;
    const factor = drive / (inward * outward + springs);
    traction[at - 2] = factor * (lower * incident[at - 2] - (m + 1) * beta * incident[at]);
    traction[at - 1] = factor * (lower * incident[at - 1] + (m + 1) * beta * incident[at + 1]);
    traction[at] = factor * (upper * incident[at] - (m - 1) * beta * incident[at - 2]);
    traction[at + 1] = factor * (upper * incident[at + 1] + (m - 1) * beta * incident[at - 1]);
  }
}

/** Writes the outgoing series, which carries the difference between the two tractions. */
export function scatter({ outgoing }: Disc, incident: Float64Array, traction: Float64Array): void {
  outgoing.fill(0);
  outgoing[10] = incident[0] - traction[0];
  for (let m = 1, terms = termsOf(incident); m <= terms; m++) {
    const at = 4 * m;
    if (m > 1) {
      outgoing[at] = traction[at] - incident[at];
      outgoing[at + 1] = traction[at + 1] - incident[at + 1];
    }
    outgoing[at + 10] = (m + 1) * outgoing[at] - (traction[at - 2] - incident[at - 2]);
    outgoing[at + 11] = (m + 1) * outgoing[at + 1] + (traction[at - 1] - incident[at - 1]);
  }
}
