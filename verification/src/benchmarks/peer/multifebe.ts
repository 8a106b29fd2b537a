// Runs a MultiFEBE binary, with its default settings, through its documented input and output files.
import { readFileSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Mesh } from '@greenbound/geometry';
import { SolveError } from '@greenbound/numerics';
import { run } from '../benchmark.ts';
import type { PressureProblem } from '../pressure-problems.ts';
import type { Attempt, NodalResult } from './contender.ts';

/** Gmsh's format 2.2, of six-node triangles. MultiFEBE needs every group to have nodes of its own. */
function meshText({ nodes, elements, groups }: Mesh): string {
  const [names, points, triangles]: string[][] = [[], [], []];
  for (const [name, members] of groups) {
    const group = names.push(`2 ${names.length + 1} "${name}"`);
    const copies = new Map<number, number>();
    for (const element of members) {
      const numbers = elements[element].nodes.map((node) => {
        if (!copies.has(node)) copies.set(node, points.push(`${points.length + 1} ${nodes[node].join(' ')}`));
        return copies.get(node);
      });
      triangles.push(`${triangles.length + 1} 9 2 ${group} ${group} ${numbers.join(' ')}`);
    }
  }
  const sections = Object.entries({ PhysicalNames: names, Nodes: points, Elements: triangles }).map(
    ([name, rows]) => `$${name}\n${rows.length}\n${rows.join('\n')}\n$End${name}\n`,
  );
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${sections.join('')}`;
}

function caseText({ material: { E, nu, rho }, omega, loaded, supports }: PressureProblem, groups: string[]): string {
  const value = (real: number): string => (omega ? `(${real}.,0.)` : `${real}.`);
  // Kinds of condition: 0 is a displacement, 1 a traction, and 10 a traction along the normal.
  const condition = (group: string): string =>
    group === loaded
      ? `10 ${value(-1)}`
      : ['x', 'y', 'z'].map((axis) => `${axis in (supports[group]?.held ?? {}) ? 0 : 1} ${value(0)}`).join('\n');
  const numbers = groups.map((_, k) => k + 1);
  const sections = {
    problem: ['n = 3D', 'type = mechanics', `analysis = ${omega ? 'harmonic' : 'static'}`],
    ...(omega && { frequencies: ['rad/s', 'list', 1, omega] }),
    settings: ['mesh_file_mode = 2 "peer.msh"'],
    materials: [1, `1 elastic_solid E ${E} nu ${nu}${omega ? ` rho ${rho} xi 0.` : ''}`],
    boundaries: [groups.length, ...numbers.map((k) => `${k} ${k} ordinary`)],
    regions: [1, '', '1 be', [groups.length, ...numbers].join(' '), 'material 1', 0, ...(omega ? [0] : [])],
    export: ['export_pos = F', 'real_format = sci_double', 'complex_notation = cartesian'],
    'conditions over be boundaries': groups.map((group, k) => `boundary ${k + 1}: ${condition(group)}\n`),
  };
  return Object.entries(sections)
    .map(([name, lines]) => `[${name}]\n${lines.join('\n')}\n\n`)
    .join('');
}

/** Column 6 is the group, 10 to 12 the point; the displacement and the traction follow. */
function nodalResults(text: string, groups: string[], width: number): NodalResult[] {
  return (text.match(/^ *\d.*/gm) ?? []).map((line) => {
    const row = line.trim().split(/\s+/).map(Number);
    const [displacement, traction] = [12, 12 + width].map((start) => row.slice(start, start + width));
    return { group: groups[row[5] - 1], point: row.slice(9, 12), displacement, traction };
  });
}

/** Linux keeps the most memory that a process has held; elsewhere this is NaN. */
function peakOf(pid?: number): number {
  try {
    return Math.round(Number(readFileSync(`/proc/${pid}/status`, 'utf8').match(/^VmHWM:\s*(\d+)/m)?.[1]) / 1024);
  } catch {
    return Number.NaN;
  }
}

export async function runMultifebe(
  binary: string,
  problem: PressureProblem,
  mesh: Mesh,
  folder: string,
): Promise<Attempt> {
  const [groups, output] = [[...mesh.groups.keys()], join(folder, 'peer.dat.nso')];
  await writeFile(join(folder, 'peer.msh'), meshText(mesh));
  await writeFile(join(folder, 'peer.dat'), caseText(problem, groups));
  await rm(output, { force: true });

  const start = performance.now();
  const running = run(binary, ['-i', 'peer.dat'], { cwd: folder, maxBuffer: 2 ** 26 });
  let peakMiB = Number.NaN;
  const watch = setInterval(() => {
    peakMiB = peakOf(running.child.pid) || peakMiB;
  }, 25);
  const { stdout, stderr } = await running
    .catch((error) => Promise.reject(new SolveError(`The peer failed. ${error.message}`)))
    .finally(() => clearInterval(watch));
  const seconds = (performance.now() - start) / 1000;

  const nodes = nodalResults(await readFile(output, 'utf8').catch(() => ''), groups, problem.omega ? 6 : 3);
  if (nodes.length === 0)
    throw new SolveError(`The peer wrote no nodal results. Is it MultiFEBE? ${(stderr || stdout).slice(-400)}`);
  return { unknowns: 3 * nodes.length, seconds, peakMiB, nodes };
}
