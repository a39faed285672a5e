#include "common/formats/plans/plan_parts.hpp"

#include <algorithm>

#include "common/explain/mistake_text.hpp"
#include "common/formats/plans/hours_reader.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spreadsheet.hpp"
#include "common/support/limits.hpp"
#include "common/support/links.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

const SheetKind kMeetings{
    "Meetings",
    {"title",      "length",    "attendees", "optional", "priority", "earliest",  "latest",         "pinned",
     "location",   "rooms",     "id",        "hours",    "notes",    "link",      "after",          "min_gap",
     "max_gap",    "choose",    "repeat",    "moves",    "quorum",   "owner",     "essential",      "except",
     "notice",     "if_missed", "prefers",   "avoids",   "needs",    "in_person", "different_from", "with_chosen_of",
     "take_turns", "zone"},
    3,
    {{"meeting", "title"},
     {"subject", "title"},
     {"name", "title"},
     {"duration", "length"},
     {"minutes", "length"},
     {"deadline", "latest"},
     {"participants", "attendees"},
     {"people", "attendees"},
     {"required", "attendees"},
     {"required_attendees", "attendees"},
     {"optional_attendees", "optional"},
     {"room", "rooms"},
     {"note", "notes"},
     {"url", "link"},
     {"meeting_link", "link"}},
    {"hours",  "notes",  "link",      "after",          "min_gap",        "max_gap",    "choose",    "repeat",
     "moves",  "quorum", "owner",     "essential",      "except",         "notice",     "if_missed", "prefers",
     "avoids", "needs",  "in_person", "different_from", "with_chosen_of", "take_turns", "zone"},
    {"attendees", "optional", "choose", "with_chosen_of"}};

// An error in a plan, but only a notice in a sheet: the first release skipped these columns, and its sheets must open.
void complain_or_skip(const Field& field, const std::string& problem) {
  field.heading.empty() ? field.complain(problem)
                        : field.problems->notice(field.place, problem + " This value is ignored.");
}

std::string read_notes(const Field* field) {
  if (field == nullptr || field->kind != Field::Kind::text) return text_of(field);
  if (field->text.size() <= limits::kNotesBytes) return composed(replaced(trimmed(field->text), "\r\n", "\n"));
  complain_or_skip(*field, text_of(Mistake{Wrong::notes_too_long, {}, {value_of(limits::kNotesBytes)}}));
  return "";
}

std::string read_link(const Field* field) {
  if (field == nullptr || field->kind != Field::Kind::text) return text_of(field);
  std::string link(trimmed(field->text));
  // As browsers show it: "meet.example.org/team".
  const std::string_view host = std::string_view(link).substr(0, link.find_first_of("/:"));
  if (host.find('.') != std::string_view::npos && host.find('@') == std::string_view::npos) link.insert(0, "https://");
  if (is_link(link) && link.size() <= limits::kNameBytes) return link;
  complain_or_skip(*field, text_of(Mistake{Wrong::not_a_link, {}, {field->text}}));
  return "";
}

bool is_length(const std::string& text) {
  if (parse_number<double>(replaced(text, ",", "."))) return true;
  try {
    return parse_minutes(text) >= 0;
  } catch (const Misspelling&) {
    return false;
  }
}

// A gap may be longer than any meeting, so it also takes weeks, and more days.
Seconds parse_gap(const std::string& text) {
  const std::string plain = folded(text);
  const std::size_t digits = std::min(plain.find_first_not_of("0123456789."), plain.size());
  const std::string_view unit = trimmed(std::string_view(plain).substr(digits));
  const std::optional<double> count = digits <= 4 ? parse_number<double>(plain.substr(0, digits)) : std::nullopt;
  const auto times = [&](Seconds length) { return std::llround(*count * static_cast<double>(length)); };
  if (count && (unit == "d" || unit == "day" || unit == "days")) return times(kDay);
  if (count && (unit == "w" || unit == "week" || unit == "weeks")) return times(7 * kDay);
  if (count > 0 && count < 15 && unit.empty())
    throw Misspelling(fmt::format("{0} has no unit. Write {1}m, {1}h or {1}d.", in_quotes(text), *count));
  try {
    return parse_minutes(text) * kMinute;
  } catch (const Misspelling&) {
    throw Misspelling(in_quotes(text) + " is not a length of time. Write it as 30m, 2h or 7d.");
  }
}

std::optional<Hours> read_own_hours(const Field* field, HoursReader& reader) {
  if (field == nullptr) return std::nullopt;
  // In a sheet of the first release, such a column may hold the hours that a meeting takes.
  if (!field->heading.empty() && is_length(field->text)) {
    complain_or_skip(*field, in_quotes(field->text) + " is not a range of hours, such as Tue-Thu 10:00-12:00.");
    return std::nullopt;
  }
  const std::size_t before = field->problems->count();
  const Hours hours = reader.read(field, /*needs_times=*/false);
  return field->problems->count() == before ? std::optional(hours) : std::nullopt;
}

// Earlier releases passed over a sheet's column of that name, which may hold anything. There a wrong value gets a
// notice.
template <class Reader>
auto read_if_readable(const Field* field, const Reader& read) -> decltype(read(field)) {
  if (field == nullptr || field->heading.empty()) return read(field);
  Problems trial;
  Field copy = *field;
  copy.problems = &trial;
  auto value = read(&copy);
  for (const std::string& line : trial.lines()) complain_or_skip(*field, line.substr(field->place.size() + 2));
  return value;
}

std::string read_owner(const Field* field, const NameSplitter& people) {
  const std::vector<std::string> names = people.names_in(field);
  if (names.size() > 1) complain_or_skip(*field, text_of(Mistake{Wrong::several_owners}));
  if (names.size() != 1) return "";
  if (field->heading.empty() || people.has(names.front())) return names.front();
  complain_or_skip(*field, fmt::format("the owner {} is not in the plan.{}", in_quotes(names.front()),
                                       suggestion(names.front(), people.names())));
  return "";
}

// Earlier releases passed over such a column, so it counts only in a plan whose rooms have features.
std::vector<std::string> read_needs(const Field* field, const NameSplitter& features) {
  if (field == nullptr || field->heading.empty() || !features.names().empty()) return features.names_in(field);
  complain_or_skip(*field, "no room has `features`, so a meeting can need none.");
  return {};
}

// All but the meetings that it names, which can be told apart only once all titles are known.
Team::Request read_request(const Field& entry, const PlanContext& context, DateOrder order, HoursReader& hours) {
  const auto limit = [&](const char* key) {
    return parsed(entry.find(key), [&](const std::string& text) { return parse_relative_moment(text, order); });
  };
  const auto parse_notice = [](const std::string& text) { return parse_minutes(text) * kMinute; };
  const auto likes = [&](const char* key) {
    return read_if_readable(entry.find(key),
                            [&](const Field* field) { return hours.read(field, /*needs_times=*/false); });
  };
  const auto is_on = [&](const char* key) {
    return read_if_readable(entry.find(key), [](const Field* field) { return parsed(field, parse_switch); })
        .value_or(false);
  };
  const Field* rooms = entry.find("rooms");
  const bool in_each_office =
      rooms != nullptr && plain_key(rooms->text) == plain_key("each office") && !context.rooms.has(rooms->text);
  return {
      .title = text_of(entry.require("title")),
      .minutes = parsed(entry.require("length"), parse_minutes).value_or(1),
      .attendees = context.people.names_in(entry.find("attendees")),
      .id = text_of(entry.find("id")),
      .optional = context.people.names_in(entry.find("optional")),
      .pools = read_choose(entry.find("choose"), context.people),
      .rooms = in_each_office ? std::vector<std::string>() : context.rooms.names_in(rooms),
      .takes_any_room = rooms != nullptr && folded(rooms->text) == "any" && !context.rooms.has("any") &&
                        !context.rooms.names().empty(),
      .location = text_of(entry.find("location")),
      .priority = static_cast<Priority>(
          word_among(entry.find("priority"), {kPriorityNames.begin(), kPriorityNames.end()}).value_or(1)),
      .repeat = read_repeat(entry.find("repeat")),
      .earliest = limit("earliest"),
      .latest = limit("latest"),
      .pinned = parsed(entry.find("pinned"), [&](const std::string& text) { return parse_moment(text, order); }),
      .hours = read_own_hours(entry.find("hours"), hours),
      .notes = read_notes(entry.find("notes")),
      .link = read_link(entry.find("link")),
      .min_gap = parsed(entry.find("min_gap"), parse_gap),
      .max_gap = parsed(entry.find("max_gap"), parse_gap),
      .moves = read_moves(entry.find("moves")),
      .quorum = read_quorum(entry.find("quorum")),
      .notice = read_if_readable(entry.find("notice"), [&](const Field* field) { return parsed(field, parse_notice); }),
      .owner = read_owner(entry.find("owner"), context.people),
      .essential = context.people.names_in(entry.find("essential")),
      .exceptions = read_exceptions(entry.find("except"), order),
      .prefers = likes("prefers"),
      .avoids = likes("avoids"),
      .needs = read_needs(entry.find("needs"), context.features),
      .is_in_person = is_on("in_person"),
      .takes_a_room_in_each_office = in_each_office,
      .takes_turns = is_on("take_turns"),
      .skips_if_missed = word_among(entry.find("if_missed"), {"move", "skip"}) == 1U,
      .zone = read_if_readable(entry.find("zone"), zone_of),
      .source = entry.place};
}

void read_links(const Field& entry, const NameSplitter& meetings, Team::Request& request) {
  request.after = meetings.names_in(entry.find("after"));
  request.different_from = meetings.names_in(entry.find("different_from"));
  request.with_chosen_of = meetings.names_in(entry.find("with_chosen_of"));
}

}  // namespace

std::optional<Moves> read_moves(const Field* field) {
  const std::vector<std::string> words(kMovesNames.begin(), kMovesNames.end());
  if (field != nullptr && !field->heading.empty() && !is_in(plain_key(field->text), words, plain_key)) {
    complain_or_skip(*field, fmt::format("{} is not one of {}.", in_quotes(field->text), joined(words)));
    return std::nullopt;
  }
  const std::optional<std::size_t> word = word_among(field, words);
  return word ? std::optional(static_cast<Moves>(*word)) : std::nullopt;
}

std::optional<Quorum> read_quorum(const Field* field) {
  return parsed(field, [](const std::string& text) {
    const std::string word = folded(text);
    if (word == "all" || word == "most") return Quorum{.is_most = word == "most"};
    const std::optional<double> count = parse_number<double>(replaced(word, ",", "."));
    if (count >= 1 && count <= limits::kListItems && std::floor(*count) == count)
      return Quorum{static_cast<int>(*count)};
    throw Misspelling(fmt::format("{} is no quorum. Write all, most, or how many people must come.", in_quotes(text)));
  });
}

void read_meetings(const Field& field, PlanContext& context, Plan& plan) {
  const std::vector<const Field*> all = context.entries(&field, kMeetings);
  const DateOrder order = context.date_order == DateOrder::unknown
                              ? order_shown_in(all, {"earliest", "latest", "pinned"})
                              : context.date_order;
  HoursReader hours(context);
  NameSplitter titles;
  std::vector<const Field*>& entries = context.lists["meetings"];
  for (const Field* entry : all) {
    const std::size_t before = entry->problems->count();
    if (!entry->allow_keys(kMeetings.columns)) continue;
    entries.push_back(entry);
    const Team::Request& request = plan.team.meetings.emplace_back(read_request(*entry, context, order, hours));
    titles.add(request.title);
    titles.add(request.id);
    if (entry->problems->confine(before) || entry->is_faulty) context.misspelt_rows.push_back(entries.size() - 1);
  }
  for (std::size_t index = 0; index < entries.size(); ++index)
    read_links(*entries[index], titles, plan.team.meetings[index]);
}

Team::Request read_meeting(const Field& entry, const PlanContext& context, const NameSplitter& meetings) {
  HoursReader hours(context);
  Team::Request request = read_request(entry, context, context.date_order, hours);
  read_links(entry, meetings, request);
  return request;
}

}  // namespace almanac
