// What other applications build on: bodies, conditions and sources in the engine's terms. Not meant for users.
export { type Body, buildBody } from './body.ts';
export { type Clause, type Layout, springClause } from './clauses.ts';
export { resolveConditions } from './conditions.ts';
export { PHYSICS, type Physics, type Setting, type Substance } from './physics.ts';
export { meanField } from './solve.ts';
export { sourcesOf } from './sources.ts';
export { checked, directionOf, entriesOf, finite, givenIn, vectorOf } from './values.ts';
