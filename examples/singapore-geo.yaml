# A geostationary link in tropical rain. The path stands still, so only the wind moves the fades.

station: { site: singapore }

orbit: { type: geostationary, longitudeDeg: 150 } # east is positive

links:
  - { name: downlink, frequencyGhz: 19.7, tiltDeg: 90 }
  - { name: uplink, frequencyGhz: 29.5, tiltDeg: 0 }

campaign:
  linkSeconds: 3.6e6 # 1000 hours
  runSeconds: 1200 # each run has its own weather, and counts as a pass
