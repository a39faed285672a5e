from: 22.03.2027
to: 23 Mar 2027
slot: 1h
zone: W. Europe Standard Time
hours: &hours ["Mon, Tue 9am-1pm, 14-16", 22:00-06:00]
people:
  - &ana {name: Ana, email: ana@example.org, avoids: *hours}
  - {<<: *ana, name: 'O''Neil', email: "o@example.org", zone: Asia/Kolkata}
rooms: [{name: Attic, capacity: 2}]
travel: [{from: Port, to: Town, time: 1:30}]
meetings:
  - title: >
      Long title
    length: 1.5 hours
    attendees: Ana; O'Neil
    location: Port
    rooms: any
    pinned: 2027-03-22T10:00+01:00
  - {title: "A\_b", length: 30, optional: [Ana], location: Town, earliest: 46468, priority: low}
