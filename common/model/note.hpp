#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/support/errors.hpp"
#include "common/time/civil_time.hpp"

namespace almanac {

// Something that people should hear of, besides the times of their meetings. A record holds each note for as long as it
// is true, and a reader is told of each `key` once.
struct Note {
  enum class Kind : std::uint8_t {
    problem,   // For the organizer and the `readers`, who own the meeting.
    reply,     // To what its one reader did in their own calendar.
    no_place,  // A problem that those who are `asked` read of too, if they get a summary.
  };

  bool operator==(const Note&) const = default;

  Kind kind = Kind::problem;
  std::string key;
  std::string title;              // Of the meeting that it is about, if any.
  std::optional<Seconds> begins;  // Of that meeting or occurrence.
  std::string text;               // It names no time and no other meeting, so it suits any reader.
  std::string detail;             // For the organizer, in place of `text`.
  std::vector<std::string> readers;
  bool is_for_the_organizer = false;
  std::vector<std::string> asked;
  std::string uid;  // Of the meeting that it is about, if any.
};

// A mistake in the plan, or a calendar that could not be read, in spite of which a sync has gone on.
struct Trouble {
  bool operator==(const Trouble&) const = default;

  std::string key;  // The same for as long as it lasts.
  std::string text;
  ExitStatus status = kExitFailed;  // What the sync ends with.
};

}  // namespace almanac
