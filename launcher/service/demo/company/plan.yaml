# The company of `launcher serve --demo`. It and its people are invented. Its dates roll, so it is good on any day.
id: larkspur
name: Larkspur Instruments
from: today
to: +3 weeks
zone: Europe/Vienna
slot: 15m
notice: 2h
quorum: most
strategy: market
offices:
  - {name: Vienna, zone: Europe/Vienna, hours: Mon-Fri 08:30-17:30}
  - {name: London, zone: Europe/London}
  - {name: New York, zone: America/New_York, hours: Mon-Fri 08:30-17:00}
people:
  - {id: lena, name: Lena Hofer, email: lena@larkspur.example, office: Vienna, calendar: lena.ics, prefers: Mon-Fri 09:00-12:00, avoids: Fri 13:00-17:30}
  - {id: amara, name: Amara Okafor, email: amara@larkspur.example, office: Vienna, calendar: amara.ics, buffer: 15m}
  - {id: jonas, name: Jonas Weiß, email: jonas@larkspur.example, office: Vienna}
  - {id: petra, name: Petra Novák, email: petra@larkspur.example, office: Vienna}
  - {id: tomas, name: Tomás Ferreira, email: tomas@larkspur.example, office: Vienna, calendar: workshop.ics, max_per_day: 5h}
  - {id: mei, name: Mei Tanaka, email: mei@larkspur.example, office: Vienna, calendar: workshop.ics, prefers: Mon-Fri 13:00-17:00}
  - {id: deniz, name: Deniz Aydın, email: deniz@larkspur.example, office: Vienna, hours: Mon-Thu 08:30-14:00}
  - {id: raj, name: Raj Menon, email: raj@larkspur.example, office: London, calendar: london.ics}
  - {id: fiona, name: Fiona MacLeod, email: fiona@larkspur.example, office: London, lunch: 1h in 12:00-14:00}
  - {id: samir, name: Samir Haddad, email: samir@larkspur.example, office: London, calendar: london.ics}
  - {id: grace, name: Grace Whitfield, email: grace@larkspur.example, office: New York, calendar: new-york.ics}
  - {id: diego, name: Diego Ramírez, email: diego@larkspur.example, office: New York, calendar: new-york.ics}
groups:
  Leads: [Amara Okafor, Lena Hofer, Tomás Ferreira, Grace Whitfield]
  Engineering: [Tomás Ferreira, Mei Tanaka, Deniz Aydın, Raj Menon, Samir Haddad]
  Product: [Lena Hofer, Fiona MacLeod]
  Sales: [Grace Whitfield, Diego Ramírez]
rooms:
  - {name: Observatory, capacity: 10, office: Vienna, features: [video, whiteboard]}
  - {name: Nook, capacity: 4, office: Vienna, features: [whiteboard]}
  - {name: Greenwich, capacity: 6, office: London, features: [video]}
meetings:
  - {title: Stand-up, length: 15m, attendees: [Engineering, Lena Hofer], repeat: "Mon, Wed, Thu", owner: Tomás Ferreira, link: "https://call.larkspur.example/stand-up"}
  - {title: Leads' weekly, length: 1h, attendees: [Leads], repeat: weekly, owner: Amara Okafor, rooms: [Observatory]}
  - {title: Product review, length: 1h, attendees: [Product, Tomás Ferreira], optional: [Amara Okafor], repeat: weekly, owner: Lena Hofer, rooms: any,
     notes: "We look at what shipped, and choose what comes next."}
  - {title: Lena and Amara, length: 30m, attendees: [Lena Hofer, Amara Okafor], repeat: weekly, owner: Amara Okafor}
  - {title: Lena and Fiona, length: 30m, attendees: [Product], repeat: weekly, owner: Lena Hofer}
  - {title: Tomás and Mei, length: 30m, attendees: [Tomás Ferreira, Mei Tanaka], repeat: weekly, owner: Tomás Ferreira}
  - {title: Sales pipeline, length: 45m, attendees: [Sales, Amara Okafor], repeat: weekly, owner: Grace Whitfield}
  - {title: Customer feedback, length: 45m, attendees: [Product, Diego Ramírez, Samir Haddad], repeat: weekly, owner: Fiona MacLeod}
  - {title: Office matters, length: 30m, attendees: [Petra Novák, Jonas Weiß], repeat: weekly, owner: Petra Novák, rooms: [Nook]}
  - {title: Design critique, length: 1h, attendees: [Product, Mei Tanaka], repeat: every 2 weeks, owner: Fiona MacLeod}
  - {title: Roadmap for the spectrometer, earliest: tomorrow, length: 90m, attendees: [Lena Hofer, Amara Okafor, Tomás Ferreira, Fiona MacLeod], owner: Lena Hofer, rooms: [Observatory]}
  - {title: Budget for the roadmap, length: 1h, attendees: [Lena Hofer, Amara Okafor, Petra Novák], owner: Amara Okafor, after: [Roadmap for the spectrometer], min_gap: 12h}
  - {title: Interview for the firmware post, earliest: tomorrow, length: 1h, attendees: [Tomás Ferreira], choose: ["2 of Mei Tanaka, Raj Menon, Samir Haddad"], owner: Tomás Ferreira}
  - {id: salaries, title: Salary review, earliest: tomorrow, length: 45m, attendees: [Amara Okafor, Tomás Ferreira], owner: Amara Okafor}
  # Deniz leaves before New York begins, so this one shows the page for a meeting without a place.
  - {title: Calibration training, length: 1h, attendees: [Lena Hofer, Deniz Aydın, Diego Ramírez], owner: Lena Hofer}
