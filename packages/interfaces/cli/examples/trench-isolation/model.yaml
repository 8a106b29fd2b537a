# A machine that shakes its foundation at 20 Hz, inside a trench half a wavelength deep. Units: m, s, kg and N.
version: 1
title: A trench around a machine foundation
physics: trench-isolation
materials:
  sand: { E: 100e6, nu: 0.25, rho: 1800, damping: { lossFactor: 0.04 } }
foundation: { radius: 1, force: 10e3 }
trenches:
  - { radius: 3, depth: 3.5 }
analysis: { type: harmonic, frequency: 20 }
profile: { to: 15, points: 28 }
probes:
  - [10, 0, 0]
