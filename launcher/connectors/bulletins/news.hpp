#pragma once

#include <optional>
#include <string>
#include <vector>

#include "launcher/connectors/delivery/outgoing.hpp"

namespace almanac {

// How one meeting or occurrence differs, for one reader, from what they last knew.
struct News {
  enum class Kind : std::uint8_t {
    added,
    back,  // It had gone ahead without them, or had been skipped.
    moved,
    changed,  // Its title or its place.
    cancelled,
    absent,  // It goes ahead without them.
    not_needed,
    extended,  // A series has only been planned further.
  };

  const Invite& meeting() const { return is ? *is : *was; }
  // The earlier of its old and its new time.
  Seconds first_time() const { return std::min(meeting().time.begins, was.value_or(meeting()).time.begins); }

  Kind kind = Kind::added;
  std::optional<Invite> was;
  std::optional<Invite> is;
  std::string why;
};

// The reader's meetings to come, as the record has them.
Told::Meetings meetings_of(const std::string& reader, const Outgoing& outgoing);
// The same as a ledger has them.
Told::Meetings meetings_in(const Ledger& ledger, const Outgoing& outgoing);

// Earliest first.
std::vector<News> news_for(const std::string& reader, const Told::Meetings& known, const Outgoing& outgoing);

}  // namespace almanac
