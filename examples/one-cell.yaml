# One storm cell, blown through a fixed path and sampled fast: a repeatable fade to test a modem against.

station: { site: tampa }

orbit: { type: fixed, elevationDeg: 40, azimuthDeg: 180 }

links:
  - { frequencyGhz: 27.5 }

rain:
  model: cells
  cells: # km from the station at time 0; the rate falls as exp(-distance / rho0Km)
    - { eastKm: -10, northKm: -2, peakMmPerHour: 60, rho0Km: 1.5 }

wind: { medianKmPerHour: 60, sigmaLn: 0, towardDeg: 90 } # steady, toward the east

atmosphere: { vapourGPerM3: 20, cloudKgPerM2: 0.5 } # pinned, in place of draws from the site's climate

campaign:
  passes: 10 # the same rain each time, with new scintillation
  runSeconds: 1200
  sampleRateHz: 20
