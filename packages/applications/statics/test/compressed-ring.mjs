// A free ring under pressure, solved with compression. As a program, it prints what rank 0 finds with each preconditioner.
import { fileURLToPath } from 'node:url';
import { joinMeshes, meshPatch } from '@greenbound/geometry';
import { withRanks } from '@greenbound/parallel';
import { solveStatics } from '@greenbound/statics';

const circle = (name, radius) =>
  meshPatch({
    name,
    type: 'line3',
    divisions: [100],
    map: (u) => [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u)],
  });

export const ring = (solver) => ({
  mesh: joinMeshes([circle('bore', 1), circle('rim', 2)]),
  plane: 'stress',
  materials: { solid: { E: 1, nu: 0.25 } },
  conditions: [{ at: 'bore', pressure: 3 }],
  probes: [[1.5, 0]],
  solver: { method: 'hmatrix', ...solver },
});

/** Lamé: u = ((1 − ν) r + (1 + ν) b²/r) p a² / (E (b² − a²)). */
export const EXACT = 0.75 * 1.5 + (1.25 * 4) / 1.5;

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await withRanks(async (ranks) => {
    const found = [];
    for (const preconditioner of ['schwarz', 'lu']) {
      const { results, solver } = await solveStatics(ring({ preconditioner }), { ranks, threads: 1 });
      found.push({ displacement: results[0].probes[0].displacement[0], solver });
    }
    if (ranks.rank === 0) console.log(JSON.stringify(found));
  });
}
