# Three concrete storeys, 8 m by 4 m, with masonry above an open ground storey. Units: m, N, kg and s.
version: 1
title: Earthquake on a building with a soft storey
physics: frame
materials:
  concrete: { E: 30e9, nu: 0.2 }
  masonry: { E: 4e9, nu: 0.15 }
bays:
  open:
    width: 3.6
    height: 2.6
    columns: &member { material: concrete, depth: 0.4, thickness: 0.3 }
    beam: *member
  window:
    width: 3.6
    height: 2.6
    columns: *member
    beam: *member
    wall:
      material: masonry
      thickness: 0.2
      friction: 0.6
      openings: [{ min: [1.2, 0.9], max: [2.4, 2] }]
storeys:
  - mass: 40e3
    centre: [4, 2]
    plan: [8, 4]
    bays:
      - { bay: open, count: 2, at: [0, 0] }
      - { bay: open, count: 2, at: [0, 4] }
      - { bay: window, at: [0, 0], angle: 90 }
      - { bay: open, at: [8, 0], angle: 90 }
  - &upper
    mass: 40e3
    centre: [4, 2]
    plan: [8, 4]
    bays:
      - { bay: window, count: 2, at: [0, 0] }
      - { bay: window, count: 2, at: [0, 4] }
      - { bay: window, at: [0, 0], angle: 90 }
      - { bay: window, at: [8, 0], angle: 90 }
  - *upper
spectrum:
  acceleration: 2.4 * min(1 + 10 * T, 2.5, 1.25 / T)
  damping: 0.05
