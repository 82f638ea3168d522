station: { site: svalbard }
orbit: { type: elements, file: satellite.tle, satellites: EXAMPLE-EO, days: 0.5 }
links: [{ frequencyGhz: 26 }]
campaign: { passes: 2, weather: clear }
