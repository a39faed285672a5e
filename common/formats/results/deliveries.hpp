#pragma once

#include <set>
#include <string>
#include <vector>

#include "common/model/instance.hpp"
#include "common/support/files.hpp"
#include "common/support/source_text.hpp"

namespace almanac {

class JsonField;
class JsonWriter;

// What is known of a series beyond the last day of a plan whose dates move on.
struct OpenSeries {
  bool operator==(const OpenSeries&) const = default;

  Seconds until = 0;
  std::vector<Interval> days_off;  // On which it is sure to be skipped. Merged.
  bool is_held_back = false;       // Its dates within the plan that have no place are only waiting.
};

// Where one person's or room's meetings go.
struct Recipient {
  bool operator==(const Recipient&) const = default;

  // Whether both lead to the same mailbox or calendar.
  bool has_place_of(const Recipient& other) const {
    return way == other.way &&
           (way == Delivery::mail ? contact.email == other.contact.email : addresses == other.addresses);
  }

  Contact contact;
  std::string zone;
  Delivery way = Delivery::file;
  std::vector<std::string> addresses;             // For CalDAV.
  std::map<std::string, OpenSeries> open_series;  // For mail: theirs, by UID.
  Notify notify = Notify::never;
  bool hears_of_problems = false;  // Of the meetings that they own.
  std::vector<Interval>
      workdays;  // For `notify: urgent`. In a host's own file, they also mark that the person has stated `notify`.

  bool is_visitor = false;  // For a summary.

  // Whether they may get a mail that is no invitation.
  bool gets_bulletins() const { return way == Delivery::summary || notify != Notify::never || hears_of_problems; }
};

// What `publish` needs of a plan. It lies beside the results, where only their user can read it, since addresses may be
// secret.
struct Deliveries {
  bool operator==(const Deliveries&) const = default;

  static constexpr const char* kFile = "deliveries.json";
  // In a deployed host's results: what its people's own files say, which takes the place of what the bundle says.
  static constexpr const char* kOwnFile = "own-deliveries.json";

  static Deliveries of(const Instance& instance);
  static Deliveries read(const Path& file);
  static Deliveries parse(SourceText source);
  static Deliveries read(const JsonField& root);
  bool is_needed() const;
  std::string to_json() const;

  // One who is there keeps their place in the list, and what only the plan knows of them.
  void set(Recipient recipient);

  Contact organizer;
  std::string mail_server;
  std::vector<Recipient> recipients;
  std::set<std::string> open_uids;  // Of all open series, whoever comes to them.
  bool tells_of_problems = false;   // To the organizer.
  Seconds notice = 0;               // The plan's. A change within it is always urgent.
};

// In UTC.
std::vector<Interval> workdays_of(const WorkingDays& days, const Calendar& calendar);

Recipient read_recipient(const JsonField& object);
void write_recipient(JsonWriter& json, const Recipient& recipient);

}  // namespace almanac
