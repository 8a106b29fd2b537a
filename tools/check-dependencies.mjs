// Checks that dependencies point one way (interfaces → applications → core), that manifests match the imports,
// and that nothing meant for a browser imports `node:`.
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { filesUnder, packages, readManifest, root } from './workspace.mjs';

const FLOORS = ['core', 'applications', 'interfaces'];
const IMPORT = /(?:^(?:import|export)\b[^;'"]*?\bfrom|^import|\bimport\()\s*'([^']+)'/gm;

const problems = [];
const byName = new Map(packages.map((each) => [each.manifest.name, each]));
const dependenciesOf = ({ manifest }) => Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const importsOf = (file) => [...readFileSync(file, 'utf8').matchAll(IMPORT)].map((match) => match[1]);
const loadsAtOnce = (file, specifier) =>
  new RegExp(`^import (?!type )[^;]*'${specifier}'`, 'm').test(readFileSync(file, 'utf8'));
const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

function mayUse(user, used) {
  if (used.name === 'cli') return false;
  if (used.floor === 'verification') return user.name === 'cli';
  return user.floor === 'verification' || FLOORS.indexOf(used.floor) <= FLOORS.indexOf(user.floor);
}

function findCycle(each, trail) {
  if (trail.includes(each.name)) return [...trail.slice(trail.indexOf(each.name)), each.name];
  for (const name of dependenciesOf(each)) {
    const cycle = byName.has(name) && findCycle(byName.get(name), [...trail, each.name]);
    if (cycle) return cycle;
  }
  return undefined;
}

/** The files that a package's main entry loads. */
function reachedFrom(entry) {
  const reached = new Set([entry]);
  for (const file of reached) {
    for (const specifier of importsOf(file))
      if (specifier.startsWith('.')) reached.add(resolve(dirname(file), specifier));
  }
  return reached;
}

for (const each of packages) {
  const source = join(root, each.folder, 'src');
  const declared = dependenciesOf(each);
  const portable = each.name === 'cli' ? new Set() : reachedFrom(join(source, 'index.ts'));
  const imported = new Set();
  for (const file of filesUnder(source, /\.ts$/)) {
    const say = (problem) => problems.push(`${relative(root, file)} ${problem}.`);
    for (const specifier of importsOf(file)) {
      if (specifier.startsWith('.')) {
        if (!resolve(dirname(file), specifier).startsWith(source)) say(`reaches out of its package for ${specifier}`);
        continue;
      }
      if (/^node:|\/node$/.test(specifier) && portable.has(file))
        say(`must run in a browser, but imports ${specifier}`);
      if (specifier.startsWith('node:')) continue;
      imported.add(packageOf(specifier));
      if (specifier in (each.manifest.optionalDependencies ?? {}) && loadsAtOnce(file, specifier))
        say(`must work without the optional ${specifier}, but does not load it with import()`);
      if (!declared.includes(packageOf(specifier))) say(`imports ${specifier}, which its package does not declare`);
    }
  }
  for (const name of declared) {
    if (!imported.has(name)) problems.push(`${each.name} declares ${name}, but does not import it.`);
    if (byName.has(name) && !mayUse(each, byName.get(name))) problems.push(`${each.name} must not depend on ${name}.`);
  }
  const cycle = findCycle(each, []);
  if (cycle) problems.push(`There is a cycle: ${cycle.join(' → ')}.`);
}

// The root package holds all the others, so it needs exactly their outside dependencies.
const listed = (manifest) =>
  Object.entries({ dependencies: '', optionalDependencies: ' (optional)' }).flatMap(([kind, mark]) =>
    Object.entries(manifest[kind] ?? {}).flatMap(([name, version]) =>
      byName.has(name) ? [] : `${name}@${version}${mark}`,
    ),
  );
const [needed, given] = [new Set(packages.flatMap(({ manifest }) => listed(manifest))), listed(readManifest('.'))];
for (const entry of needed)
  if (!given.includes(entry)) problems.push(`The root package lacks the dependency ${entry}.`);
for (const entry of given) if (!needed.has(entry)) problems.push(`No package needs the root's dependency ${entry}.`);

for (const problem of new Set(problems)) console.error(problem);
if (problems.length > 0) process.exit(1);
console.log(`The dependencies of ${packages.length} packages are in order.`);
