station: { site: weilheim }
orbit: { type: elements, file: satellite.tle, satellites: 90001, days: 1 }
links: [{ frequencyGhz: 26 }]
rain: { profile: gaussianCore }
campaign: { passes: 2 }
