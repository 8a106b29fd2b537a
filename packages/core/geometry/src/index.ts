/** Boundary elements, shape functions, meshes and meshers. @module */

export { type Basis, constantBasis, lagrangeBasis, monomials, POWERS, shapeDerivatives, shapeValues } from './basis.ts';
export { BoxTree } from './box-tree.ts';
export {
  between,
  CENTRES,
  CORNERS,
  type ElementLayout,
  type ElementType,
  elementRule,
  LAYOUTS,
  type ReferencePoint,
  type Shape,
  typeOfOrder,
} from './elements.ts';
export { splitFaces } from './faces.ts';
export {
  type Bounds,
  boundsOf,
  type EdgeUse,
  type Element,
  edgesOf,
  elementsIn,
  emptyMesh,
  inGroups,
  joinMeshes,
  type Mesh,
  meshSize,
  type Point,
  replaceElements,
  transformMesh,
} from './mesh.ts';
export type { Fineness } from './meshers/divide.ts';
export { fillOutline, type OutlineEdge, outlineEdges } from './meshers/figure.ts';
export { fillLoops } from './meshers/fill.ts';
export type { Circle, Outline, Path, Step } from './meshers/outline.ts';
export * from './meshers/shapes.ts';
export { type Foot, locate, nearestFeet, nearestOnPanel, type OrientedSurface } from './nearest.ts';
export {
  mapPanel,
  type Panel,
  panelOf,
  panelsOf,
  type Sample,
  type SurfacePoint,
  samplePanel,
  surfacePoint,
  transformPanel,
} from './panel.ts';
export { meshPatch, type Patch } from './patch.ts';
export * from './refinement/index.ts';
export { needsRemeshing, type RemeshOptions, remesh } from './remesh/index.ts';
export { type RepairedMesh, type RepairOptions, repairMesh } from './repair.ts';
export { type Selection, type Selector, selectElements, selectParts } from './selection.ts';
export { type AxisPlane, closedShells, ON_PLANE, pointOnPlanes, type Shell } from './shells.ts';
