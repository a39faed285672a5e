#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/compile/past.hpp"
#include "common/record/copy_edits.hpp"

namespace almanac {

// What one person or room has done to their copies.
struct OwnersEdits {
  std::string owner;
  std::vector<CopyEdit> edits;
  bool is_written = false;      // By almanac, so a copy can be put back.
  bool is_an_accident = false;  // See `has_lost_most_events`.
};

// Once busy time is known: turns each edit into a drag to be granted, a decline, or a copy to be written again, with a
// note that says why. docs/live.md has the rules. An edit that is not followed is reported, and nothing new is booked
// over the copy.
void take_in_edits(Instance& instance, std::span<const OwnersEdits> all, Knowledge knowledge, const NoticeSink& notice);

// Makes the start that a meeting was dragged to its previous one, if everyone is free there beside all meetings that
// stay.
void grant_drags(const Instance& instance, Problem& problem);

}  // namespace almanac
