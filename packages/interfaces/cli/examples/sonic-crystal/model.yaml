# Three rows of rigid rods, 0.11 m apart, let 700 Hz through and stop 1,500 Hz. Units: m, s, kg and Pa.
version: 1
title: A sonic crystal, by the fast multipole method
physics: acoustics
method: multipole-acoustics
analysis: { type: harmonic, frequency: [700, 1500], fields: 1 }
mesh:
  size: 0.015
  arcStep: 20 # each arc becomes two straight elements
  shapes:
    - outline: { path: { centre: [0.00, 0.055], radius: 0.04 } }
    - outline: { path: { centre: [0.00, 0.165], radius: 0.04 } }
    - outline: { path: { centre: [0.00, 0.275], radius: 0.04 } }
    - outline: { path: { centre: [0.00, 0.385], radius: 0.04 } }
    - outline: { path: { centre: [0.11, 0.055], radius: 0.04 } }
    - outline: { path: { centre: [0.11, 0.165], radius: 0.04 } }
    - outline: { path: { centre: [0.11, 0.275], radius: 0.04 } }
    - outline: { path: { centre: [0.11, 0.385], radius: 0.04 } }
    - outline: { path: { centre: [0.22, 0.055], radius: 0.04 } }
    - outline: { path: { centre: [0.22, 0.165], radius: 0.04 } }
    - outline: { path: { centre: [0.22, 0.275], radius: 0.04 } }
    - outline: { path: { centre: [0.22, 0.385], radius: 0.04 } }
symmetry: [y]
materials:
  air: { rho: 1.2, c: 343 }
regions:
  - { material: air, exterior: true }
incident:
  - { direction: [1, 0] }
probes:
  - [0.4, 0.05] # behind the rods
  - { name: the plane, corner: [-0.4, 0], sides: [[1.1, 0], [0, 0.6]], points: 45 }
farField: true
