# A Love wave in the crust passes under a ridge. Units: km, s, and densities in g/cm³.
version: 1
title: Love wave under a ridge
plane: antiplane
method: antiplane-marching
analysis:
  type: transient
  duration: 30
  ground: { at: ymin, layer: crust, thickness: 11, halfSpace: mantle, loveWave: "(t - 8) * exp(-(t - 8)^2 / 4)" }
mesh:
  box: { max: [32, 4], size: 2 }
materials:
  crust: { E: 111.2, nu: 0.25, rho: 3 }
  mantle: { E: 205.9, nu: 0.25, rho: 3.65 }
regions:
  - { material: crust, boundary: [xmin, xmax, ymin, ymax] }
probes: [[0, 4], [16, 4], [32, 4]]
