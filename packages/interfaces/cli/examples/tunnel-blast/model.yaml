# A blast in a lined tunnel sends a wave into the rock. Units: m, s, kg and Pa.
version: 1
title: Blast in a lined tunnel
plane: strain
analysis: { type: transient, dt: 0.0002, steps: 46, fields: 23 }
mesh:
  size: 2.5
  arcStep: 30
  shapes:
    - outline: { name: bore, path: { radius: 4 } }
    - outline: { name: joint, path: { radius: 5 } }
materials:
  rock: { E: 10e9, nu: 0.25, rho: 2300 }
  concrete: { E: 30e9, nu: 0.2, rho: 2400 }
regions:
  - { material: rock, boundary: joint, exterior: true }
  - { material: concrete, boundary: [bore, joint] }
conditions:
  # The record is in MPa, and the blast is strongest on the floor.
  - { at: bore, pressure: { record: blast.csv, scale: 1e6 * (1 - y/8) } }
probes:
  - [0, -4]
  - [0, 4]
  - [0, -12]
