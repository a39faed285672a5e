#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/work/excerpt.hpp"
#include "launcher/service/work/remedies.hpp"

namespace almanac::service {
namespace {

// The id of a request that is only tried. No request can choose it.
constexpr const char* kTrialId = "(only tried)";

std::string id_to_try(const Call& call) { return call.subject.empty() ? kTrialId : call.subject; }

// A trial needs a record of the present staff, and a reading of its people's calendars, however old.
void wait_for_a_record(Call& call) {
  if (call.snapshot->is_up_to_date(call.now())) return;
  try {
    call.services.planner.plan_now(false, call.services.network.stop);
  } catch (const RunError& error) {
    throw Rejection(503, error.what());
  }
  call.snapshot = call.services.keeper.snapshot();
  call.admit_caller();
}

Readings readings_for(const Call& call, const Snapshot& snapshot, const std::string& id) {
  call.services.calendars.read(Excerpt(snapshot, {id}).calendar_owners(),
                               CalendarReader::Instant(std::chrono::nanoseconds(1)), std::chrono::seconds(3),
                               call.services.network.stop);
  return call.services.calendars.readings();
}

// Once there is a record to try it in.
Json request_to_try(Call& call) {
  Json request = call.body();
  if (call.subject.empty() && text_at(request, "title").empty()) request["title"] = "The new meeting";
  wait_for_a_record(call);
  if (!call.retired.is_null()) throw Rejection(409, "This meeting is over. Ask for a new one.");
  return request;
}

Snapshot with_request(const Call& call, const Json& request) {
  return with_draft(*call.snapshot, draft_meeting(*call.snapshot, *call.caller, id_to_try(call), request, call.now()));
}

std::vector<std::string> reasons_for(const Caller& caller, const Snapshot& snapshot,
                                     const std::vector<std::string>& reasons) {
  return mapped(reasons, [&](const std::string& reason) { return reason_for(caller, snapshot, reason); });
}

Json view_of_time(const Call& call, const PreviewedTime& time) {
  Json moves = Json::array();
  for (const PreviewedTime::Move& move : time.moves)
    moves.push_back(view_of_move(call, move.meeting, move.from, move.to));
  return {{"begins", utc_text(time.time.begins)},
          {"ends", utc_text(time.time.ends)},
          {"room", time.room.empty() ? Json() : Json(time.room)},
          {"attendees", time.attendees},
          {"absent", time.absent},
          {"moves", moves},
          {"costs", time.costs}};
}

}  // namespace

void check_pins_of(Call& call, const Json& request) {
  const std::string id = id_to_try(call);
  if (call.caller->is_administrator) return;
  const auto make_draft = [&] { return draft_meeting(*call.snapshot, *call.caller, id, request, call.now()); };
  const Json keys =
      Patched::of(EntityKind::meeting, id == kTrialId ? Json::object() : call.meeting().row->entity.keys, request).keys;
  if ((!keys.contains("pinned") && !keys.contains("except")) || !needs_its_pins_checked(*call.caller, make_draft()))
    return;
  wait_for_a_record(call);
  const MeetingDraft draft = make_draft();
  check_pins(*call.snapshot, *call.caller, draft, readings_for(call, with_draft(*call.snapshot, draft), id),
             call.now());
}

Reply preview_meeting(Call& call) {
  PreviewWish wish{static_cast<std::size_t>(call.number("count", 1, 10, 3))};
  if (!call.parameter("occurrence").empty())
    wish.occurrence = day_of(moment_in("occurrence", call.parameter("occurrence")).wall_clock);
  const std::string id = id_to_try(call);
  const Snapshot with_it = with_request(call, request_to_try(call));
  const Readings readings = readings_for(call, with_it, id);
  const Preview preview = preview_of(with_it, id, wish, readings, call.now());
  Json view{{"items", mapped(preview.times, [&](const PreviewedTime& time) { return view_of_time(call, time); })}};
  // A pin gets its time whatever else is there.
  if (const MeetingRow& row = *with_it.meeting(id)->row; row.request.pinned && !preview.times.empty()) {
    const std::vector<std::string> obstacles = obstacles_at(with_draft(with_it, without_pins(row)), id,
                                                            preview.times.front().time.begins, readings, call.now());
    set_texts(view["items"][0], "obstacles", reasons_for(*call.caller, with_it, obstacles));
  }
  if (!preview.reason.empty()) view["reason"] = reason_for(*call.caller, with_it, preview.reason);
  return json_reply(200, view);
}

Reply list_remedies(Call& call) {
  const std::string id = id_to_try(call);
  const Snapshot with_it = with_request(call, request_to_try(call));
  const Readings readings = readings_for(call, with_it, id);
  return list_reply(mapped(remedies_for(with_it, *call.caller, id, readings, call.now()), [](const Remedy& remedy) {
    Json view{{"kind", remedy.kind},
              {"keys", remedy.keys},
              {"begins", utc_text(remedy.time.begins)},
              {"ends", utc_text(remedy.time.ends)}};
    if (!remedy.person.empty()) view["person"] = remedy.person;
    return view;
  }));
}

Reply explain_time(Call& call) {
  wait_for_a_record(call);
  if (!call.retired.is_null() || call.meeting().row->is_cancelled())
    throw Rejection(409, "This meeting is over, or cancelled.");
  const Snapshot& snapshot = *call.snapshot;
  const Moment at = call.parameter("at").empty() ? Moment() : moment_in("at", call.parameter("at"));
  if (!at.has_time) throw Rejection(422, "at", "give a date and a time, as 2027-03-23T13:00:00Z.");
  const Seconds time = at.utc(call.meeting().row->request.zone.value_or(snapshot.staff->team.zone));
  const std::vector<std::string> obstacles =
      obstacles_at(call.flag("unpinned") ? with_draft(snapshot, without_pins(*call.meeting().row)) : snapshot,
                   call.subject, time, readings_for(call, snapshot, call.subject), call.now());
  return json_reply(200, {{"at", utc_text(time)},
                          {"free", obstacles.empty()},
                          {"reasons", reasons_for(*call.caller, snapshot, obstacles)}});
}

}  // namespace almanac::service
