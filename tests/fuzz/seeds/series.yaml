from: 2027-03-22
to: 2027-04-04
zone: Europe/Berlin
slot: 1h
hours: Mon-Wed 9-12
people: [Ana, Raj, {name: Mei, away: [2027-03-23]}]
meetings:
  - {title: A, length: 1h, attendees: [Ana], repeat: "Mon, Tue", choose: "1 of Raj, Mei"}
  - {title: B, length: 1h, attendees: [Raj], repeat: every 2 weeks, pinned: 2027-03-24 10:00}
  - {title: C, length: 1h, attendees: [Mei], repeat: fortnightly, after: B}
  - {title: D, length: 1h, attendees: [Mei], repeat: monthly}
