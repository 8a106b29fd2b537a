version: 1
title: A floor slab with an opening, and a thinner balcony on a column
physics: plate-bending
# In kN and m.
zones:
  - name: floor
    outline: [[0, 0], [6, 0], [6, 5], [0, 5]]
    holes: [{ centre: [1.8, 3.2], radius: 0.6 }]
    E: 30e6
    nu: 0.2
    thickness: 0.22
  - name: balcony
    outline: [[6, 0], [8, 0], { to: [8, 5], through: [8.8, 2.5] }, [6, 5]]
    E: 30e6
    nu: 0.2
    thickness: 0.16
    pressure: 2
pressure: 8
conditions:
  - { at: { x: 0 }, support: clamped }
  - { at: [{ y: 0 }, { y: 5 }], support: simple }
  - { at: balcony.edge2, force: 1.5 }
pointSupports:
  - [8.8, 2.5]
probes:
  - [4, 2.5]
  - [0, 2.5]
