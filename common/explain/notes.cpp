#include "common/explain/notes.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>
#include <span>

#include "common/explain/wording.hpp"
#include "common/support/random.hpp"
#include "common/support/text.hpp"
#include "common/time/cycle.hpp"
#include "common/time/series_text.hpp"

namespace almanac {
namespace {

const Reason& part_of(const Reason& reason, std::size_t nth) {
  return std::get<std::vector<Reason>>(reason.values.at(nth)).front();
}

std::string key_of(const InviteKey& meeting, const std::string& about) {
  return digest_of(fmt::format("{}\n{}\n{}", meeting.first, meeting.second, about));
}

std::vector<std::string> list_of(const std::string& name) {
  return name.empty() ? std::vector<std::string>() : std::vector{name};
}

// For the absent person. Empty if there is nothing to add to their not being able to come.
std::string why_you_are_absent(const Reason& reason) {
  static const std::map<Why, std::string_view> sentences{
      {Why::guest_declined, "you declined or deleted it"},
      {Why::guest_is_away, "you are away then"},
      {Why::guest_is_off, "it is outside your hours"},
      {Why::guest_is_busy, "your calendar has something else then"},
      {Why::guest_needs_buffer, "it is too near something else in your calendar"},
      {Why::guest_has_full_day, "it would take you above a limit of yours"},
      {Why::guest_goes_elsewhere, R"(you go to {"meeting"})"}};
  return sentences.contains(reason.why) ? filled_in(sentences.at(reason.why), reason.values, {}) : "";
}

// A meeting that is over, waits, or is skipped as the plan asks lacks nothing.
bool is_a_problem(const Reason& reason) {
  if (reason.why == Why::quorum_would_help) return is_a_problem(part_of(reason, 0));
  return !is_in(reason.why, std::array{Why::is_not_made_up, Why::none, Why::not_due, Why::held, Why::waits, Why::lapsed,
                                       Why::ruled_out, Why::held_back});
}

Note note_of_no_place(const Timetable& timetable, const Timetable::Entry& entry, const Reason& reason) {
  const MeetingDescription& meeting = entry.meeting;
  const std::string lack = meeting.series ? "this date is skipped" : "it has no place";
  const std::string why = in_words_for_readers(reason);
  Note note{Note::Kind::no_place,
            key_of(invite_key(meeting), "no place"),
            meeting.name(),
            {},
            lack + (why.empty() ? ", since no time suits its people" : ", since " + why),
            lack + ": " + text_of(reason, timetable.calendar),
            list_of(meeting.owner),
            true,
            timetable.names(entry.attendees),
            meeting.uid};
  if (entry.pinned) {
    note.begins = timetable.calendar.utc(*entry.pinned);
  } else if (meeting.series && meeting.series->standing) {
    note.begins = timetable.calendar.utc(slot_at_wall_clock(timetable.calendar.in_zone(meeting.series->repeat.zone),
                                                            meeting.series->standing_wall_clock()));
  }
  return note;
}

}  // namespace

std::string in_words_for_readers(const Reason& reason) {
  static const std::map<Why, std::string_view> plainer{
      {Why::makes_way, "it makes way for another meeting"},
      {Why::would_break, "someone's day would be too full, or too tight"},
      {Why::removed, "it has been called off"},
      {Why::pinned_elsewhere, "it has been moved to this time by hand"},
      {Why::must_precede, "it must come before another meeting"},
      {Why::outside_own_hours, "it has been given other hours"},
      {Why::outside_own_dates, "it has been given other dates"},
      {Why::goes_with_series, "the whole series has a new time"},
      {Why::series_goes_on_elsewhere, "the usual time no longer works for all its people"},
      {Why::waits, "it has been put off to a later date"},
      {Why::follows_one_left_out, "the meeting that it follows has no place"}};
  constexpr std::array kHarmless{Why::busy_at,      Why::closed_to,       Why::declined,         Why::outside_hours,
                                 Why::dragged,      Why::too_soon_to_add, Why::not_alone,        Why::old_room_closed,
                                 Why::room_closed,  Why::needs_a_room,    Why::moved_for_a_gain, Why::must_follow,
                                 Why::date_dropped, Why::stated,          Why::not_all_are_free, Why::pin_was_declined,
                                 Why::not_all_work, Why::busy_then,       Why::does_not_suit};
  if (plainer.contains(reason.why)) return std::string(plainer.at(reason.why));
  if (reason.why == Why::day_off || reason.why == Why::away_throughout)
    return filled_in("{people} {is|are} away or not working then",
                     std::array{reason.values.at(reason.why == Why::day_off ? 1 : 0)}, {});
  if (reason.why == Why::pinned_and) {
    const std::string obstacle = in_words_for_readers(part_of(reason, 1));
    return "it is fixed to its time, and " + (obstacle.empty() ? "that does not suit all its people" : obstacle);
  }
  if (reason.why == Why::and_left_out) {
    const std::string first = in_words_for_readers(part_of(reason, 0));
    if (first.empty()) return "no time suits its people any more";
    return is_a_problem(part_of(reason, 1)) ? first + ", and no other time was found" : first;
  }
  if (is_in(reason.why, std::array{Why::quorum_would_help, Why::is_not_made_up, Why::too_near_its_neighbours}))
    return in_words_for_readers(part_of(reason, 0));
  if (reason.why == Why::ruled_out) return replaced(text_of(reason, {}), "its `except`", "the plan");
  return is_in(reason.why, kHarmless) ? replaced(text_of(reason, {}), "`", "") : "";
}

Note reply_about(const Invite& invite, const std::string& reader, const Reason& reason) {
  const std::string text = text_of(reason, {});
  return {Note::Kind::reply,
          key_of(invite_key(invite), reader + text),
          invite.title,
          invite.time.begins,
          text,
          "",
          {reader},
          false,
          {},
          invite.uid};
}

Note reply_about_all(const std::string& reader, const Reason& reason) {
  const std::string text = text_of(reason, {});
  return {.kind = Note::Kind::reply, .key = key_of({}, reader + text), .text = text, .readers = {reader}};
}

Note problem_about(const Invite& invite, const std::string& owner, const Reason& reason) {
  const std::string text = text_of(reason, {});
  return {Note::Kind::problem,
          key_of(invite_key(invite), text),
          invite.title,
          invite.time.begins,
          text,
          "",
          list_of(owner),
          true,
          {},
          invite.uid};
}

Note problem_about_row(const MeetingDescription& meeting, const Reason& reason) {
  const std::string text = text_of(reason, {});
  return {Note::Kind::problem,
          key_of({meeting.name(), 0}, text),
          meeting.name(),
          {},
          text,
          "",
          list_of(meeting.owner),
          true,
          {},
          meeting.uid};
}

Note problem_from(const Trouble& trouble) {
  return {.key = digest_of(trouble.key), .text = trouble.text, .is_for_the_organizer = true};
}

std::vector<Note> notes_on(const Timetable& timetable, const Explanations& explanations) {
  std::vector<Note> notes = timetable.plan.notes;
  std::set<std::string> held_back;
  for (const MeetingId id : timetable.entries.ids()) {
    const Timetable::Entry& entry = timetable.entries[id];
    const MeetingDescription& meeting = entry.meeting;
    if (!entry.start && is_a_problem(explanations.reasons[id]))
      notes.push_back(note_of_no_place(timetable, entry, explanations.reasons[id]));
    // The organizer hears of the cause itself.
    if (!meeting.held_back.empty() && !meeting.owner.empty() && held_back.insert(meeting.uid).second)
      notes.push_back({.key = key_of({meeting.uid, 0}, meeting.held_back),
                       .title = meeting.name(),
                       .text = "it is left as it is, since " + meeting.held_back + "; the organizer has been told",
                       .readers = {meeting.owner},
                       .uid = meeting.uid});
    if (!meeting.drag || !entry.start || meeting.drag->to == entry.start) continue;
    const std::string why = in_words_for_readers(explanations.of_refused_drag(id));
    const Invite copy{.uid = meeting.uid,
                      .title = meeting.name(),
                      .time = meeting.time_at(*entry.start, timetable.calendar),
                      .series = meeting.series};
    notes.push_back(reply_about(
        copy, meeting.drag->by,
        because(Why::drag_refused, why.empty() ? Reason{Why::not_all_are_free} : because(Why::stated, why))));
  }
  return notes;
}

void note_reasons(std::vector<Invite>& invites, const std::vector<MeetingChange>& changes, int revision) {
  std::multimap<std::string_view, const MeetingChange*> by_id;
  for (const MeetingChange& change : changes) by_id.emplace(change.id, &change);
  for (Invite& invite : invites) {
    for (auto [entry, end] = by_id.equal_range(invite.id); entry != end; ++entry) {
      const MeetingChange& change = *entry->second;
      if (change.kind == MeetingChange::Kind::moved || change.kind == MeetingChange::Kind::cancelled ||
          change.why.why == Why::series_goes_on_elsewhere)
        invite.why = in_words_for_readers(change.why);
      const std::string why = change.kind == MeetingChange::Kind::dropped ? why_you_are_absent(change.why) : "";
      for (Invite& farewell : why.empty() ? std::span<Invite>() : invite.farewells) {
        if (farewell.sequence == revision && farewell.dropped == change.from.people) farewell.why = why;
      }
    }
  }
}

std::string time_in_words(const Calendar& calendar, Seconds utc) {
  const Seconds wall_clock = calendar.wall_clock_at(utc);
  return date_in_words(day_of(wall_clock)) + ' ' + time_of_day_text(wall_clock);
}

}  // namespace almanac
