# A made-up team in Vienna, Bengaluru and New York, in the week before Europe's clocks change.
name: Lighthouse team
from: 2027-03-22
to: 2027-03-26
slot: 30m
strategy: market
zone: Europe/Vienna
hours: Mon-Fri 09:00-17:30
max_per_day: 5h
quorum: most
follow_edits: true
notify: urgent

people:
  - name: Ana
    email: ana@example.org
    calendar: ana.ics
    prefers: [Mon-Fri 09:00-12:00]
    avoids: [Mon-Fri 12:00-13:00, Fri 13:00-17:30]
  - name: Jonas
    email: jonas@example.org
    hours: Mon-Thu 08:30-17:00
    lunch: 1h in 12:00-14:00
  - name: Raj
    email: raj@example.org
    zone: Asia/Kolkata
    hours: Mon-Fri 11:30-20:00
    calendar: raj.ics
  - name: Meera
    email: meera@example.org
    zone: Asia/Kolkata
    hours: Mon-Fri 10:00-18:00
    buffer: 15m
  - name: Dana
    email: dana@example.org
    zone: America/New_York
    hours: Mon-Fri 08:00-16:00
    prefers: [Mon-Fri 10:00-13:00]

rooms:
  - {name: Attic, capacity: 3}
  - {name: Library, capacity: 6}

meetings: meetings.csv
