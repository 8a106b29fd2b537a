# Nanometres and GPa. The exact values are E1 = 110.52 and E2 = 83.63.
version: 1
title: Effective stiffness and local stresses of a 3D cell with a hollow nanotube
physics: composite
materials:
  matrix: { E: 100, nu: 0.3 }
  nanotube: { E: 1000, nu: 0.3 }
matrix: matrix
cell: { size: [10, 20, 20], conditions: periodic }
inclusions:
  - { centre: [5, 10, 10], axis: x, radius: 5, bore: 4.6, material: nanotube }
loads:
  - { name: pull across, stress: { yy: 1 } }
  - { name: shear along, stress: { xy: 1 } }
probes:
  - [5, 10, 17]
