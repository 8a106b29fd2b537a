# Three hammers and six sensors on a concrete slab look for a void. Units: m, s, kg and N.
# readings.csv holds simulated measurements. To simulate others, replace "measurements" by the lines
#   mesh: { sphere: { centre: [0.05, -0.03, 0.12], radius: 0.02, size: 0.02, arcStep: 30 } }
#   components: [z]
version: 1
title: A void hidden in a slab
physics: topological-sensitivity
materials:
  concrete: { E: 30e9, nu: 0.2, rho: 2400, damping: { lossFactor: 0.02 } }
thickness: 0.3
analysis: { type: harmonic, frequency: [3000, 6000] }
sources:
  - { point: [0.3, 0, 0.3], force: [0, 0, -1000] }
  - { point: [-0.15, 0.26, 0.3], force: [0, 0, -1000] }
  - { point: [-0.15, -0.26, 0.3], force: [0, 0, -1000] }
receivers:
  - [0.26, 0.15, 0.3]
  - [0, 0.3, 0.3]
  - [-0.26, 0.15, 0.3]
  - [-0.26, -0.15, 0.3]
  - [0, -0.3, 0.3]
  - [0.26, -0.15, 0.3]
measurements: readings.csv
grid: { min: [-0.2, -0.2, 0.03], max: [0.2, 0.2, 0.27], points: [17, 17, 9] }
