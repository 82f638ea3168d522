# A case of Michelson and Liu's figure 7: Tampa, a polar orbit at 1500 km, and the paper's own rain model.

station: { site: tampa, minElevationDeg: 10 }

orbit: { type: circular, altitudeKm: 1500, inclinationDeg: 90 }

links:
  - { frequencyGhz: 20 }
  - { frequencyGhz: 27.5 }

rain: { model: goldhirsh }

turbulence: { deepenFades: false } # symmetric scintillation, as in the paper

campaign:
  passes: 3000
  weather: rain # every pass is wet, as in the paper, so the statistics are conditional on rain
