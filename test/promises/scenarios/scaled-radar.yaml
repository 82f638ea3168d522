station: { site: tampa }
orbit: { type: fixed, elevationDeg: 52 }
links: [{ frequencyGhz: 20 }]
rain: { model: radar, files: storm.asc, cellSizeKm: 5, scale: 0.5 }
campaign: { passes: 2, runSeconds: 60 }
