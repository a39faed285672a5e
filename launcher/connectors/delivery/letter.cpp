#include "launcher/connectors/delivery/letter.hpp"

#include <fmt/format.h>

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"

namespace almanac {

std::string as_list(std::vector<std::string> lines, std::size_t most) {
  if (const std::size_t all = lines.size(); all > most + 1) {
    lines.resize(most);
    lines.push_back(fmt::format("and {} more", all - most));
  }
  std::string text;
  for (const std::string& line : lines) text += "  " + line + '\n';
  return text;
}

std::string LetterWriter::heading(const Update& update, const Parcel& parcel) const {
  if (!update.takes_out()) return update.kind == Update::Kind::invitation ? "Invitation" : "Updated";
  constexpr std::array kHeadings{"Cancelled", "No longer needed", "Removed", "Without you"};
  return kHeadings.at(static_cast<std::size_t>(cause_of(update, parcel, outgoing_.is_of_a_host())));
}

std::string LetterWriter::text(const Update& update, const Parcel& parcel, const std::optional<Copy>& had,
                               const Copy& wanted, const Invite& shown) const {
  const std::string zone = zone_line();
  if (update.takes_out()) return farewell(update, parcel, had) + '\n' + zone;
  std::string text = shown.title + '\n';
  if (update.kind == Update::Kind::occurrence) {
    text += fmt::format("When: {}\nThis is about that one date. The series stays {}.\n", times_of(shown.time),
                        start_of(wanted));
  } else {
    text += fmt::format("When: {}\n{}", when(wanted), exceptions_of(wanted));
  }
  if (!shown.place.empty()) text += "Where: " + shown.place + '\n';
  if (is_in(reader_, shown.optional)) text += "You are optional.\n";
  if (update.kind == Update::Kind::invitation && !parcel.volume.earlier_uid.empty())
    text += "A long series is sent in parts of half a year, and this is a further part.\n";
  if (update.kind == Update::Kind::occurrence && update.differences.front().is_known) {
    text += "Its time has not changed. It is sent again because the series was.\n";
  } else {
    text += news_of(update, parcel, had, wanted);
  }
  if (const std::string description = outgoing_.writer().description_of(shown); !description.empty())
    text += '\n' + description + '\n';
  return text + '\n' + zone;
}

// The record has one reason for all readers, and it begins with whoever was the cause.
std::string LetterWriter::why_line(std::string why) const {
  for (const auto& [of_another, of_the_reader] :
       {std::pair(" is ", "you are "), std::pair(" declined ", "you declined "),
        std::pair(" moved it in their ", "you moved it in your ")}) {
    if (const std::string opening = reader_ + of_another; why.starts_with(opening))
      why.replace(0, opening.size(), of_the_reader);
  }
  return why.empty() ? "" : "Why: " + printable(why) + '.';
}

std::string LetterWriter::zone_line() const { return fmt::format("Times are in {}.\n", zone_.name()); }

std::string LetterWriter::dates_of(const Update& update, const std::optional<Copy>& had, const Copy& wanted) const {
  if (update.kind == Update::Kind::occurrence) return start_of(*update.differences.front().is);
  if (update.kind == Update::Kind::omission) return start_of(*update.differences.front().was);
  const Copy copy = update.takes_out() ? had.value_or(update.after) : wanted;
  if (!copy.usual.series) return start_of(copy.usual);
  Invite first = copy.usual;
  for (const auto& [period, occurrence] : copy.occurrences(outgoing_.writer().zone_of(copy.usual))) {
    if ((first = occurrence).time.ends > outgoing_.now()) break;
  }
  return start_of(copy) + " from " + date_of(first);
}

std::string LetterWriter::date_of(const Invite& occurrence) const {
  return date_in_words(day_of(wall_clock(occurrence.time.begins)));
}

std::string LetterWriter::start_of(const Invite& occurrence) const {
  return date_of(occurrence) + ' ' + time_of_day_text(wall_clock(occurrence.time.begins));
}

std::string LetterWriter::start_of(const Copy& copy) const {
  if (!copy.usual.series) return start_of(copy.usual);
  return days_of(copy) + ' ' + time_of_day_text(wall_clock(next_standing_time(copy).begins));
}

std::string LetterWriter::times_of(const Interval& time) const {
  return start_of(Invite{.time = time}) + '-' + time_of_day_text(wall_clock(time.ends));
}

// The next, or else the last, since the two clocks may not always differ by the same.
Interval LetterWriter::next_standing_time(const Copy& copy) const {
  Interval time = copy.usual.time;
  const IcsZone clock = outgoing_.writer().zone_of(copy.usual);
  for (const Day period : copy.periods_of_rule()) {
    time.begins = clock.utc(copy.standing_in(period));
    time.ends = time.begins + copy.usual.time.ends - copy.usual.time.begins;
    if (time.ends > outgoing_.now()) break;
  }
  return time;
}

// On the reader's clock it may be the day before, or the day after.
std::string LetterWriter::days_of(const Copy& copy) const {
  Recurrence rule = *copy.usual.series;
  const Seconds start = next_standing_time(copy).begins;
  const Day shift = day_of(wall_clock(start)) - day_of(outgoing_.writer().zone_of(copy.usual).wall_clock(start));
  if (shift != 0 && rule.repeat.unit == Repeat::Unit::month)
    return fmt::format("the day {} the {}", shift > 0 ? "after" : "before", standing_days_text(rule));
  const auto forward = static_cast<unsigned>((shift + 7) % 7);
  const unsigned twice = rule.repeat.weekdays | static_cast<unsigned>(rule.repeat.weekdays) << 7U;
  rule.repeat.weekdays = twice >> (7 - forward) & 0x7FU;
  rule.standing->cycle_day += static_cast<int>(forward);
  return standing_days_text(rule);
}

std::string LetterWriter::when(const Copy& copy) const {
  if (!copy.usual.series) return times_of(copy.usual.time);
  const IcsZone clock = outgoing_.writer().zone_of(copy.usual);
  std::map<Day, Invite> all = copy.occurrences(clock);
  if (all.empty()) all[0] = copy.usual;
  // Dates that were held at another standing time are not when the series is.
  while (all.size() > 1 && copy.exceptions.contains(all.begin()->first) &&
         all.begin()->second.time.ends <= outgoing_.now())
    all.erase(all.begin());
  const Interval next = next_standing_time(copy);
  const bool shifts = std::ranges::any_of(all, [&](const auto& one) {
    const Seconds start = one.second.time.begins;
    return wall_clock(start) - clock.wall_clock(start) != wall_clock(next.begins) - clock.wall_clock(next.begins);
  });
  return fmt::format(
      "{}-{}, from {} to {}{}", start_of(copy), time_of_day_text(wall_clock(next.ends)), date_of(all.begin()->second),
      date_of(all.rbegin()->second),
      shifts ? fmt::format("\nIt keeps to the clock of {}, so it shifts for you when clocks change.", copy.zone) : "");
}

std::string LetterWriter::exceptions_of(const Copy& copy) const {
  std::vector<std::string> lines;
  for (const auto& [period, exception] : copy.exceptions) {
    const Invite standing{.time = {outgoing_.writer().zone_of(copy.usual).utc(copy.standing_in(period))}};
    if ((exception.cancelled ? standing.time.begins : exception.time.ends) <= outgoing_.now()) continue;
    std::vector<std::string> parts;
    if (exception.cancelled) lines.push_back(date_of(standing) + ": left out");
    if (!exception.cancelled && exception.time.begins != standing.time.begins)
      parts.push_back("moved to " + times_of(exception.time));
    if (!exception.cancelled && exception.place != copy.usual.place && !exception.place.empty())
      parts.push_back("in " + exception.place);
    if (!parts.empty()) lines.push_back(start_of(standing) + ": " + joined(parts));
  }
  return lines.empty() ? "" : "Except:\n" + as_list(std::move(lines));
}

// Only about its time. Empty if that is the same.
std::string LetterWriter::line_for(const Difference& difference, bool is_of_a_series) const {
  if (difference.moves())
    return fmt::format("{} from {} to {}.", is_of_a_series ? "One date has moved" : "It has moved",
                       times_of(difference.was->time), times_of(difference.is->time));
  if (!difference.is) return times_of(difference.was->time) + " is left out.";
  return difference.was ? "" : times_of(difference.is->time) + " is added.";
}

std::string LetterWriter::news_of(const Update& update, const Parcel& parcel, const std::optional<Copy>& had,
                                  const Copy& wanted) const {
  if (update.kind == Update::Kind::invitation || !had) return "";
  std::vector<std::string> lines;
  const bool is_one = update.kind == Update::Kind::occurrence;
  const Invite& was = is_one ? *update.differences.front().was : had->usual;
  const Invite& is = is_one ? *update.differences.front().is : wanted.usual;
  const auto standing_times = [&](const Copy& copy) {
    return start_of(copy) + '-' + time_of_day_text(wall_clock(next_standing_time(copy).ends));
  };
  const bool is_a_series = !is_one && was.series && is.series;
  const bool has_moved = is_a_series && standing_times(*had) != standing_times(wanted);
  if (has_moved)
    lines.push_back(fmt::format("The series has moved from {} to {}.", standing_times(*had), standing_times(wanted)));
  if (is_a_series && had->last != wanted.last)
    lines.push_back(fmt::format(
        "It now runs until {}.",
        date_of({.time = {outgoing_.writer().zone_of(wanted.usual).utc(wanted.standing_in(wanted.last))}})));
  for (const Difference& difference : update.differences) {
    const bool is_told =
        (has_moved && difference.is) || (is_a_series && difference.period > std::min(had->last, wanted.last));
    if (!is_told) lines.push_back(line_for(difference, is_a_series));
  }
  if (was.title != is.title) lines.push_back("It was called " + in_quotes(was.title) + '.');
  if (was.place != is.place)
    lines.push_back(was.place.empty() ? "It has a place now." : "It was in " + was.place + '.');
  if (was.notes != is.notes) lines.emplace_back("Its description has changed.");
  if (was.link != is.link) lines.emplace_back("Its link has changed.");
  if (had->organizer != update.after.organizer) lines.push_back("Its organizer was " + had->organizer + '.');
  std::erase(lines, "");
  const Invite& subject = subject_of(update, parcel);
  const bool has_new_time =
      std::ranges::any_of(update.differences, [](const Difference& one) { return one.moves() || !one.is; });
  if (lines.empty()) return "";
  return "\nWhat has changed:\n" + as_list(std::move(lines)) +
         (has_new_time && !subject.why.empty() ? why_line(subject.why) + '\n' : "");
}

std::string LetterWriter::farewell(const Update& update, const Parcel& parcel, const std::optional<Copy>& had) const {
  const Copy& known = had && !had->is_cancelled() ? *had : update.after;
  const bool is_one = update.kind == Update::Kind::omission;
  const std::string title = in_quotes(is_one ? update.differences.front().was->title : known.usual.title);
  std::string subject = title;
  std::string time = known.usual.series ? start_of(known) : times_of(known.usual.time);
  if (is_one) {
    subject = "one date of " + title;
    time = times_of(update.differences.front().was->time) + "\nThe other dates stay as they are.";
  } else if (update.kind == Update::Kind::ending && !update.differences.empty() && update.differences.front().was) {
    subject = "the rest of " + title;
    time += ", from " + date_of(*update.differences.front().was) + " on";
  }
  std::string capital = subject;
  capital.front() = static_cast<char>(std::toupper(capital.front()));
  const std::array sentences{capital + " is cancelled.", "You are no longer needed at " + subject + '.',
                             capital + " is cancelled, or you are no longer needed at it.",
                             capital + " goes ahead without you."};
  const Cause cause = cause_of(update, parcel, outgoing_.is_of_a_host());
  const std::string& why = subject_of(update, parcel).why;
  return fmt::format("{}\n{}: {}\n{}", sentences.at(static_cast<std::size_t>(cause)),
                     cause == Cause::absent ? "When" : "It was planned for", time,
                     why.empty() ? "" : why_line(why) + '\n');
}

}  // namespace almanac
