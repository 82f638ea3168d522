# An Earth-observation satellite's downlink at 26 GHz, with adaptive coding and modulation (ACM).
# The figures are made up, but typical. docs/budget.md works through this case.

station:
  site: madrid
  minElevationDeg: 5
  antenna: { diameterM: 6.4, efficiency: 0.6 }

orbit: { type: circular, altitudeKm: 700, inclinationDeg: 98.2 }

links:
  - name: downlink
    frequencyGhz: 26
    budget:
      eirpDbw: 24
      gainOverTemperatureDbPerK: 38.6 # the dish's 62.6 dB over receiverTemperatureK, with no sky in it
      receiverTemperatureK: 250
      lossesDb: 3 # pointing, polarisation and implementation
      symbolRateMbaud: 500
      # table may also name a CSV file of your own modes. For a fixed mode, give requiredEsn0Db in place of acm.
      acm: { table: dvb-s2, marginDb: 1, delayS: 1 }

campaign:
  passes: 5000
