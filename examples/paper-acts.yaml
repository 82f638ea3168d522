# Michelson and Liu's set-up for the geostationary ACTS satellite, seen from Tampa: 1000 hours in which the wind alone
# moves the rain. The results are simulated. They are not the ACTS measurements.

station: { site: tampa }

orbit: { type: geostationary, longitudeDeg: -100 }

links:
  - { frequencyGhz: 20 }
  - { frequencyGhz: 27.5 }

rain: { model: goldhirsh }

turbulence: { deepenFades: false } # symmetric scintillation, as in the paper

wind: { medianKmPerHour: 30, sigmaLn: 0.693 } # lognormal, with σ = ln 2

campaign:
  passes: 3000
  runSeconds: 1200 # 20 minutes
  weather: rain # every run is wet, as in the paper, so the statistics are conditional on rain
