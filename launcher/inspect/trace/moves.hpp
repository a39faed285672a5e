#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "common/time/calendar.hpp"
#include "proto/negotiation.pb.h"
#include "proto/trace.pb.h"

namespace almanac {

// What a message means for a meeting's place on the calendar, whatever the strategy.
struct Move {
  enum class Kind { asks, watches, contested, taken, books, backs_off, loses, holds };

  Kind kind;
  std::uint32_t round;
  std::uint32_t event;
  std::optional<Slot> start;  // For `holds`, none means that it now has no start.
  std::uint32_t party = 0;    // Who said contested or taken, or at whom it lost.
};

class MoveReader {
 public:
  explicit MoveReader(std::function<void(const Move&)> sink) : sink_(std::move(sink)) {}

  void read(const proto::TraceRecord& record, const proto::Message& message);

 private:
  struct EventState {
    std::uint32_t round = 0;
    std::uint32_t stage = 0;
    std::optional<Slot> asked;
    std::optional<Slot> held;
    std::optional<Slot> stood;     // Under market: its hold of the last round.
    std::optional<Slot> reported;  // Under market: its hold of the last reported round.
    std::optional<Slot> kept;      // Under market: its kept start.
  };

  void read_proposal(std::uint32_t event, std::uint32_t round, const proto::Propose& proposal);
  void read_answer(std::uint32_t event, std::uint32_t party, const proto::Message& message);
  void hold(std::uint32_t event, std::uint32_t round, std::optional<Slot> start);

  std::function<void(const Move&)> sink_;
  std::unordered_map<std::uint32_t, EventState> events_;
};

}  // namespace almanac
