# A pulse meets a hole in graphite-epoxy, across its fibres. Units: mm, µs, mg and GPa.
version: 1
title: Pulse on a hole in a composite
plane: strain
method: anisotropic-marching
analysis: { type: transient, duration: 2.5 }
mesh:
  outline: { name: hole, path: { radius: 1 }, arcStep: 24, size: 1 }
materials:
  composite:
    rho: 1.6
    C:
      - [160.7, 6.44, 6.44, 0, 0, 0]
      - [6.44, 13.92, 6.92, 0, 0, 0]
      - [6.44, 6.92, 13.92, 0, 0, 0]
      - [0, 0, 0, 3.5, 0, 0]
      - [0, 0, 0, 0, 7.07, 0]
      - [0, 0, 0, 0, 0, 7.07]
regions:
  - { material: composite, boundary: hole, exterior: true }
incident:
  - { wave: P, direction: [0, 1], amplitude: "0.001 * exp(-((t - 0.9) / 0.3)^2)" }
probes: [[0, -1], [1, 0], [0, 1]]
