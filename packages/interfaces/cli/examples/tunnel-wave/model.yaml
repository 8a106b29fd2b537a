# A shear wave in rock meets a tunnel with a concrete lining. Units: m, s, kg and Pa.
version: 1
title: Seismic wave on a lined tunnel
plane: strain
analysis:
  type: harmonic
  frequency: [20, 80]
mesh:
  size: 1.2
  arcStep: 15
  shapes:
    - outline: { name: bore, path: { radius: 4.5 } }
    - outline: { name: joint, path: { radius: 5 } }
materials:
  rock: { E: 5e9, nu: 0.25, rho: 2300 }
  concrete: { E: 30e9, nu: 0.2, rho: 2400, damping: { lossFactor: 0.04 } }
regions:
  - { material: rock, boundary: joint, exterior: true }
  - { material: concrete, boundary: [bore, joint] }
incident:
  - { wave: S, direction: [0, 1], amplitude: 0.001 }
probes:
  - [3.182, 3.182] # on the bore
  - { name: the axis, from: [0, -20], to: [0, 20], points: 61 }
farField: true
