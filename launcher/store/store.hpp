#pragma once

#include "common/compile/apply.hpp"
#include "common/formats/ledgers/ledger.hpp"
#include "launcher/store/told.hpp"

namespace almanac {

// Where one team's schedule lives between runs: its record, whom that is owed to, and what each of them has had.
//
// Invariant: the record and the deliveries are of the same revision. What is still owed is never stored. It is the
// difference between the record and a recipient's ledger, so a commit cannot forget a delivery.
//
// One writer holds a store for as long as this object lives. Every implementation passes tests/unit/store_test.cpp.
class Store {
 public:
  virtual ~Store() = default;

  // Nothing before the first commit.
  virtual std::optional<Record> record() const = 0;
  virtual Deliveries deliveries() const = 0;
  // As a whole, or not at all. `instance` is the one that the revision was applied with.
  virtual void commit(const Instance& instance, const Revision& revision) = 0;

  virtual std::vector<Ledger> ledgers() const = 0;
  // It takes the place of any under that recipient's name.
  virtual void save(const Ledger& ledger) = 0;
  virtual void remove_ledger(const std::string& name) = 0;

  // `address` is in lower case. A mailbox that has been told nothing gets an empty one.
  virtual Told told(const std::string& address) const = 0;
  virtual void save(const Told& told) = 0;

  // Whether that person or room has an agenda here, and on which clock.
  virtual bool has_reader(const std::string& name) const = 0;
  virtual std::string zone_of(const std::string& name) const = 0;
  // A deployed host's store has only its own people's part of the schedule.
  virtual bool is_of_a_host() const { return false; }
};

}  // namespace almanac
