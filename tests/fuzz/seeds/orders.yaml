from: 2027-02-01
to: 2027-02-03
zone: UTC
max_per_day: 4h
people: [Ana, {name: Raj, away: [2027-02-02], lunch: 45m in 12-14, visitor: true}]
groups: {pair: [Ana, Raj], all: [pair]}
meetings:
  - {title: A, length: 45m, attendees: [all], hours: Mon 10-12, notes: Bring slides, link: meet.example.org/a}
  - {title: B, length: 1h, attendees: [Ana], optional: [everyone], after: [A], min_gap: 1d, max_gap: 1w}
