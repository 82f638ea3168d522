# A whole climate needs no maps.
station:
  latitudeDeg: 45
  longitudeDeg: 9
  altitudeM: 100
  climate:
    name: made up
    latitudeDeg: 45
    longitudeDeg: 9
    altitudeM: 100
    rainHeightKm: 3.3
    temperatureK: 286
    pressureHpa: 1001
    wetRefractivity: 50
    rainPercent: 5
    rainRates: [{ percent: 1, mmPerHour: 2.5 }, { percent: 0.1, mmPerHour: 12 }, { percent: 0.01, mmPerHour: 40 }]
    cloudLiquid: [{ percent: 1, kgPerM2: 0.8 }, { percent: 50, kgPerM2: 0.01 }]
    waterVapour: [{ percent: 1, gPerM3: 17, kgPerM2: 40 }, { percent: 50, gPerM3: 8, kgPerM2: 18 }]
orbit: { type: geostationary, longitudeDeg: 13 }
links:
  - frequencyGhz: 19.7
    budget:
      eirpDbw: 55
      gainOverTemperatureDbPerK: 20
      symbolRateMbaud: 30
      receiverTemperatureK: 200
      acm:
        table:
          - { modcod: 3, name: slow, bitsPerSymbol: 1, esn0Db: 2 }
          - { modcod: 9, name: fast, bitsPerSymbol: 3, esn0Db: 11 }
rain: { model: cells, cells: [{ eastKm: 0.5, northKm: -1, peakMmPerHour: 60, rho0Km: 1.5 }] }
atmosphere: { temperatureK: 288, pressureHpa: 1000, vapourGPerM3: 7.5, vapourKgPerM2: 20, cloudKgPerM2: 0.2 }
campaign: { passes: 2, weather: rain, runSeconds: 60 }
