# A ceramic ball is pressed on a disc, dragged until it nearly slips, and then worn by sliding. Units: mm and N.
version: 1
title: Wear of a ball on a disc
physics: contact
bodies:
  - { E: 304000, nu: 0.24, radius: 3, wear: 13.5e-9 }
  - { E: 304000, nu: 0.24 }
grid: { size: [0.2, 0.2], cells: [32, 32] }
friction: 0.4
steps:
  - { load: 10 }
  - { force: [3, 0] }
  - { slide: 50 }
