station:
  site: tampa
  minElevationDeg: 30
  antenna: { diameterM: 2.4, efficiency: 0.6 }
  rainEdition: 7
orbit: { type: elements, file: satellite.tle, satellites: [EXAMPLE-EO, 90001], start: 2026-06-02T00:00:00Z, days: 2 }
links:
  - name: down
    frequencyGhz: 20
    tiltDeg: 0
    budget:
      eirpDbw: 24
      gainOverTemperatureDbPerK: 25
      symbolRateMbaud: 100
      direction: down
      lossesDb: 1.5
      receiverTemperatureK: 250
      acm: { table: dvb-s2, marginDb: 0.5, delayS: 10 }
  - name: up
    frequencyGhz: 30
    budget: { eirpDbw: 50, gainOverTemperatureDbPerK: 5, symbolRateMbaud: 20, direction: up, requiredEsn0Db: 4 }
rain: { model: excell, cellScale: 1, profile: exponential }
diversity:
  - { name: east, eastKm: 10, northKm: 1 }
  - { latitudeDeg: 28.1, longitudeDeg: -82.5 }
campaign: { passes: 8, seed: 7, weather: weighted, sampleRateHz: 0.1 }
statistics: { fadeThresholdDb: 0.5, slopeIntervalS: 10, marginsDb: [3, 6] }
output:
  columns:
    [
      pass,
      station,
      link,
      time_s,
      weight,
      elevation_deg,
      azimuth_deg,
      range_km,
      range_rate_km_s,
      rain_rate_mm_h,
      free_space_db,
      gas_db,
      cloud_db,
      rain_db,
      scintillation_db,
      attenuation_db,
      path_gain_db,
      scintillation_sigma_db,
      corner_hz,
      esn0_db,
      modcod,
      throughput_mbit_s,
      doppler_hz,
      sky_temperature_k,
      xpd_db,
    ]
