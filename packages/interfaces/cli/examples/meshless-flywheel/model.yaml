# A free steel disc with a bore, at 3000 turns a minute. Units: m, N, kg and s.
version: 1
title: A spinning disc, by meshless sources
method: meshless-sources
sources: { count: 32, seed: 1 }
plane: stress
mesh:
  outline:
    path: { radius: 0.4 }
    holes: [{ radius: 0.1 }]
materials:
  steel: { E: 210e9, nu: 0.3, rho: 7850 }
spin: { omega: 2 * pi * 50 }
probes: [[0.1, 0], [0.2, 0], [0.4, 0]]
exact:
  # On the x axis, yy is the hoop stress.
  stress:
    yy: 3.3 / 8 * 7850 * (100 * pi)^2 * (0.17 + 0.0016 / x^2 - 1.9 / 3.3 * x^2)
