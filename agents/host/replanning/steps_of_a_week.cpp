#include "agents/host/replanning/steps.hpp"

namespace almanac {

std::optional<proto::Step> Steps::mend(const proto::Result& negotiated) {
  for (const std::uint32_t event : schedule_.all())
    schedule_.places.note(event, negotiated.outcomes(static_cast<int>(event - 1)));
  figures_.set_rounds(negotiated.rounds());
  going_home_ = away_from_home(schedule_.all());
  bool has_work = !going_home_.empty();
  for (const std::uint32_t event : schedule_.all()) {
    if (schedule_.lacks_a_place(event) && schedule_.has_a_quorum(event)) resorts_[event] = Resort::standing_time;
    has_work = has_work || !schedule_.claim_of(event).with_chosen_of().empty() || resorts_.contains(event) ||
               schedule_.is_out_of_reach(event);
    // The negotiation had its reasons to move it.
    if (schedule_.has_moved(event)) lost_.insert(event);
  }
  if (!has_work) return std::nullopt;
  are_findings_stale_ = true;
  // The steps must begin with an epoch, in which the hosts take over the places.
  return negotiate(proto::Step::Scope(), &Steps::begin_mending);
}

proto::Step Steps::begin_mending() { return go_home(&Steps::keep_occurrences_apart); }

Events Steps::away_from_home(Events events) const {
  return those_of(std::move(events), [&](std::uint32_t event) {
    const HeldPlaces::Place& place = schedule_.places[event];
    const std::optional<Slot> home = schedule_.home_of(event);
    return schedule_.has_a_quorum(event) && schedule_.is_an_occurrence(event) && !dragged_.contains(event) && home &&
           (place.has_start() ? place.start() != home : schedule_.lacks_a_place(event));
  });
}

Events Steps::adopt_with_quorums() {
  const Events open(scope_.open().begin(), scope_.open().end());
  const Events failed = those_of(open, [&](std::uint32_t event) {
    return !proposal_->places[event].has_start() || proposal_->is_below_its_quorum(event);
  });
  for (const std::uint32_t event : failed) {
    proposal_->places.drop(event);
    HeldPlaces::Place& place = proposal_->places.edit(event);
    place.set_is_open(schedule_.places[event].is_open());
    if (place.reason() != proto::NOT_DUE) place.set_reason(schedule_.places[event].reason());
  }
  Events losers = losers_and_winners().first;
  if (!losers.empty() || failed == open) return losers;
  adopt();
  ruling_.mutable_dropped()->Add(failed.begin(), failed.end());
  return {};
}

// One at a time, so that a drag which cannot be granted holds up no other.
proto::Step Steps::try_a_drag() {
  if (!drags_.empty()) {
    const auto drag = drags_.extract(drags_.begin());
    return negotiate(schedule_.scope_at({{drag.key(), drag.mapped()}}), &Steps::judge_the_drag);
  }
  const Events in_passes =
      schedule_.of_open_series(those_of(waiting_, [&](std::uint32_t event) { return schedule_.lacks_a_place(event); }));
  going_home_ = those_of(waiting_, [&](std::uint32_t event) {
    return schedule_.lacks_a_place(event) && schedule_.has_a_quorum(event) && schedule_.home_of(event) &&
           !in_passes.contains(event);
  });
  return go_home(&Steps::place_the_open);
}

proto::Step Steps::judge_the_drag() {
  for (const std::uint32_t event : scope_.open()) {
    if (!proposal_->places[event].has_start()) continue;
    dragged_.insert(event);
    adopt();
  }
  return try_a_drag();
}

proto::Step Steps::go_home(Then then) {
  after_going_home_ = then;
  if (going_home_.empty()) return (this->*then)();
  std::map<std::uint32_t, Slot> homes;
  for (const std::uint32_t event : going_home_) homes[event] = schedule_.home_of(event).value();
  proto::Step::Scope scope = schedule_.scope_at(homes);
  scope.set_is_for_a_quorum(true);
  return negotiate(std::move(scope), &Steps::judge_going_home);
}

// A meeting that cannot go home keeps the place that it has, and the others try again without it.
proto::Step Steps::judge_going_home() {
  const Events losers = adopt_with_quorums();
  if (std::erase_if(going_home_, [&](std::uint32_t event) { return losers.contains(event); }) == 0) going_home_.clear();
  return go_home(after_going_home_);
}

// One at a time, or they might move towards each other again.
proto::Step Steps::keep_occurrences_apart() {
  for (const std::uint32_t event : schedule_.all()) {
    if (!schedule_.is_out_of_reach(event) || dragged_.contains(event) || !spaced_.insert(event).second) continue;
    drop(event);
    resorts_[event] = Resort::home;
    return negotiate(schedule_.scope_without_passes({event}), &Steps::take_the_spaced_place);
  }
  return take_a_last_resort();
}

proto::Step Steps::take_the_spaced_place() {
  adopt();
  return keep_occurrences_apart();
}

// One meeting at a time, since each changes who is free for the next.
proto::Step Steps::take_a_last_resort() {
  for (auto& [event, next] : resorts_) {
    while (next != Resort::none && schedule_.lacks_a_place(event) && !figures_.cut_short()) {
      const Resort resort = std::exchange(next, static_cast<Resort>(static_cast<int>(next) + 1));
      if (std::optional<proto::Step::Scope> scope = scope_of(resort, event))
        return negotiate(std::move(*scope), &Steps::judge_the_last_resort);
    }
  }
  return put_back();
}

std::optional<proto::Step::Scope> Steps::scope_of(Resort resort, std::uint32_t event) const {
  const std::optional<Slot> home = schedule_.home_of(event);
  const bool lacks_a_standing_time = schedule_.is_an_occurrence(event) && !schedule_.places[event].has_standing();
  if (resort == Resort::short_notice ? !schedule_.was_due_soon(event) : !schedule_.has_a_quorum(event))
    return std::nullopt;
  if ((resort == Resort::home && !home) || (resort == Resort::standing_time && !lacks_a_standing_time))
    return std::nullopt;
  proto::Step::Scope scope = resort == Resort::home            ? schedule_.scope_at({{event, *home}})
                             : resort == Resort::standing_time ? schedule_.scope_for({event})
                                                               : schedule_.scope_without_passes({event});
  scope.set_is_for_a_quorum(schedule_.has_a_quorum(event));
  scope.set_waives_notice(resort == Resort::short_notice);
  return scope;
}

proto::Step Steps::judge_the_last_resort() {
  adopt_with_quorums();
  return keep_occurrences_apart();
}

}  // namespace almanac
