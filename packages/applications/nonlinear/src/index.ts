/** Nonlinear conduction, plasticity, viscoelasticity and consolidation. @module */
export {};
