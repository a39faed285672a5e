name: Harbour crew
from: 2027-03-22
to: 2027-03-23
slot: 1h
strategy: distributed-greedy
zone: Europe/Vienna
hours: Mon-Fri 09:00-13:00
people:
  - {name: Ana, email: ana@example.org, calendar: ana.ics}
  - {name: Zoë Müller, email: zoe@example.org}
  - Raj
rooms: [{name: Attic, capacity: 3}]
meetings:
  - {title: Planning, length: 1h30, attendees: [Ana, Raj], optional: [Zoë Müller], rooms: [Attic]}
  - {title: One-to-one, length: 30m, attendees: [Ana, Raj]}
  - {title: One-to-one, length: 30m, attendees: [Ana, Zoë Müller]}
