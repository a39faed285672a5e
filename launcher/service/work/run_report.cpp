#include "launcher/service/work/run_report.hpp"

#include "common/explain/day_figures.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"
#include "launcher/inspect/report/report.hpp"
#include "launcher/service/work/excerpt.hpp"

// inspect/report/page/types.d.ts describes the data that this edits.
namespace almanac::service {
namespace {

// Puts other names in the place of those that a run had for the meetings that the caller may not see.
//
// Invariant: a run's name for a meeting stays only if the caller may see that meeting under that very title now.
class Pseudonyms {
 public:
  Pseudonyms(const Caller& caller, const Snapshot& snapshot) {
    for (const auto& [id, meeting] : snapshot.meetings) {
      if (may_see(caller, snapshot, meeting))
        titles_[meeting.outcome->uid] = titles_by_id_[id] = meeting.row->request.title;
    }
  }

  // Settles what a meeting or an invite of the run is to be called.
  void note(const auto& meeting) {
    if (const auto known = titles_by_id_.find(meeting_of_booking(meeting.uid).value_or(""));
        known != titles_by_id_.end())
      titles_[meeting.uid] = known->second;
    if (!titles_.contains(meeting.uid)) {
      hidden_.insert(meeting.uid);
      titles_[meeting.uid] = fmt::format("Private meeting {}", hidden_.size());
    }
    const std::string& title = titles_.at(meeting.uid);
    if (title == meeting.title) return;
    for (const std::string& name : {meeting.title, meeting.id, meeting.series ? meeting.series->id : ""}) {
      if (!name.empty())
        names_.emplace(name, title + (name.starts_with(meeting.title) ? name.substr(meeting.title.size()) : ""));
    }
  }

  bool hides(const std::string& uid) const { return hidden_.contains(uid); }
  bool renames(const std::string& name) const { return names_.contains(name); }

  void put_into(Json& value) const {
    if (value.is_string()) value = text_for(value);
    if (!value.is_structured()) return;
    for (Json& part : value) put_into(part);
  }

 private:
  // A reason that names such a meeting goes as a whole, since it also says who is in it. Reasons put names in quotes.
  // Without those, a short name is probably there by chance.
  std::string text_for(const std::string& text) const {
    constexpr std::size_t kShortestSought = 5;
    if (renames(text)) return names_.at(text);
    const bool has_quotes = text.find('"') != std::string::npos;
    const auto is_named = [&](const auto& entry) {
      return (has_quotes && text.find(in_quotes(entry.first)) != std::string::npos) ||
             (entry.first.size() >= kShortestSought && text.find(entry.first) != std::string::npos);
    };
    return std::ranges::any_of(names_, is_named) ? "another meeting bears on it" : text;
  }

  std::map<std::string, std::string> titles_;        // The titles to show, by UID.
  std::map<std::string, std::string> titles_by_id_;  // Of the meetings that the caller may see.
  std::set<std::string> hidden_;                     // The UIDs of all other meetings.
  std::map<std::string, std::string> names_;         // From a name in the run to the one that replaces it.
};

void erase_items(Json& list, const std::function<bool(const Json&)>& goes) {
  std::erase_if(list.get_ref<Json::array_t&>(), goes);
}

void hide_offers(Json& data) {
  data["hidesOffers"] = true;
  for (Json& meeting : data["meetings"]) {
    meeting["why"] = "";
    for (Json& attendee : meeting["attendees"]) attendee = {attendee[0], attendee[1] > 0 ? 1 : 0, attendee[2], 0};
  }
  for (Json& series : data["series"]) series["why"] = "";
}

void hide_people(Json& data, const std::set<std::size_t>& meetings) {
  for (const std::size_t position : meetings) {
    Json& meeting = data["meetings"][position];
    meeting.update(
        {{"attendees", Json::array()}, {"pools", ""}, {"location", ""}, {"reason", ""}, {"after", Json::array()}});
    for (Json& series : data["series"]) {
      if (series["id"] == meeting["series"]) series["exceptions"] = Json::array();
    }
  }
  erase_items(data["absences"], [&](const Json& absence) { return meetings.contains(absence[0]); });
}

// A run for requests has only their people, so a meeting that it merely plans around would be known as theirs.
void hide_times(Json& data, const std::set<std::size_t>& meetings) {
  for (const std::size_t position : meetings)
    data["meetings"][position].update({{"start", nullptr},
                                       {"room", nullptr},
                                       {"rooms", Json::array()},
                                       {"due", false},
                                       {"length", 1},
                                       {"minutes", 0}});
  if (data["replay"].is_null()) return;
  for (Json& frame : data["replay"]["frames"]) {
    for (const char* list : {"holds", "marks"})
      erase_items(frame[list], [&](const Json& item) { return meetings.contains(item[0]); });
  }
}

// From the figures of people's days, one could work out who is in those meetings.
void count_without(Json& data, const Instance& instance, Placements placements, const std::set<std::size_t>& meetings) {
  for (const std::size_t position : meetings) placements[MeetingId(position)] = {};
  const IdVector<PersonId, DayFigures> all = day_figures_of(instance, placements);
  for (const PersonId id : all.ids()) {
    const DayFigures& own = all[id];
    data["people"][id.value]["figures"] = {
        own.meetings,     own.booked, own.longest_day.slots, own.longest_run.slots, own.longest_wait.slots,
        own.lunches_lost, own.avoided};
  }
  data["highlights"] = mapped(highlights_of(instance, all), [](const Highlight& one) {
    return Json::array({one.topic, one.figure, one.who});
  });
}

// A meeting's address is its position plus one.
void hide_messages(Json& replay, const std::set<std::size_t>& meetings) {
  const auto is_hidden = [&](const Json& address) { return meetings.contains(address.get<std::size_t>() - 1); };
  for (Json& frame : replay["frames"]) {
    for (Json& message : frame["messages"]) {
      erase_items(message[1], is_hidden);
      message[3] = "";
    }
    erase_items(frame["messages"], [&](const Json& message) { return is_hidden(message[0]) || message[1].empty(); });
  }
}

}  // namespace

std::string report_of_run(const Path& folder, bool is_of_requests, const Caller& caller, const Snapshot& snapshot) {
  Instance instance = read_instance(folder / result_files::kInstance);
  const Schedule schedule = read_valid_schedule(folder / result_files::kSchedule, instance);
  for (Person& person : instance.people) person.busy.clear();  // The figures of their days would count it.
  Trace trace(folder / result_files::kTraces);
  Json data = Json::parse(report_data(instance, schedule, trace, ReportDetail::shareable));

  Pseudonyms pseudonyms(caller, snapshot);
  std::set<std::size_t> hidden;
  for (const MeetingId id : instance.meetings.ids()) {
    pseudonyms.note(instance.meetings[id]);
    if (!pseudonyms.hides(instance.meetings[id].uid)) continue;
    if (is_of_requests && !meeting_of_booking(instance.meetings[id].uid))
      throw Rejection(404, "This run was about a private meeting and has only its people, so it has no report.");
    hidden.insert(id.value);
  }
  for (const std::span<const Invite> invites : {instance.sent(), std::span(schedule.invites)}) {
    for (const Invite& invite : invites) pseudonyms.note(invite);
  }
  hide_offers(data);
  hide_people(data, hidden);
  if (is_of_requests) hide_times(data, hidden);
  count_without(data, instance, schedule.meetings, hidden);
  if (!data["replay"].is_null()) hide_messages(data["replay"], hidden);
  erase_items(data["changes"], [&](const Json& change) { return pseudonyms.renames(change["id"]); });
  for (const char* part : {"meetings", "series", "changes", "absences"}) pseudonyms.put_into(data[part]);
  return report_page(json_text(data));
}

}  // namespace almanac::service
