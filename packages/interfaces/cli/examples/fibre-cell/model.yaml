# The full stiffness and conductivity of a unidirectional ply, from its cross-section. Units: µm, GPa and W/(m K).
version: 1
title: Coated glass fibres at random in epoxy
physics: composite
materials:
  epoxy: { E: 3.4, nu: 0.35, k: 0.2 }
  glass: { E: 73, nu: 0.22, k: 1.1 }
  sizing: { E: 6, nu: 0.35, k: 0.3 }
matrix: epoxy
packing: # the cell takes the size that these need, and repeats
  type: random
  count: 6
  fraction: 0.45
  radius: 7
  gap: 0.2
  seed: 3
  material: glass
  coating: { thickness: 0.5, material: sizing }
loads: # mean stresses, for the local fields
  - { name: pull across the fibres, stress: { xx: 0.05 } }
  - { name: shear along the fibres, stress: { xz: 0.05 } }
