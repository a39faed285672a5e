#include <algorithm>
#include <climits>
#include <set>

#include "common/explain/violations.hpp"
#include "common/explain/wording.hpp"
#include "common/formats/json/json_field.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/series_json.hpp"
#include "common/model/occurrences.hpp"
#include "common/problem/orders.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/name_index.hpp"
#include "common/time/cycle.hpp"

namespace almanac {
namespace {

// Other tools write schedules too, so keys that almanac does not know are passed over.
class ScheduleReader {
 public:
  explicit ScheduleReader(const Instance& instance)
      : instance_(instance),
        meetings_(instance.meetings),
        people_(instance.people),
        rooms_(instance.rooms),
        mentions_(instance.meetings.size()) {}

  ScheduleFile read(const JsonField& root) {
    root.get("version").check_version(kScheduleVersion);
    read_figures(root);
    if (const auto now = root.find("now")) file_.schedule.recorded_now = read_utc(*now);
    read_revision(root);
    file_.schedule.meetings.resize(instance_.meetings.size());
    root.get("meetings").for_each([&](const JsonField& entry) { read_placement(entry); });
    if (const auto series = root.find("series"); series && instance_.has_series()) read_standing_times(*series);
    Placements& placements = file_.schedule.meetings;
    for (const MeetingId id : instance_.meetings.ids()) placements[id].is_due = mentions_[id] > 0 || !is_not_due(id);
    mark_followers_not_due(orders_before_occurrences(instance_), placements);
    for (const MeetingId id : instance_.meetings.ids()) {
      if (mentions_[id] > 0) placements[id].is_due = true;
      if (!placements[id].is_due) placements[id].reason = text_of(Reason{Why::not_due}, instance_.calendar);
      if (mentions_[id] == 1 || !placements[id].is_due) continue;
      file_.mismatches.push_back(
          fmt::format("{} is listed {} times, not once", in_quotes(instance_.meetings[id].id), mentions_[id]));
    }
    return std::move(file_);
  }

 private:
  void read_standing_times(const JsonField& list) {
    std::map<std::string, std::vector<MeetingId>> occurrences = occurrences_by_series(instance_);
    list.for_each([&](const JsonField& item) {
      const std::optional<Recurrence> stated = read_recurrence(item, "");
      for (const MeetingId id : stated && stated->standing ? occurrences[stated->id] : std::vector<MeetingId>()) {
        const Repeat& repeat = instance_.meetings[id].series->repeat;
        if (repeat.is_like(stated->repeat))
          file_.schedule.meetings[id].standing = Cycle(instance_.calendar, repeat).position_of(*stated->standing);
      }
    });
  }

  bool is_not_due(MeetingId id) const {
    const Meeting& meeting = instance_.meetings[id];
    if (!meeting.series || !meeting.series->period) return false;
    const SlotRange due = due_starts(instance_, meeting);
    const std::optional<Slot> standing = file_.schedule.meetings[id].standing;
    if (!standing) return due.size() == 0;
    const Slot start = Cycle(instance_.calendar, meeting.series->repeat).slot_in(*meeting.series->period, *standing);
    // The instance beside a schedule does not say what time it was.
    return start < due.first || start >= due.end ||
           instance_.calendar.utc(start) < file_.schedule.recorded_now.value_or(0) + instance_.plan.notice;
  }

  void read_figures(const JsonField& root) {
    Schedule& schedule = file_.schedule;
    schedule.welfare = root.get("welfare").number();
    if (const auto field = root.find("strategy")) schedule.strategy = field->string();
    if (const auto field = root.find("seed")) schedule.seed = field->count();
    if (const auto field = root.find("upper_bound")) schedule.upper_bound = field->number();
    if (const auto field = root.find("discomfort")) schedule.discomfort = field->number();
    for (const auto& [key, target] :
         {std::pair("score", &schedule.score), std::pair("score_bound", &schedule.score_bound),
          std::pair("net_bound", &schedule.net_bound), std::pair("bonus", &schedule.bonus)}) {
      if (const auto field = root.find(key)) *target = field->number();
    }
    if (const auto field = root.find("rounds")) schedule.rounds = field->count();
    if (const auto field = root.find("messages")) schedule.messages = field->count();
    if (const auto field = root.find("welfare_as_reported")) schedule.welfare_as_reported = field->boolean();
    if (const auto field = root.find("cut_short")) schedule.cut_short = field->boolean();
    if (const auto field = root.find("privacy")) {
      field->for_each([&](const JsonField& mode) { schedule.privacy.push_back(mode.string()); });
    }
    if (const auto field = root.find("learning_curve")) {
      field->for_each([&](const JsonField& welfare) { schedule.learning_curve.push_back(welfare.number()); });
    }
    if (const auto field = root.find("progress")) {
      field->for_each([&](const JsonField& point) {
        if (point.size() != 3) point.fail("write [round, welfare, meetings placed] here.");
        schedule.progress.push_back({static_cast<std::uint32_t>(point.at(0).count()),
                                     std::llround(point.at(1).number() * kFullPreference),
                                     static_cast<std::uint32_t>(point.at(2).count())});
      });
    }
  }

  void read_revision(const JsonField& root) {
    Schedule& schedule = file_.schedule;
    schedule.passed_over = read_passed_over(root);
    if (const auto field = root.find("revision")) schedule.revision = field->integer(0, INT_MAX);
    if (const auto field = root.find("invitations")) schedule.invites = read_invites(*field);
    if (const auto field = root.find("changes")) {
      field->for_each([&](const JsonField& change) {
        const auto text = [&](std::string_view key) { return change.get(key).string(); };
        schedule.changes.push_back({text("id"), text("change"), text("from"), text("to"), text("why")});
      });
    }
  }

  template <class Key>
  std::optional<Key> look_up(const NameIndex<Key>& index, std::string_view kind, const JsonField& name) {
    const std::optional<Key> key = index.find(name.string());
    if (!key) file_.mismatches.push_back(fmt::format("the instance has no {} {}", kind, in_quotes(name.string())));
    return key;
  }

  void read_placement(const JsonField& entry) {
    const auto id = look_up(meetings_, "meeting", entry.get("id"));
    Placement placement;
    if (const JsonField start = entry.get("start"); !start.is_null()) {
      placement.start = start.integer(-INT_MAX / 4, INT_MAX / 4);
    }
    for (const char* key : {"reason", "exception"}) {
      if (const auto reason = entry.find(key)) placement.reason = reason->string();
    }
    if (const auto room = entry.find("room")) placement.room = look_up(rooms_, "room", *room);
    if (const auto rooms = entry.find("further_rooms")) {
      rooms->for_each([&](const JsonField& name) {
        if (const auto room = look_up(rooms_, "room", name)) placement.further_rooms.push_back(*room);
      });
      std::ranges::sort(placement.further_rooms);
    }
    if (const auto absent = entry.find("absent")) {
      absent->for_each([&](const JsonField& name) {
        if (const auto person = look_up(people_, "person", name)) placement.absent.push_back(*person);
      });
    }
    if (!id) return;
    read_chosen(entry, instance_.meetings[*id], placement);
    std::ranges::sort(placement.absent);
    ++mentions_[*id];
    file_.schedule.meetings[*id] = std::move(placement);
  }

  // Of a pool's members, those come whom it lists as chosen.
  void read_chosen(const JsonField& entry, const Meeting& meeting, Placement& placement) {
    std::set<PersonId> chosen;
    if (const auto list = entry.find("chosen"); list && !meeting.seats.empty()) {
      list->for_each([&](const JsonField& name) {
        const std::optional<PersonId> person = look_up(people_, "person", name);
        if (person && !chosen.insert(*person).second)
          file_.mismatches.push_back(
              fmt::format("{}: {} fills two seats", in_quotes(meeting.id), in_quotes(name.string())));
      });
    }
    for (const Attendee& attendee : meeting.attendees) {
      if (attendee.pools == 0 || !placement.start) continue;
      std::erase(placement.absent, attendee.person);
      if (chosen.erase(attendee.person) == 0) placement.absent.push_back(attendee.person);
    }
    for (const PersonId stranger : chosen)
      file_.mismatches.push_back(fmt::format("{}: {} is chosen, but is in none of its pools", in_quotes(meeting.id),
                                             in_quotes(instance_.people[stranger].id)));
  }

  const Instance& instance_;
  NameIndex<MeetingId> meetings_;
  NameIndex<PersonId> people_;
  NameIndex<RoomId> rooms_;
  IdVector<MeetingId, int> mentions_;
  ScheduleFile file_;
};

}  // namespace

ScheduleFile parse_schedule(const SourceText& source, const Instance& instance) {
  const JsonNode tree = parse_json(source);
  return ScheduleReader(instance).read(JsonField(source, tree));
}

Schedule read_valid_schedule(const Path& path, const Instance& instance) {
  ScheduleFile file = read_schedule(path, instance);
  if (file.mismatches.empty()) file.mismatches = find_violations(instance, file.schedule.meetings);
  if (file.mismatches.empty()) return std::move(file.schedule);
  throw InputError("{}: this is no valid schedule of the instance beside it: {}. Run almanac again.", shown(path),
                   file.mismatches.front());
}

ScheduleFile read_schedule(const Path& path, const Instance& instance) {
  return parse_schedule(read_source(path, limits::kFileBytes), instance);
}

}  // namespace almanac
