station: { site: weilheim }
orbit: { type: elements, file: satellite.tle, days: 1, ignoreChecksums: true }
links: [{ frequencyGhz: 26 }]
turbulence: { deepenFades: false }
campaign: { passes: 2 }
statistics: { availabilityPercent: 99.5 }
