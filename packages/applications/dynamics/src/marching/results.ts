import { combine, type Placement, reflect, reflectState, surfaceMeshOf } from '@greenbound/assembly';
import { samplePanel, shapeValues } from '@greenbound/geometry';
import { accumulate, cross, type RunOptions, range, resize, scale, subtract, zeros } from '@greenbound/numerics';
import type { TimeResult, TransientQuantities, TransientReaction } from '../transient/solution.ts';
import type { MarchingModel } from './model.ts';
import type { Past } from './rows.ts';
import { stateAtPlace, stateOnSurface, tractionAt } from './states.ts';
import { pacer } from './stepper.ts';

/** What the supports of some elements exert at any step: the traction, less the loads. */
function reactionHistory(model: MarchingModel, past: Past, elements: number[]): (step: number) => TransientReaction {
  const { boundary, patches, slots, prepared } = model;
  const { components, vectorComponents, mirrors } = boundary;
  const { physics, body } = prepared.dynamics;
  const revolved = mirrors.some((plane) => plane.revolved);
  const samples = elements.map((element) => {
    const [{ panel, basis }] = patches[element];
    return samplePanel(panel, 5).map(({ at, point, weight }) => ({
      point,
      shares: scale(shapeValues(basis, at), weight * (revolved ? 2 * Math.PI * point[0] : 1)),
    }));
  });
  return (step) => {
    const [total, moment, loads] = [zeros(components), zeros(3), model.loadsAt(step * prepared.dt)];
    for (const [k, element] of step > 0 ? elements.entries() : []) {
      const nodal = patches[element][0].slots.map((slot) =>
        subtract(
          tractionAt(model, past, slot, step),
          loads[element]?.traction?.(slots[slot].point, slots[slot].normal) ?? zeros(components),
        ),
      );
      for (const { point, shares } of samples[k]) {
        const force = combine(shares, nodal);
        accumulate(total, force);
        accumulate(moment, cross(point, resize(force.slice(0, vectorComponents), 3)));
      }
    }
    return physics.reaction({ total, moment }, body.setting, () => zeros(components));
  };
}

/** The results of the steps from 0 to `lastStep`. */
export async function resultsOf(
  model: MarchingModel,
  past: Past,
  lastStep: number,
  options: RunOptions,
): Promise<TimeResult[]> {
  const { boundary, prepared } = model;
  const { problem, dynamics, dt } = prepared;
  const [steps, frames] = [range(lastStep + 1), prepared.frames.filter((step) => step <= lastStep)];
  const pace = pacer(options);
  let done = 0;
  const read = async (
    places: readonly (Placement | undefined)[],
    wanted: number[],
  ): Promise<(TransientQuantities[] | undefined)[]> => {
    const found = [];
    for (const place of places) {
      await pace('probes', done++ / (dynamics.places.length + dynamics.fieldPlaces.length));
      if (!place || wanted.length === 0) found.push(undefined);
      else {
        const [history, medium] = [
          stateAtPlace(model, past, place),
          dynamics.media[boundary.domains[place.domain].region],
        ];
        const states = wanted.map((step) =>
          reflectState(place.image, history(step), boundary.components, boundary.vectorComponents),
        );
        found.push(states.map((state) => medium.describe(state, [], reflect(place.image, place.point))));
      }
    }
    return found;
  };
  const [probes, fieldPoints] = [await read(dynamics.places, steps), await read(dynamics.fieldPlaces, frames)];
  const reactions = [...model.supported].map(([group, elements]) => ({
    group,
    at: reactionHistory(model, past, elements),
  }));
  const { mesh, nodes } = surfaceMeshOf(dynamics.body.boundary);
  const surface =
    frames.length > 0 ? nodes.map(({ uses }, node) => stateOnSurface(model, past, mesh.nodes[node], uses)) : [];
  return steps.map((step) => {
    const result = {
      time: step * dt,
      probes: (problem.probes ?? []).map((point, p) => ({ point, ...probes[p]?.[step] })),
      reactions: Object.fromEntries(reactions.map(({ group, at }) => [group, at(step)])),
    };
    const frame = frames.indexOf(step);
    if (frame < 0) return result;
    return {
      ...result,
      surface: surface.map((history, node) =>
        dynamics.media[nodes[node].region].describe(history(step), [], mesh.nodes[node]),
      ),
      fieldPoints: fieldPoints.map((history) => history?.[frame] ?? null),
    };
  });
}
