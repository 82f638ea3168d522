station: { site: tampa, rainEdition: 5, climate: { rainRates: gauge.csv } }
orbit: { type: circular, altitudeKm: 550, inclinationDeg: 53 }
links:
  - frequencyGhz: 27.5
    budget:
      eirpDbw: 30
      gainOverTemperatureDbPerK: 25
      symbolRateMbaud: 100
      receiverTemperatureK: 250
      acm: { table: modes.csv }
rain: { model: goldhirsh, cellScale: 2, profile: exponential }
wind: { medianKmPerHour: 20, sigmaLn: 0.5, towardDeg: 90 }
turbulence: { heightKm: 1.5, varyIntensity: false, growInRain: false, structureConstant: 1.0e-13 }
campaign: { linkSeconds: 2000, seed: second look, weather: natural }
