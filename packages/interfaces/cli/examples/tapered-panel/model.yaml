version: 1
title: Buckling of a tapered steel panel with a hole
physics: plate-buckling
# In N and mm. The load is 1 N/mm, so a load factor is the critical load in N/mm.
outline: [[0, 0], [1200, 0], [1200, 800], [0, 800]]
holes:
  - { centre: [700, 400], radius: 150 }
E: 210e3
nu: 0.3
thickness: 8 + 4*x/1200
conditions:
  - { at: outer, support: simple }
  - { at: { x: 0 }, compression: 1 }
  - { at: { x: 1200 }, displacement: { x: 0 } }
modes: 2
probes:
  - [300, 400]
