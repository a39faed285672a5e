#pragma once

#include "agents/host/replanning/held_places.hpp"
#include "agents/strategies/totals.hpp"

// What a host can tell of a re-plan from the calendars of its own people and rooms alone.
namespace almanac {

// Checks the `places`, and answers the survey. A guest or a dispensable attendee who can no longer come is taken off at
// once.
proto::Findings findings_of(const proto::NodeConfig& config, HeldPlaces& places, const proto::Step::Survey& survey);

// Notes the chances that the run has passed over, so that the next run goes back to a meeting only if they have become
// others. See common/replan/chances.hpp.
void note_chances(const proto::NodeConfig& config, HeldPlaces& places, const Events& left_out);

// A host's part of a schedule's score.
struct OwnFigures {
  Utility welfare = 0;  // By the values that its people release.
  Utility discomfort = 0;
  Utility bonus = 0;
  Utility distorted = 0;  // 1 if a privacy mode is on.
};

OwnFigures figures_of(const proto::NodeConfig& config, const HeldPlaces& places);

}  // namespace almanac
