version: 1
title: A tapered beam on a stiffening foundation, in large deflection
physics: beam
# In kN and m. The section is 0.1 wide, and its depth grows from 0.125 to 0.275.
length: 3
EA: 2.9e6 * 0.1 * (0.125 + 0.05*x)
EI: 2.9e6 * 0.1 * (0.125 + 0.05*x)^3 / 12
supports:
  - { at: 0, type: fixed }
  - { at: 3, type: hinged, spring: { slope: 200 } }
foundation: { linear: 1000, cubic: 1000, shear: 1000 }
load: { z: 500 }
pointLoads:
  - { at: 2, force: { z: 150 } }
probes: [1.5]
