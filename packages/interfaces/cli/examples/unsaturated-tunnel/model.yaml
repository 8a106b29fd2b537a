# A P wave meets an unlined tunnel, open to the air, in a silt with water and air in its pores. Units: m, s, kg and N.
version: 1
title: A tunnel in unsaturated silt
physics: unsaturated-waves
mesh:
  outline: { path: { radius: 2, name: wall }, size: 0.5, arcStep: 15 }
materials:
  silt:
    E: 50e6
    nu: 0.3
    rho: 1900
    damping: { lossFactor: 0.04 }
    porosity: 0.4
    saturation: 0.8
    retentionSlope: -2e-6
    water: { rho: 1000, bulkModulus: 2.2e9, mobility: 1e-9 }
    gas: { rho: 1.2, bulkModulus: 1e5, mobility: 1e-8 }
regions:
  - { material: silt, exterior: true }
conditions:
  - { at: wall, gasPressure: 0 }
incident:
  - { wave: P, direction: [0, 1], amplitude: 1e-3 }
analysis: { type: harmonic, frequency: { from: 2, to: 20, points: 7 }, fields: 1 }
probes:
  - [2, 0]
  - [0, -3]
  - { corner: [-6, -6], sides: [[12, 0], [0, 12]], points: 21 }
