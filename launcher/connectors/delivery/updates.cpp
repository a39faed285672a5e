#include "launcher/connectors/delivery/updates.hpp"

namespace almanac {
namespace {

class UpdatePlanner {
 public:
  UpdatePlanner(const Parcel& parcel, const Copy& wanted, const Letterhead& letterhead, Seconds now)
      : parcel_(parcel),
        wanted_(wanted),
        letterhead_(letterhead),
        clock_(IcsZone::of(wanted.usual, letterhead)),
        now_(now) {}

  // With `must_replace`, the reader may have something else than `had`, so the whole event is sent in any case.
  std::vector<Update> plan(const std::optional<Copy>& had, int sequence, bool must_replace) {
    sequence_ = std::max(sequence, parcel_.sequence());
    const bool has_it = had && !had->is_cancelled();
    const std::vector<Difference> differences =
        has_it ? differences_between(*had, wanted_, letterhead_, now_) : std::vector<Difference>();
    const bool goes_on =
        std::ranges::any_of(wanted_.occurrences(clock_), [&](const auto& one) { return is_to_come(one.second); });
    if (!must_replace && (has_it ? differences.empty() && (!goes_on || had->organizer == wanted_.organizer) : !goes_on))
      return {};
    if (wanted_.is_cancelled() || (!goes_on && wanted_.usual.series && has_it)) {
      take_out(has_it ? *had : wanted_, differences);
    } else if (!must_replace && has_it && can_go_one_by_one(*had, differences)) {
      send_one_by_one(*had, differences);
    } else {
      send_whole(has_it ? had : std::nullopt, differences);
    }
    return std::exchange(updates_, {});
  }

 private:
  bool is_to_come(const std::optional<Invite>& invite) const { return invite && invite->time.ends > now_; }

  // It needs a message of its own after the rule's.
  bool is_override(const Copy& copy, Day period) const {
    return copy.exceptions.contains(period) && !copy.exceptions.at(period).cancelled &&
           is_to_come(copy.exceptions.at(period)) && copy.usual.series->repeat.period_of(period) == period;
  }

  bool has_rule_of_wanted(const Copy& had) const {
    return had.usual.series && wanted_.usual.series && had.zone == wanted_.zone &&
           had.usual.series->repeat == wanted_.usual.series->repeat &&
           had.usual.series->standing == wanted_.usual.series->standing;
  }

  // Only an occurrence that the reader has can be changed alone, and that must not take more messages. A new text
  // holds for the dates beyond the plan too, even if just one lies within it.
  bool can_go_one_by_one(const Copy& had, const std::vector<Difference>& differences) const {
    const auto overrides =
        std::ranges::count_if(wanted_.exceptions, [&](const auto& one) { return is_override(wanted_, one.first); });
    return has_rule_of_wanted(had) && have_same_text(had.usual, wanted_.usual) && had.organizer == wanted_.organizer &&
           std::ssize(differences) <= 1 + overrides && std::ranges::all_of(differences, [&](const Difference& one) {
             return one.was && (is_to_come(one.was) || is_to_come(one.is));
           });
  }

  void add(Update::Kind kind, Copy after, std::vector<Difference> differences) {
    after.usual.sequence = sequence_++;
    updates_.push_back({kind, std::move(after), std::move(differences)});
  }

  void send_one_by_one(Copy copy, const std::vector<Difference>& differences) {
    for (const Difference& difference : differences) {
      Invite& exception = copy.exceptions[difference.period] = difference.is.value_or(*difference.was);
      exception.cancelled = !difference.is;
      exception.sequence = 0;
      add(difference.is ? Update::Kind::occurrence : Update::Kind::omission, copy, {difference});
    }
  }

  // Some calendar programs forget the overrides when the rule comes again, and others keep them. So those that are
  // wanted follow the rule, and those that the reader had are put back by name.
  void send_whole(const std::optional<Copy>& had, const std::vector<Difference>& differences) {
    Copy rule = wanted_;
    std::erase_if(rule.exceptions, [&](const auto& one) { return is_override(wanted_, one.first); });
    const std::map<Day, Invite> standing = rule.occurrences(clock_);
    const std::map<Day, Invite> wanted = wanted_.occurrences(clock_);
    std::vector<Difference> following;
    for (const auto& [period, occurrence] : wanted) {
      const bool was_override = had && has_rule_of_wanted(*had) && is_override(*had, period);
      if (was_override && !is_override(wanted_, period) && !rule.exceptions.contains(period)) {
        const Invite& old = had->exceptions.at(period);
        if (old.time == occurrence.time && have_same_text(old, occurrence)) continue;
        following.push_back({period, rule.exceptions[period] = old, occurrence});
      } else if (is_override(wanted_, period)) {
        const bool is_known = was_override && had->exceptions.at(period).time == occurrence.time;
        following.push_back({period, standing.at(period), occurrence, is_known});
      }
    }
    add(had ? Update::Kind::revision : Update::Kind::invitation, rule, differences);
    send_one_by_one(rule, following);
  }

  // Keeps what is over and took place, and says nothing else than the reader's copy does.
  void take_out(Copy copy, const std::vector<Difference>& differences) {
    const std::map<Day, Invite> wanted = wanted_.occurrences(clock_);
    std::optional<Day> last;
    for (const auto& [period, known] :
         copy.usual.series ? copy.occurrences(IcsZone::of(copy.usual, letterhead_)) : std::map<Day, Invite>()) {
      const auto held = wanted.find(period);
      const bool stays = held != wanted.end() && (held->second.time == known.time || !parcel_.has_dropped_reader());
      if (stays) last = period;
      if (stays && held->second.time == known.time) continue;
      Invite& exception = copy.exceptions[period] = known;
      exception.cancelled = !stays;
      if (stays) exception.time = held->second.time;
    }
    if (last) {
      copy.last = std::max(*last, *copy.usual.series->period);
      copy.exceptions.erase(copy.exceptions.upper_bound(copy.last), copy.exceptions.end());
    } else {
      copy.usual.cancelled = true;
      copy.exceptions.clear();
    }
    copy.organizer = wanted_.organizer;
    add(last ? Update::Kind::ending : Update::Kind::removal, std::move(copy), differences);
  }

  const Parcel& parcel_;
  const Copy& wanted_;
  const Letterhead& letterhead_;
  IcsZone clock_;
  Seconds now_;
  int sequence_ = 0;  // Of the next message.
  std::vector<Update> updates_;
};

}  // namespace

std::vector<Difference> differences_between(const Copy& had, const Copy& wanted, const Letterhead& letterhead,
                                            Seconds now) {
  std::map<Day, Difference> all;
  for (auto& [period, occurrence] : had.occurrences(IcsZone::of(had.usual, letterhead)))
    all[period].was = std::move(occurrence);
  for (auto& [period, occurrence] : wanted.occurrences(IcsZone::of(wanted.usual, letterhead)))
    all[period].is = std::move(occurrence);
  std::vector<Difference> differences;
  for (auto& [period, difference] : all) {
    const std::optional<Invite>& was = difference.was;
    const std::optional<Invite>& is = difference.is;
    const bool is_news = is && is->time.ends > now && is->time.begins < letterhead.ends &&
                         (!was || !have_same_text(*was, *is) || (is->series && had.zone != wanted.zone));
    if (!is_news && !difference.moves() && (is || !was)) continue;
    difference.period = period;
    differences.push_back(std::move(difference));
  }
  return differences;
}

const Invite& subject_of(const Update& update, const Parcel& parcel) {
  const auto found = std::ranges::find_if(parcel.invites, [&](const Invite& invite) {
    return is_in(invite_key(invite).second, update.differences, &Difference::period);
  });
  return found == parcel.invites.end() ? parcel.invites.back() : *found;
}

Cause cause_of(const Update& update, const Parcel& parcel, bool is_of_a_host) {
  if (const Invite& subject = subject_of(update, parcel); !subject.dropped.empty() && !subject.why.empty())
    return Cause::absent;
  const auto is_that_farewell = [&](const Invite& invite) {
    return invite_key(invite).second == update.differences.front().period && !invite.dropped.empty();
  };
  if (update.kind == Update::Kind::omission ? std::ranges::any_of(parcel.invites, is_that_farewell)
                                            : parcel.has_dropped_reader() || parcel.goes_on_without_reader)
    return Cause::not_needed;
  // An occurrence that was only promised has no invite, so nothing tells whether it takes place without the reader.
  const bool goes_on_without_them = invite_key(parcel.invites.back()).second < parcel.volume.last_held;
  return is_of_a_host || goes_on_without_them ? Cause::unknown : Cause::cancelled;
}

std::vector<Update> updates_for(const Holding& holding, const Parcel& parcel, const Copy& wanted,
                                const Letterhead& letterhead, Seconds now) {
  UpdatePlanner planner(parcel, wanted, letterhead, now);
  const auto sequence_after = [](const std::optional<Copy>& copy) { return copy ? copy->usual.sequence + 1 : 0; };
  std::vector<Update> updates = planner.plan(holding.sure, sequence_after(holding.sure), holding.is_unknown);
  // A message that may have arrived is simply sent again, if it is still the right one.
  if (!holding.unsure || (!updates.empty() && updates.front().after == holding.unsure)) return updates;
  const bool has_it = holding.sure && !holding.sure->is_cancelled();
  const bool is_all_they_know = !has_it && !parcel.has_time_after(now);
  return planner.plan(is_all_they_know ? holding.unsure : holding.sure, sequence_after(holding.unsure), true);
}

}  // namespace almanac
