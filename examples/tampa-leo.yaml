# The case of Michelson and Liu's paper: Tampa, an 800 km polar orbit, 20 and 27.5 GHz.
# Only station, orbit and links are required. Every other value shown is the default.

station:
  site: tampa # "leofade sites" lists the others. For any other place, give these three instead:
  # latitudeDeg: 41.18 # its climate needs "leofade maps download", once
  # longitudeDeg: -8.6
  # altitudeM: 110
  # climate: { rainRates: gauge.csv } # your own rain, as rows of percent and mm/h
  minElevationDeg: 10
  antenna: { diameterM: 1.2, efficiency: 0.65 }

orbit: { type: circular, altitudeKm: 800, inclinationDeg: 90 }
# orbit: { type: geostationary, longitudeDeg: -100 }
# orbit: { type: fixed, elevationDeg: 52, azimuthDeg: 180, rangeKm: 38000 }

links: # up to 16, from 4 to 55 GHz; a tilt of 0 is horizontal, 90 vertical, 45 circular
  - { frequencyGhz: 20, tiltDeg: 45 }
  - { frequencyGhz: 27.5, tiltDeg: 45 }

rain:
  model: excell # follows the site's rain rates; goldhirsh is the paper's method
  # cellScale: 2 # cell size is the largest unknown: `leofade compare --help` shows how to try several

wind: { medianKmPerHour: 30, sigmaLn: 0.693 } # lognormal; add towardDeg to fix the bearing

turbulence: { heightKm: 1, varyIntensity: true, growInRain: true, deepenFades: true }

campaign:
  passes: 3000 # or linkSeconds: 1e7
  seed: 1 # a number or text
  # weighted: 3 passes in 4 are wet, and the weight column restores the average year.
  # natural: as often as in nature. rain, clear: one kind only.
  weather: weighted
  sampleRateHz: 1 # 0.1 to 1000

statistics:
  fadeThresholdDb: 1 # slopes count where the rain attenuation is above this
  slopeIntervalS: 2
  marginsDb: [3, 6, 10, 15, 20, 30]

# To write fewer than all the sample columns:
# output: { columns: [pass, link, time_s, weight, attenuation_db] }
