# An Earth-observation downlink at 26 GHz, on a week of passes from an element set.
# "leofade passes" lists them. The campaign goes round them again and again, with new weather.

station:
  site: weilheim
  # For any other place, fetch the maps once with "leofade maps download", and give in place of the site:
  # latitudeDeg: 49.26
  # longitudeDeg: -123.25
  # altitudeM: 90
  minElevationDeg: 5
  antenna: { diameterM: 3.7 }

orbit:
  type: elements
  # A made-up satellite, sun-synchronous at 700 km. Put your own file here: TLE, or OMM as JSON, CSV, XML or KVN.
  file: real-satellite.tle
  # satellites: [EXAMPLE-EO, 90001]   # names or catalogue numbers; by default, all in the file
  # start: 2026-06-01T12:00:00Z       # by default, the newest epoch
  days: 7

links:
  - { frequencyGhz: 26 }

campaign:
  passes: 3000
