# A strip with holes and a steel insert. Only its outline is meshed: each circle is one element. Units: mm and MPa.
version: 1
title: Perforated strip with an insert
physics: inclusions
plane: stress
mesh: { box: { max: [100, 40] }, size: 4 }
materials:
  aluminium: { E: 70e3, nu: 0.33 }
  steel: { E: 210e3, nu: 0.3 }
regions:
  - material: aluminium
conditions:
  - { at: xmin, displacement: { x: 0 } }
  - { at: xmax, traction: [50, 0] }
inclusions:
  - { centre: [30, 12], radius: 5 }
  - { centre: [42, 27], radius: 5 }
  - { name: insert, centre: [68, 20], radius: 9, bore: 4, material: steel }
probes:
  - [30, 7]
  - [100, 20]
