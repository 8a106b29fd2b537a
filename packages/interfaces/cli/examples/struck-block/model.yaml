# A steel block on a rigid base is struck on its top. Units: m, s, kg and Pa.
version: 1
title: Struck block
method: partially-discontinuous
analysis: { type: transient, duration: 2e-4, shrinkRatio: 0.25 }
mesh:
  box: { max: [0.1, 0.1, 0.2], size: 0.05 }
materials:
  steel: { E: 210e9, nu: 0.3, rho: 7850 }
conditions:
  - { at: zmin, displacement: [0, 0, 0] }
  - { at: zmax, pressure: "1e7 * exp(-((t - 8e-5) / 3e-5)^2)" }
probes: [[0.05, 0.05, 0.2], [0.05, 0.05, 0.1]]
