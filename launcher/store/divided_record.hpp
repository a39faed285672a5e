#pragma once

#include <map>
#include <memory>
#include <set>

#include "common/formats/results/deliveries.hpp"
#include "common/record/record.hpp"

namespace almanac {

// All that a record and its deliveries say of one UID, which is one meeting or series.
struct Dossier {
  bool operator==(const Dossier&) const = default;

  // The people and rooms that have it, or have had it.
  std::set<std::string> readers() const;

  // Whether a reader could tell the two apart. What calendars were seen to hold makes no difference to them.
  bool reads_like(const Dossier& other) const;

  // Takes out the invites that ended before that time, unless a re-plan still needs them.
  void forget_before(Seconds time);

  std::string meeting;                            // The `id` of its row, if that has one.
  Record part;                                    // Only the lists: places, identities, invites, declines and notes.
  bool is_open = false;                           // As in `Deliveries::open_uids`.
  std::map<std::string, OpenSeries> open_series;  // By reader.
};

// A record and its deliveries, divided by meeting. So one meeting can be planned, stored and delivered at a cost that
// does not depend on how many others there are, and a copy of the whole shares all its parts.
//
// Invariant: a meeting's `id` is made of its UID and its period. A run numbers equal titles by position, so ids from
// different runs would collide.
class DividedRecord {
 public:
  using Dossiers = std::map<std::string, std::shared_ptr<const Dossier>>;

  static DividedRecord of(Record record, Deliveries deliveries);

  // Nothing before the first run.
  std::optional<Record> whole_record() const;
  Deliveries whole_deliveries() const;

  const Dossiers& dossiers() const { return dossiers_; }

  // Null if there is none.
  std::shared_ptr<const Dossier> dossier(const std::string& uid) const;

  // Pass nullptr to remove it.
  void set(const std::string& uid, std::shared_ptr<const Dossier> next);

  const std::set<std::string>& uids_of(const std::string& reader) const;

  // What is about no single meeting. Both are null before the first run.
  std::shared_ptr<const Record> head;  // Its `revision` and `now` stand below, since each run changes them.
  std::shared_ptr<const Deliveries> deliveries;
  int revision = 0;
  std::optional<Seconds> now;

 private:
  Dossiers dossiers_;
  std::map<std::string, std::shared_ptr<const std::set<std::string>>> uids_by_reader_;
};

// The id that a divided record has for a meeting or an occurrence.
std::string id_for(const InviteKey& key);

// Adds the lists of a dossier's part to a record.
void append(Record& record, const Record& part);

}  // namespace almanac
