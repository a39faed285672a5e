#pragma once

#include <bitset>
#include <set>

#include "common/runtime/address.hpp"
#include "launcher/inspect/learned/utility_table.hpp"
#include "launcher/inspect/trace/trace.hpp"

namespace almanac {

// What the messages in a trace show of when people are free, leaving out those whose own agents wrote it.
//
// It finds what can be read off a message, or looked up. It does not guess from prices, stakes or totals.
class Evidence {
 public:
  enum class Source : std::uint8_t { schedule, offers, common_starts, proposals, utilities };
  using Sources = std::bitset<5>;
  using FreeTime = std::map<Slot, Sources>;

  // With the instance, it also knows what the organiser does: who is asked to what, and their preferences. It never
  // looks at their busy time. Both must outlive it.
  Evidence(const Trace& trace, const Instance* instance);

  void read(const proto::TraceRecord& record, const proto::Message& message);

  bool is_own(std::uint32_t agent) const { return own_.contains(agent); }
  // By address. Anyone of whom nothing is known is missing.
  const std::map<std::uint32_t, FreeTime>& people() const { return people_; }
  // Whether a privacy mode may have mixed in starts that are not free.
  bool may_have_decoys() const { return may_have_decoys_; }

 private:
  struct KnownMeeting {
    Slot length = 0;
    std::set<std::uint32_t> required;
    std::optional<UtilityTable> utilities;
  };

  void read_from_event(std::uint32_t event, const proto::Message& message);
  void read_outcome(std::uint32_t event, const proto::Outcome& outcome);
  void invert(std::uint32_t event, Utility utility);
  void note_all(std::uint32_t event, Slot start, Source source);
  void note(std::uint32_t person, std::uint32_t event, Slot start, Source source);

  const Trace& trace_;
  const Instance* instance_;
  std::set<std::uint32_t> own_;
  std::map<std::uint32_t, KnownMeeting> meetings_;
  std::map<std::uint32_t, FreeTime> people_;
  bool may_have_decoys_ = false;
};

}  // namespace almanac
