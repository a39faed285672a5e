#include "launcher/inspect/explain/narrator.hpp"

#include <fmt/core.h>

#include "common/explain/absences.hpp"
#include "common/explain/phrases.hpp"
#include "common/explain/why.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

std::string in_round(std::optional<std::uint32_t> round) {
  return round.value_or(0) > 0 ? fmt::format(" in round {}", *round) : "";
}

std::string who(const std::set<std::string>& names) {
  return printable(listed(std::vector(names.begin(), names.end()), 4));
}

std::string tell_tries(const History& history, Slot start) {
  const auto found = history.tries().find(start);
  if (found == history.tries().end() || found->second.count == 0) return "It never asked for this start.";
  const History::Tries& tries = found->second;
  std::string text = "It asked for this start";
  text += tries.first_round == tries.last_round ? in_round(tries.first_round)
                                                : fmt::format(" {} times in rounds {} to {}", with_commas(tries.count),
                                                              tries.first_round, tries.last_round);
  if (!tries.contested_over.empty()) text += "; another meeting wanted " + who(tries.contested_over) + " too";
  if (!tries.refused_by.empty()) text += "; " + who(tries.refused_by) + " refused";
  if (tries.lost_in) text += "; it held it, and lost it over " + who(tries.lost_over) + in_round(tries.lost_in);
  if (tries.backed_off_in) text += "; it gave way" + in_round(tries.backed_off_in);
  return text + '.';
}

// Keeps the first few that are at least `distance` from all that were kept before them.
void keep_apart(std::vector<Alternative>& alternatives, Slot distance, std::size_t most) {
  std::vector<Alternative> kept;
  for (const Alternative& next : alternatives) {
    const auto is_near = [&](const Alternative& other) { return std::abs(other.start - next.start) < distance; };
    if (kept.size() < most && std::ranges::none_of(kept, is_near)) kept.push_back(next);
  }
  alternatives = std::move(kept);
}

std::string sentence(std::string text) {
  text.front() = static_cast<char>(std::toupper(text.front()));
  return text + '.';
}

const char* verb(std::size_t subjects, const char* one, const char* many) { return subjects == 1 ? one : many; }

}  // namespace

Narrator::Narrator(const Instance& instance, const Schedule& schedule, View view)
    : instance_(instance), schedule_(schedule), view_(view), alternatives_(instance, schedule.meetings) {
  for (const Change& change : schedule.changes) changes_.emplace(change.id, &change);
}

std::string Narrator::explain(MeetingId id, std::size_t most_starts, const History* history) const {
  std::string text = opening(id, history);
  const std::string changed = changes(id);
  const bool is_left =
      changed.empty() && schedule_.revision > 0 && schedule_.meetings[id].start && view_ != View::one_host;
  text += is_left ? "Re-planning left it where it was.\n" : changed;
  if (view_ == View::one_host)
    text +=
        "This host knows only its own people, so what follows is about them alone. It leaves out which meetings must "
        "follow which.\n";
  return text + '\n' + better_starts(id, most_starts, history);
}

std::string Narrator::circumstances(MeetingId id) const {
  if (!schedule_.meetings[id].start) return changes(id);
  return exception(id) + changes(id) + absences(id);
}

std::string Narrator::changes(MeetingId id) const {
  std::string text;
  for (auto [entry, end] = changes_.equal_range(instance_.meetings[id].id); entry != end; ++entry) {
    const Change& change = *entry->second;
    if (change.kind == "dropped" || change.kind == "joined") continue;  // `absences` tells of guests.
    text += printable(fmt::format("Re-planning {} it{}: {}.", change.kind,
                                  change.from.empty() ? "" : " from " + change.from, change.why)) +
            '\n';
  }
  return text;
}

// The instance beside a schedule says only that such a meeting is pinned.
bool Narrator::has_begun(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  if (meeting.begun || !meeting.pinned || !schedule_.recorded_now) return meeting.begun;
  PlanFacts plan = instance_.plan;
  plan.now = *schedule_.recorded_now;
  return plan.is_past(instance_.calendar.utc(*meeting.pinned), instance_.calendar);
}

std::optional<std::string> Narrator::explain_cancelled(const std::string& name) const {
  for (const Change& change : schedule_.changes) {
    if (change.kind == "cancelled" &&
        (equal_ignoring_case(change.id, name) || equal_ignoring_case(change.series, name)))
      return printable(fmt::format("Re-planning cancelled {}, which was on {}: {}.", in_quotes(change.id), change.from,
                                   change.why)) +
             '\n';
  }
  return std::nullopt;
}

std::string Narrator::exception(MeetingId id) const {
  const std::string& reason = schedule_.meetings[id].reason;
  return reason.empty() ? "" : fmt::format("It is an exception in its series: {}.\n", printable(reason));
}

std::string Narrator::scale(MeetingId id) const {
  return fmt::format(
      "Worth is the sum of the attendees' preferences: {}{:.2f} at the start that they like best.\n",
      schedule_.meetings[id].start ? fmt::format("{:.2f} where it is, and ", to_real(alternatives_.worth_now(id))) : "",
      to_real(alternatives_.most_worth(id)));
}

std::string Narrator::opening(MeetingId id, const History* history) const {
  const Meeting& meeting = instance_.meetings[id];
  const Placement& placement = schedule_.meetings[id];
  if (!placement.start) {
    return fmt::format("{} is {}: {}.\n", title(id), view_ == View::whole ? "not scheduled" : "not scheduled here",
                       printable(placement.reason));
  }
  std::string text = fmt::format("{} is on {} {}", title(id), day_text(instance_.calendar, *placement.start),
                                 meeting.times_text(*placement.start, instance_.calendar));
  std::vector<PersonId> coming;
  for (const Attendee& attendee : meeting.attendees) {
    if (placement.includes(attendee.person)) coming.push_back(attendee.person);
  }
  if (placement.room)
    text += ", in " +
            printable(listed(mapped(placement.all_rooms(), [&](RoomId room) { return instance_.rooms[room].id; })));
  text += fmt::format(", which is worth {:.2f} of {:.2f} to its attendees.", to_real(alternatives_.worth_now(id)),
                      to_real(alternatives_.most_worth(id)));
  if (history != nullptr && history->booked_in(id)) text += " It booked that" + in_round(history->booked_in(id)) + '.';
  text += '\n';
  if (!meeting.title.empty() && meeting.title != (meeting.series ? meeting.series->id : meeting.id))
    text += fmt::format("Of the meetings called {}, it is the one of {}.\n", in_quotes(meeting.title), names(coming));
  if (meeting.series && !has_begun(id) && meeting.held_back.empty())
    text += placement.reason.empty() ? "That is the standing time of its series.\n" : exception(id);
  for (const OrderId order : alternatives_.orders().of(id))
    text += sentence(order_text(instance_, instance_.orders[order], id)) + '\n';
  if (!meeting.seats.empty()) text += pools(id);
  return text + absences(id);
}

std::string Narrator::absences(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  const Placement& placement = schedule_.meetings[id];
  std::string text;
  bool lacks_someone = false;
  for (const Attendee& attendee : meeting.attendees) {
    if (placement.includes(attendee.person) || attendee.pools != 0) continue;
    const bool shows_calendar = alternatives_.agendas().obstacles(id, attendee, *placement.start).closed();
    const std::string why =
        view_ == View::shareable && shows_calendar
            ? "that time is not open to them"
            : text_of(why_absent(instance_, alternatives_.agendas(), id, placement, attendee.person),
                      instance_.calendar);
    text += fmt::format("{} {}: {}.\n", names({attendee.person}),
                        attendee.optional ? "is optional and does not come" : "misses it", why);
    lacks_someone = lacks_someone || !attendee.optional;
  }
  return lacks_someone && view_ != View::one_host
             ? text + fmt::format("It goes ahead, since {}.\n", quorum_text(meeting, placement))
             : text;
}

std::string Narrator::pools(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  const Placement& placement = schedule_.meetings[id];
  std::vector<PersonId> chosen;
  std::vector<std::string> loads;
  for (const Attendee& member : meeting.attendees) {
    if (member.pools == 0) continue;
    if (placement.includes(member.person)) chosen.push_back(member.person);
    const Slot time = alternatives_.agendas().chosen_time(member.person);
    const bool is_free = alternatives_.agendas().obstacles(id, member, *placement.start).none();
    loads.push_back(fmt::format(
        "  {} is {}{}.\n", names({member.person}),
        time == 0 ? "chosen for nothing" : "chosen for " + duration_text(instance_.calendar.duration(time)) + " in all",
        is_free ? "" : ", and is not free then"));
  }
  const std::string need =
      view_ == View::one_host ? "Of this host's people, it" : "It needs " + pools_text(instance_, meeting) + ". It";
  return fmt::format("{} has chosen {}.\n{}", need, chosen.empty() ? "nobody" : names(chosen), joined(loads, ""));
}

std::optional<std::string> Narrator::why_it_is_fixed(MeetingId id) const {
  const Meeting& meeting = instance_.meetings[id];
  const bool placed = schedule_.meetings[id].start.has_value();
  if (!meeting.held_back.empty())
    return placed ? fmt::format("It stays as it was sent, since {}.\n", printable(meeting.held_back)) : "";
  if (placed && has_begun(id)) return "It has begun, so it stays as it was sent.\n";
  if (placed && meeting.pinned) return "It is pinned there.\n";
  return std::nullopt;
}

std::string Narrator::better_starts(MeetingId id, std::size_t most_starts, const History* history) const {
  if (instance_.meetings[id].held || instance_.meetings[id].waits_for || !schedule_.meetings[id].is_due ||
      alternatives_.orders().awaited_by(id, schedule_.meetings))
    return "";
  if (has_its_standing_time(id)) return other_standing_times(id, most_starts);
  std::vector<Alternative> better = alternatives_.better_starts(id);
  if (view_ == View::shareable) {
    const std::vector<Candidate> open = candidates_of(instance_, instance_.meetings[id]);
    std::erase_if(better, [&](const Alternative& other) {
      return !std::ranges::binary_search(open, other.start, {}, &Candidate::start);
    });
  }
  const bool placed = schedule_.meetings[id].start.has_value();
  if (const std::optional<std::string> why = why_it_is_fixed(id)) return *why;
  if (better.empty() && instance_.meetings[id].pinned) return "Pin it to another time, or remove the pin.\n";
  if (better.empty())
    return placed ? fmt::format("No {}start suits its attendees better.\n", view_ == View::shareable ? "open " : "")
                  : "Its attendees offer no start that it could have.\n";
  const auto is_too_long = [&](const Attendee& attendee) {
    const WorkingDays& days = instance_.people[attendee.person].days;
    return !attendee.optional && limit_below(instance_.meetings[id].length, days);
  };
  if (!placed && std::ranges::any_of(instance_.meetings[id].attendees, is_too_long))
    return "No other start would help. Shorten it, or raise the limit.\n";
  const std::size_t total = better.size();
  // In a plan, sooner is better, so the best would all be the same morning's.
  if (total > most_starts && instance_.calendar.dates)
    keep_apart(better, std::max(instance_.meetings[id].length, instance_.calendar.slots_per_day / 8), most_starts);
  better.resize(std::min(better.size(), most_starts));
  std::string text = placed ? fmt::format("{} would suit them better{}", counted(total, "start"),
                                          has_wishes_ ? ", leaving the rest of their days aside" : "")
                            : fmt::format("Its attendees name {}", counted(total, "start"));
  if (total > better.size())
    text += better.size() == 1 ? "; here is the best" : fmt::format("; here are {} of the best", better.size());
  text += ".\n" + scale(id);
  const Utility best = alternatives_.most_worth(id);
  for (Alternative& alternative : better) {
    text += fmt::format("\n{} (worth {:.2f} of {:.2f})\n  {}\n", moment_text(instance_.calendar, alternative.start),
                        to_real(alternative.worth), to_real(best), one_start(id, alternative, history));
  }
  return text;
}

std::string Narrator::one_start(MeetingId id, Alternative& alternative, const History* history) const {
  alternatives_.examine(id, alternative);
  std::vector<std::string> lines = obstacles(id, alternative, history);
  const bool is_free = alternative.remedy && alternative.remedy->size() == 0 && !alternative.lacks_members;
  const WishCosts wishes = has_wishes_ && is_free
                               ? wish_costs(instance_, schedule_.meetings, alternatives_, id, alternative.start)
                               : WishCosts();
  const bool does_harm = !wishes.harms.empty() && wishes.dearer > 0;
  const Utility gain = alternative.worth - alternatives_.worth_now(id);
  if (does_harm) lines.push_back(harms(wishes) + " In all it " + balance(wishes.dearer, gain));
  if (history != nullptr) lines.push_back(tell_tries(*history, alternative.start));
  if (view_ != View::one_host && !does_harm) lines.push_back(remedy(alternative));
  if (view_ == View::one_host && is_free && !does_harm) lines.emplace_back("Nothing on this host is in the way.");
  return joined(lines, "\n  ");
}

std::string Narrator::harms(const WishCosts& wishes) {
  return fmt::format("That would {}.",
                     listed(std::span(wishes.harms).first(std::min<std::size_t>(2, wishes.harms.size()))));
}

std::string Narrator::balance(Utility dearer, Utility gain) {
  return fmt::format("{} their days {:.3f}, for a {} of {:.3f} in worth.", dearer < 0 ? "saves" : "costs",
                     to_real(std::abs(dearer)), gain < 0 ? "loss" : "gain", to_real(std::abs(gain)));
}

std::vector<std::string> Narrator::obstacles(MeetingId id, const Alternative& alternative,
                                             const History* history) const {
  std::vector<std::string> lines;
  std::vector<PersonId> off;
  std::vector<PersonId> declining;
  for (const PersonId person : alternative.not_offering)
    (is_within_hours(instance_, person, instance_.meetings[id], alternative.start) ? declining : off).push_back(person);
  if (!off.empty()) lines.push_back(fmt::format("For {} it is outside their hours.", names(off)));
  if (!declining.empty())
    lines.push_back(fmt::format("It is closed to {}, who {} not offer it.", names(declining),
                                verb(declining.size(), "does", "do")));
  if (const auto& people = alternative.busy; !people.empty())
    lines.push_back(fmt::format("{} {} busy then.", names(people), verb(people.size(), "is", "are")));
  if (!alternative.too_near.empty())
    lines.push_back(fmt::format("It leaves {} no buffer to their own events.", names(alternative.too_near)));
  if (!alternative.day_too_full.empty())
    lines.push_back(fmt::format("It would take {} above one of their limits.", names(alternative.day_too_full)));
  for (const Rival& rival : alternative.rivals) {
    const Slot start = *schedule_.meetings[rival.meeting].start;
    // With its day, a reader in another zone can be shown the time on their own clock.
    const std::string times = (has_zones_ ? day_text(instance_.calendar, start) + ' ' : "") +
                              instance_.meetings[rival.meeting].times_text(start, instance_.calendar);
    const auto round = history == nullptr ? std::nullopt : history->booked_in(rival.meeting);
    lines.push_back(fmt::format("{} ({}{}) has {}{}.", title(rival.meeting), times,
                                round ? ", booked" + in_round(round) : "", names(rival.people),
                                text_of(kind_of(rival.kind), instance_.calendar)));
  }
  for (const OrderId order : alternative.broken_orders)
    lines.push_back(sentence(order_text(instance_, instance_.orders[order], id)));
  if (alternative.lacks_members) lines.emplace_back("Too few of those whom it chooses from are free.");
  if (alternative.lacks_room) lines.emplace_back("None of its rooms is free and large enough.");
  return lines;
}

std::string Narrator::remedy(const Alternative& alternative) const {
  if (!alternative.remedy) return "Only another room would let it in.";
  // The other meeting has attendees and orders of its own, and may have nowhere to go.
  if (!alternative.broken_orders.empty()) return "That meeting would have to move too, if it can.";
  if (alternative.lacks_members) return "More of them would have to make time.";
  const Remedy& remedy = *alternative.remedy;
  std::string text = moment_text(instance_.calendar, alternative.start) + " works";
  if (remedy.room) text += " in " + printable(instance_.rooms[*remedy.room].id);
  if (remedy.size() == 0) return text + " as things stand.";
  if (!remedy.without.empty()) text += " without " + names(remedy.without);
  std::vector<std::string> conditions;
  if (!remedy.opening.empty())
    conditions.push_back(names(remedy.opening) + verb(remedy.opening.size(), " makes time", " make time"));
  const std::vector<std::string> titles = mapped(remedy.moving, [&](MeetingId mover) {
    return title(mover) + (instance_.meetings[mover].pinned ? ", which is pinned," : "");
  });
  if (!titles.empty()) conditions.push_back(listed(titles, titles.size()) + verb(titles.size(), " moves", " move"));
  if (!conditions.empty()) text += " if " + joined(conditions, " and ");
  if (remedy.moved_to) text += ", say to " + moment_text(instance_.calendar, *remedy.moved_to);
  return text + '.';
}

std::string Narrator::names(const std::vector<PersonId>& people) const {
  return printable(listed(names_of(instance_, people), 6));
}

std::string Narrator::title(MeetingId id) const { return in_quotes(instance_.meetings[id].id); }

}  // namespace almanac
