# A shear pulse passes a row of stiff fibres. Units: the fibres' radius, and the matrix's speed and density.
version: 1
title: Pulse on a row of fibres
plane: antiplane
method: multipole-convolution
analysis: { type: transient, dt: 0.3, duration: 12 }
mesh:
  size: 1
  arcStep: 45
  shapes:
    - outline: { name: first, path: { radius: 1 } }
    - outline: { name: second, path: { centre: [3, 0], radius: 1 } }
    - outline: { name: third, path: { centre: [6, 0], radius: 1 } }
materials:
  matrix: { E: 2.5, nu: 0.25, rho: 1 }
  fibre: { E: 10, nu: 0.25, rho: 0.73 }
regions:
  - { material: matrix, boundary: [first, second, third], exterior: true }
  - { material: fibre, boundary: [first, second, third] }
incident:
  - { direction: [1, 0], amplitude: "exp(-((t - 4) / 1.5)^2)" }
probes: [[-1, 0], [3, 0], [9, 0]]
