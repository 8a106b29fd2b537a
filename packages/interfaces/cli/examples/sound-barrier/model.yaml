# A road behind a barrier with an absorbing face, on hard ground. Units: m, s, kg and Pa.
version: 1
title: Sound behind a barrier
physics: acoustics
analysis:
  type: harmonic
  frequency: { from: 30, to: 200, points: 18 }
  fields: 1 # the plane below is mapped at the last frequency alone
mesh:
  outline:
    size: 0.3
    open: true
    path:
      - [0.2, 0]
      - [0.2, 3]
      - [0, 3]
      - { to: [0, 0], name: lining }
symmetry: [y] # the ground
materials:
  air: { rho: 1.2, c: 343 }
regions:
  - { material: air, exterior: true }
conditions:
  - { at: lining, impedance: [800, -60000/f] }
pointLoads:
  - { point: [-4, 0.5], volumeVelocity: 0.01 }
probes:
  - [-10, 1.5] # across the road
  - [6, 1.5] # in the shadow
  - { name: the street, corner: [-5.5, 0], sides: [[12, 0], [0, 4.5]], points: 41 }
farField: { points: 72 }
