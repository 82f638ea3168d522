# A gateway in tropical rain, with a second antenna 15 km away. docs/diversity.md works through this case.

station: { site: singapore, antenna: { diameterM: 2.4 } }

orbit: { type: circular, altitudeKm: 1200, inclinationDeg: 88 }

links:
  - name: downlink
    frequencyGhz: 19.7
    budget:
      eirpDbw: 42
      gainOverTemperatureDbPerK: 29 # with no sky in it
      receiverTemperatureK: 200
      lossesDb: 2
      symbolRateMbaud: 200
      requiredEsn0Db: 1

# Up to 8, within 50 km. latitudeDeg and longitudeDeg may stand in for eastKm and northKm.
diversity:
  - { name: east, eastKm: 15, northKm: 0 }

campaign:
  passes: 2000
