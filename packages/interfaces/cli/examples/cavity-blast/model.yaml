# A blast in a cylindrical chamber in rock. Units: m, s, kg and Pa.
version: 1
title: Blast in a chamber
plane: axisymmetric
method: axisymmetric-marching
analysis: { type: transient, duration: 0.006 }
mesh:
  outline: { name: wall, path: [[0, -2], [1, -2], [1, 2], [0, 2]], open: true, size: 0.5 }
materials:
  rock: { E: 5e9, nu: 0.25, rho: 2300 }
regions:
  - { material: rock, boundary: wall, exterior: true }
conditions:
  - { at: wall, pressure: "1e7 * (t / 0.001) * exp(1 - t / 0.001)" }
probes: [[1, 0], [3, 0], [0, 4]]
