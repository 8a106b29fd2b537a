/** Gauss, triangle and logarithmic quadrature rules. @module */
export { gaussLegendre, type LineRule } from './gauss.ts';
export { logarithmicRule } from './logarithmic.ts';
export { type CurveMap, type CurveRuleOptions, type PairVisitor, visitCurveNear, visitCurvePair } from './pairs.ts';
export { type ElementRule, segmentRule, squareRule, triangleRule } from './surface.ts';
export { type TrianglePairRule, trianglePairRule } from './triangle-pairs.ts';
