# Stiff particles that slip in their matrix, beside a pore. There is no mesh. Units: mm and MPa.
version: 1
title: Inclusions with compliant interfaces in an unbounded plane
physics: inclusions
plane: strain
materials:
  resin: { E: 3000, nu: 0.35 }
  ceramic: { E: 300e3, nu: 0.2 }
regions:
  - { material: resin, exterior: true, remoteStress: { xx: 10 } }
inclusions:
  - { name: bonded, centre: [0, 0], radius: 1, material: ceramic }
  - { name: slipping, centre: [2.2, 0.3], radius: 0.9, material: ceramic, compliance: { shear: 1e-3 } }
  - { name: pore, centre: [0.8, 1.9], radius: 0.5 }
probes:
  - [1.15, 0.15]
