#include "agents/host/replanning/steps.hpp"

#include "common/replan/neighbourhood.hpp"
#include "common/support/lists.hpp"

namespace almanac {
namespace {

constexpr int kMostRings = 2;

}  // namespace

proto::Step Steps::first(const proto::Findings& findings) {
  for (const std::uint32_t event : schedule_.all()) {
    if (!schedule_.claim_of(event).with_chosen_of().empty() && !schedule_.places[event].is_open())
      tried_with_[event] = schedule_.chosen_for(event);
  }
  take(findings);
  waiting_ = those_of(schedule_.all(), [&](std::uint32_t event) {
    return schedule_.places[event].is_open() && !schedule_.held_back.contains(event);
  });
  for (const proto::Findings::Drag& drag : findings.drags()) {
    if (schedule_.had_a_place(drag.event()) && schedule_.home_of(drag.event()))
      drags_.emplace(drag.event(), drag.start());
  }
  proto::Step step = try_a_drag();
  step.mutable_scope()->set_is_first(true);
  return step;
}

proto::Step Steps::after(const proto::Result& negotiated) {
  figures_.set_rounds(figures_.rounds() + negotiated.rounds());
  figures_.set_cut_short(figures_.cut_short() || negotiated.cut_short());
  proposal_ = schedule_;
  for (const std::uint32_t event : scope_.open()) {
    proto::Outcome outcome = negotiated.outcomes(static_cast<int>(event - 1));
    if (outcome.reason() == proto::NO_COMMON_START) outcome.set_reason(proto::NO_START_BESIDE_OTHERS);
    proposal_->places.note(event, outcome);
    if (!schedule_.places[event].has_start() && !outcome.has_start() && !scope_.is_for_a_quorum())
      schedule_.places.edit(event).set_reason(outcome.reason());
  }
  for (int meeting = 0; meeting < negotiated.outcomes_size(); ++meeting) {
    if (negotiated.outcomes(meeting).has_standing())
      proposal_->places.edit(meeting + 1).set_standing(negotiated.outcomes(meeting).standing());
  }
  return (this->*then_)();
}

proto::Step Steps::after(const proto::Findings& findings) {
  take(findings);
  return (this->*then_)();
}

proto::Result Steps::result() const {
  proto::Result result = figures_;
  for (const std::uint32_t event : schedule_.all()) *result.add_outcomes() = outcome_of(schedule_.places[event]);
  return result;
}

void Steps::take(const proto::Findings& findings) {
  findings_ = findings;
  are_findings_stale_ = false;
  schedule_.held_back.insert(findings.held_back().begin(), findings.held_back().end());
  Events lost(findings.lost().begin(), findings.lost().end());
  for (const proto::Guest& guest : findings.leaving()) {
    if (!schedule_.take_off(guest)) lost.insert(guest.event());
  }
  for (const std::uint32_t event : lost) {
    if (!schedule_.places[event].has_start() || schedule_.held_back.contains(event)) continue;
    drop(event);
    lost_.insert(event);
    schedule_.places.edit(event).set_is_open(true);
    waiting_.insert(event);
  }
}

void Steps::drop(std::uint32_t event) {
  schedule_.places.drop(event);
  ruling_.add_dropped(event);
  are_findings_stale_ = true;
  tried_in_free_time_.clear();
}

proto::Step Steps::with_ruling() {
  proto::Step step;
  *step.mutable_ruling() = std::exchange(ruling_, {});
  return step;
}

proto::Step Steps::negotiate(proto::Step::Scope scope, Then then) {
  then_ = then;
  schedule_.add_choices(scope);
  for (const proto::Step::Choice& choice : scope.inherited())
    tried_with_[choice.event()] = {choice.people().begin(), choice.people().end()};
  proto::Step step = with_ruling();
  *step.mutable_scope() = scope_ = std::move(scope);
  return step;
}

proto::Step Steps::survey(Then then) {
  then_ = then;
  proto::Step step = with_ruling();
  step.mutable_survey();
  return step;
}

std::pair<Events, Events> Steps::losers_and_winners() const {
  const auto placed_in = [](const HubSchedule& schedule) {
    const Events lone = schedule.lone_followers();
    return those_of(schedule.all(),
                    [&](std::uint32_t event) { return schedule.places[event].has_start() && !lone.contains(event); });
  };
  const Events before = placed_in(schedule_);
  const Events after = placed_in(*proposal_);
  return {those_of(before, [&](std::uint32_t event) { return !after.contains(event); }),
          those_of(after, [&](std::uint32_t event) { return !before.contains(event); })};
}

void Steps::adopt() {
  if (scope_.open().empty()) return;
  const auto had_a_place = [&](std::uint32_t event) { return schedule_.places[event].has_start(); };
  if (std::ranges::any_of(scope_.open(), had_a_place)) tried_in_free_time_.clear();
  for (const std::uint32_t event : losers_and_winners().first) waiting_.insert(event);
  schedule_ = *proposal_;
  ruling_.set_adopts(true);
  are_findings_stale_ = true;
}

proto::Step Steps::place_the_open() {
  waiting_ = those_of(waiting_, [&](std::uint32_t event) { return !schedule_.places[event].has_start(); });
  return negotiate(waiting_, &Steps::take_first_places);
}

// Only an open series brings along meetings that have a place.
proto::Step Steps::take_first_places() {
  if (!figures_.cut_short() || losers_and_winners().first.empty()) adopt();
  tried_in_free_time_ = waiting_;
  waiting_.insert(scope_.open().begin(), scope_.open().end());
  // A pass asks everyone, and so it may have moved an occurrence for one absentee.
  going_home_ = scope_.passes().empty() ? Events() : away_from_home({scope_.open().begin(), scope_.open().end()});
  return go_home(&Steps::widen);
}

proto::Step Steps::widen() {
  waiting_ = those_of(waiting_, [&](std::uint32_t event) {
    return schedule_.lacks_a_place(event) && !had_their_turn_.contains(event);
  });
  if (figures_.cut_short()) return put_back();
  if (waiting_.empty()) return keep_occurrences_apart();
  const auto strength_of = [&](std::uint32_t event) {
    return std::pair(schedule_.claim_of(event).is_pinned(), schedule_.claim_of(event).rank());
  };
  const auto strongest = strength_of(std::ranges::max(waiting_, {}, strength_of));
  const Events claimants = those_of(waiting_, [&](std::uint32_t event) { return strength_of(event) == strongest; });
  had_their_turn_.insert(claimants.begin(), claimants.end());
  for (const std::uint32_t claimant : claimants) resorts_.try_emplace(claimant, Resort::standing_time);
  widened_ = schedule_.with_their_chains(claimants);
  rings_ = 0;
  Events in_order = widened_;
  for (const std::uint32_t claimant : widened_) in_order.merge(schedule_.yielding_by_order(claimant));
  return in_order == widened_ ? ask_for_rivals() : negotiate(in_order, &Steps::judge_widening);
}

proto::Step Steps::ask_for_rivals() {
  proto::Step step = survey(&Steps::open_rivals);
  step.mutable_survey()->mutable_claimants()->Assign(widened_.begin(), widened_.end());
  return step;
}

// A meeting that may use many rooms has a rival in nearly every other meeting, so those come last.
proto::Step Steps::open_rivals() {
  const Events claimants = widened_;
  const std::size_t most =
      claimants.size() + (++rings_ == 1 ? kMostDirectRivals : kMostRivalsInAll - kMostDirectRivals);
  for (const std::uint32_t claimant : claimants) widened_.merge(schedule_.yielding_by_order(claimant));
  for (const bool is_in_a_room : {false, true}) {
    for (const proto::Findings::Rival& rival : findings_.rivals()) {
      if (rival.is_in_a_room() == is_in_a_room && widened_.size() < most && claimants.contains(rival.claimant()) &&
          schedule_.places[rival.holder()].has_start() && schedule_.yields_to(rival.holder(), rival.claimant()))
        widened_.insert(rival.holder());
    }
  }
  proto::Step step = negotiate(widened_, &Steps::judge_widening);
  step.mutable_scope()->set_takes_guests(has_taken_guests_ = true);
  return step;
}

// Taking another meeting's place for good is the last resort, and only for one whose place is worth more.
proto::Step Steps::judge_widening() {
  const auto [losers, winners] = losers_and_winners();
  Utility most_won = -1;
  for (const std::uint32_t event : winners) most_won = std::max(most_won, schedule_.claim_of(event).worth());
  const bool is_last = rings_ == kMostRings || figures_.cut_short();
  const bool may_cost_places =
      is_last && !figures_.cut_short() && std::ranges::none_of(losers, [&](std::uint32_t event) {
        return schedule_.claim_of(event).worth() >= most_won || schedule_.claim_of(event).is_firm();
      });
  if (!winners.empty() && (losers.empty() || may_cost_places)) {
    for (const std::uint32_t event : scope_.open()) {
      if (winners.size() == 1 && proposal_->has_moved(event) && !schedule_.has_moved(event))
        causes_[event] = *winners.begin();
    }
    adopt();
  }
  const auto still_lacks_one = [&](std::uint32_t event) {
    return had_their_turn_.contains(event) && schedule_.lacks_a_place(event);
  };
  return !is_last && std::ranges::any_of(widened_, still_lacks_one) ? ask_for_rivals() : widen();
}

// What a meeting made way for may itself have gone elsewhere, and a strategy may have moved one for nothing.
proto::Step Steps::put_back() {
  widened_ = those_of(schedule_.all(), [&](std::uint32_t event) {
    return schedule_.may_go_back(event) && !lost_.contains(event) && !dragged_.contains(event);
  });
  if (widened_.empty()) return ask_for_chances();
  proto::Step step = survey(&Steps::open_the_moved);
  step.mutable_survey()->mutable_moved()->Assign(widened_.begin(), widened_.end());
  return step;
}

proto::Step Steps::open_the_moved() {
  for (const std::uint32_t event : findings_.taken()) widened_.erase(event);
  for (std::size_t before = 0; std::exchange(before, widened_.size()) != widened_.size();)
    widened_ =
        those_of(widened_, [&](std::uint32_t event) { return schedule_.orders_let_it_go_back(event, widened_); });
  if (widened_.empty()) return ask_for_chances();
  proto::Step step = negotiate(widened_, &Steps::judge_putting_back);
  step.mutable_scope()->set_goes_back(true);
  return step;
}

proto::Step Steps::judge_putting_back() {
  const bool are_all_back = !scope_.open().empty() && std::ranges::none_of(scope_.open(), [&](std::uint32_t event) {
    return proposal_->has_moved(event);
  });
  if (!are_all_back || !losers_and_winners().first.empty()) return ask_for_chances();
  adopt();
  return put_back();
}

proto::Step Steps::ask_for_chances() {
  if (Events open = open_those_with_new_people(); !open.empty()) {
    waiting_ = schedule_.with_their_chains(std::move(open));
    has_let_in_ = false;
    return place_the_open();
  }
  for (const std::uint32_t event : schedule_.lone_followers()) {
    drop(event);
    schedule_.places.edit(event).set_reason(proto::EARLIER_LEFT_OUT);
  }
  widened_ = those_of(schedule_.all(), [&](std::uint32_t event) {
    return schedule_.lacks_a_place(event) && !tried_in_free_time_.contains(event);
  });
  if (std::exchange(has_let_in_, true) || widened_.empty() || figures_.cut_short()) return ask_for_guests();
  proto::Step step = survey(&Steps::open_the_hopeful);
  step.mutable_survey()->mutable_left_out()->Assign(widened_.begin(), widened_.end());
  return step;
}

proto::Step Steps::open_the_hopeful() {
  const Events hopeful = those_of(widened_, [&](std::uint32_t event) {
    return is_in(event, findings_.hopeful()) || schedule_.is_in_order_with_a_changed_one(event);
  });
  return hopeful.empty() ? ask_for_guests()
                         : negotiate(schedule_.with_their_chains(hopeful), &Steps::take_places_of_the_hopeful);
}

proto::Step Steps::take_places_of_the_hopeful() {
  const auto [losers, winners] = losers_and_winners();
  if (losers.empty() && !winners.empty()) adopt();
  for (const std::uint32_t event : scope_.open()) {
    if (schedule_.claim_of(event).is_a_must()) waiting_.insert(event);
    resorts_.try_emplace(event, Resort::home);
  }
  return widen();
}

proto::Step Steps::ask_for_guests() {
  const auto has_absent_guests = [&](std::uint32_t event) {
    const HeldPlaces::Place& place = schedule_.places[event];
    return place.absent_size() + place.chosen_size() > place.members_size();
  };
  const bool may_lack_guests = has_taken_guests_ || std::ranges::any_of(schedule_.all(), has_absent_guests);
  return are_findings_stale_ && may_lack_guests ? survey(&Steps::seat_guests) : seat_guests();
}

proto::Step Steps::seat_guests() {
  // A meeting of guests alone may just have lost its last one.
  if (!schedule_.lone_followers().empty()) return ask_for_chances();
  for (const proto::Guest& guest : findings_.willing()) {
    if (are_findings_stale_ || !schedule_.has_a_seat_for(guest)) continue;
    schedule_.seat(guest);
    *ruling_.add_joined() = guest;
  }
  return with_ruling();
}

}  // namespace almanac
