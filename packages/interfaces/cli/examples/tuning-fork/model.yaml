# The natural frequencies of a flat steel tuning fork, held by its stem. Units: m, s, kg and Pa.
version: 1
title: Modes of a tuning fork
analysis: { type: modal, frequencyMax: 4000 }
plane: stress
mesh:
  outline:
    size: 0.01
    arcStep: 45
    path:
      - [-0.003, -0.03]
      - { to: [0.003, -0.03], name: grip }
      - [0.003, -0.01]
      - [0.01, 0]
      - [0.01, 0.09]
      - [0.005, 0.09]
      - [0.005, 0.003]
      - { to: [-0.005, 0.003], through: [0, -0.002] }
      - [-0.005, 0.09]
      - [-0.01, 0.09]
      - [-0.01, 0]
      - [-0.003, -0.01]
materials:
  steel: { E: 210e9, nu: 0.3, rho: 7850 }
conditions:
  - { at: grip, displacement: [0, 0] }
probes:
  - [0.0075, 0.09] # the tip of a tine
  - { name: a tine, from: [0.0075, 0], to: [0.0075, 0.09], points: 19 }
