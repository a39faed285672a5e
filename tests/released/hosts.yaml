hosts:
  - {name: hub, address: 127.0.0.2, port: 7400, people: [Raj, Zoë Müller], rooms: [Attic]}
  - {name: east, people: [Ana]}
