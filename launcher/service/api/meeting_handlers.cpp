#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/organisation/answers.hpp"
#include "launcher/service/work/excerpt.hpp"
#include "launcher/service/work/trials.hpp"
#include "launcher/store/sqlite/record_tables.hpp"

namespace almanac::service {
namespace {

// The id of a request that is only tried. No request can choose it.
constexpr const char* kTrialId = "(only tried)";

const MeetingCase& meeting_of(const Call& call) { return *call.snapshot->meeting(call.subject); }

Reply reply_after_change(Call& call, const Amendment& change, const std::string& id, int status = 200) {
  call.changed = {EntityKind::meeting, id};
  return reply_with(call, change.next, EntityKind::meeting, id, status).value();
}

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

// It takes a trial, so it is done before the transaction.
void check_pins_of(Call& call, const std::string& id, const Json& request) {
  if (call.caller->is_administrator) return;
  const auto make_draft = [&] { return draft_meeting(*call.snapshot, *call.caller, id, request, call.now()); };
  const Json keys =
      Patched::of(EntityKind::meeting, id == kTrialId ? Json::object() : meeting_of(call).row->entity.keys, request)
          .keys;
  if ((!keys.contains("pinned") && !keys.contains("except")) || !needs_its_pins_checked(*call.caller, make_draft()))
    return;
  wait_for_a_record(call);
  const MeetingDraft draft = make_draft();
  check_pins(*call.snapshot, *call.caller, draft, readings_for(call, with_draft(*call.snapshot, draft), id),
             call.now());
}

Reply patch_meeting(Call& call, const Json& request) {
  return call.change([&](Amendment& change) {
    call.check_version(meeting_of(call).row->entity);
    save_meeting(change, draft_meeting(change.next, *call.caller, call.subject, request, change.now));
    return reply_after_change(call, change, call.subject);
  });
}

// The caller, or the one for whom an assistant answers.
const Entity& person_who_answers(const Call& call, const std::string& named) {
  const Staff& staff = *call.snapshot->staff;
  std::vector<std::string> insiders = call.caller->principals;
  std::erase_if(insiders,
                [&](const std::string& name) { return !is_an_insider(name, *call.snapshot, meeting_of(call)); });
  if (named.empty() && (insiders.size() == 1 || insiders.front() == call.caller->name))
    return *staff.named(EntityKind::person, insiders.front());
  const Entity* person = staff.find(EntityKind::person, named);
  if (person == nullptr || !is_in(person->name(), insiders))
    throw Rejection(named.empty() ? 422 : 403, "person",
                    fmt::format("say for whom you answer: {}.", joined(insiders, " or ")));
  return *person;
}

Json view_of_retired(const Call& call) {
  Json view = call.retired.at("keys");
  view.update({{"id", call.subject}, {"state", call.retired.at("state")}, {"occurrences", Json::array()}});
  if (const Entity* owner = call.snapshot->staff->find(EntityKind::person, text_at(call.retired, "owner")))
    view["owner"] = owner->name();
  ReadTransaction sql(call.services.keeper.database());
  for (const PastInvite& past : past_of_meeting(sql, call.subject)) {
    if (!past.invite.cancelled) view["occurrences"].push_back(view_of_occurrence(past.invite));
  }
  return view;
}

Json view_of_time(const Call& call, const PreviewedTime& time) {
  const auto text = [](std::optional<Seconds> when) { return when ? Json(utc_text(*when)) : Json(); };
  Json moves = Json::array();
  for (const PreviewedTime::Move& move : time.moves) {
    const MeetingCase* other = call.snapshot->meeting(move.meeting);
    Json& view = moves.emplace_back(Json{{"keeps_a_place", move.to.has_value()}});
    if (other != nullptr && may_see(*call.caller, *call.snapshot, *other))
      view.update({{"id", move.meeting},
                   {"title", other->row->request.title},
                   {"from", text(move.from)},
                   {"to", text(move.to)}});
  }
  return {{"begins", utc_text(time.time.begins)},
          {"ends", utc_text(time.time.ends)},
          {"room", time.room.empty() ? Json() : Json(time.room)},
          {"attendees", time.attendees},
          {"absent", time.absent},
          {"moves", moves},
          {"costs", time.costs}};
}

}  // namespace

Reply list_meetings(Call& call) {
  const std::string& state = call.parameter("state");
  if (!state.empty() && !is_in(state, kStateNames))
    throw Rejection(422, "state", "write waiting, placed, unplaced or cancelled.");
  const std::string sought = folded(call.parameter("q"));
  Page page(call);
  std::map<std::int64_t, const MeetingCase*> found;
  for (const auto& [id, meeting] : call.snapshot->meetings) {
    const bool has_the_state = state.empty() ? !meeting.row->is_cancelled()
                                             : state == kStateNames.at(static_cast<std::size_t>(meeting.state()));
    if (has_the_state && meeting.row->entity.made > page.after() && may_see(*call.caller, *call.snapshot, meeting) &&
        (sought.empty() || folded(meeting.row->request.title).find(sought) != std::string::npos))
      found[meeting.row->entity.made] = &meeting;
  }
  for (const auto& entry : found) page.add(entry.first, [&] { return view_of(call, *call.snapshot, *entry.second); });
  return page.reply();
}

Reply get_meeting(Call& call) {
  return call.retired.is_null() ? reply_with(call, *call.snapshot, EntityKind::meeting, call.subject).value()
                                : json_reply(200, view_of_retired(call));
}

Reply add_meeting(Call& call) {
  const Json request = call.body();
  check_pins_of(call, kTrialId, request);
  return call.change([&](Amendment& change) {
    return reply_after_change(call, change, ask_for_meeting(change, *call.caller, request), 201);
  });
}

Reply change_meeting(Call& call) {
  const Json request = call.body();
  call.check_version(meeting_of(call).row->entity);
  check_pins_of(call, call.subject, request);
  return patch_meeting(call, request);
}

Reply delete_meeting(Call& call) {
  return call.change([&](Amendment& change) {
    call.check_version(meeting_of(call).row->entity);
    if (has_taken_place(change.next, meeting_of(call), change.now))
      throw Rejection(409, "This meeting has begun, or is over, so there is nothing to cancel.");
    cancel_meeting(change, call.subject);
    return reply_after_change(call, change, call.subject);
  });
}

Reply preview_meeting(Call& call) {
  const auto count = static_cast<std::size_t>(call.number("count", 1, 10, 3));
  Json request = call.body();
  if (text_at(request, "title").empty()) request["title"] = "The new meeting";
  wait_for_a_record(call);
  const Snapshot with_it =
      with_draft(*call.snapshot, draft_meeting(*call.snapshot, *call.caller, kTrialId, request, call.now()));
  const Preview preview = preview_of(with_it, kTrialId, count, readings_for(call, with_it, kTrialId), call.now());
  Json view{{"items", mapped(preview.times, [&](const PreviewedTime& time) { return view_of_time(call, time); })}};
  if (!preview.reason.empty()) view["reason"] = reason_for(*call.caller, with_it, preview.reason);
  return json_reply(200, view);
}

Reply explain_time(Call& call) {
  wait_for_a_record(call);
  if (!call.retired.is_null() || meeting_of(call).row->is_cancelled())
    throw Rejection(409, "This meeting is over, or cancelled.");
  const Snapshot& snapshot = *call.snapshot;
  const Moment at = call.parameter("at").empty() ? Moment() : moment_in("at", call.parameter("at"));
  if (!at.has_time) throw Rejection(422, "at", "give a date and a time, as 2027-03-23T13:00:00Z.");
  const Seconds time = at.utc(meeting_of(call).row->request.zone.value_or(snapshot.staff->team.zone));
  const std::vector<std::string> obstacles =
      obstacles_at(snapshot, call.subject, time, readings_for(call, snapshot, call.subject), call.now());
  return json_reply(
      200,
      {{"at", utc_text(time)}, {"free", obstacles.empty()}, {"reasons", mapped(obstacles, [&](const std::string& one) {
                                                               return reason_for(*call.caller, snapshot, one);
                                                             })}});
}

Reply decline_meeting(Call& call) {
  const Json answer = call.body_with({"occurrence", "person"});
  return call.change([&](Amendment& change) {
    decline(change, call.subject, person_who_answers(call, text_at(answer, "person")), text_at(answer, "occurrence"));
    return reply_after_change(call, change, call.subject);
  });
}

Reply undecline_meeting(Call& call) {
  return call.change([&](Amendment& change) {
    withdraw_declines(change, call.subject, person_who_answers(call, call.parameter("person")));
    return reply_after_change(call, change, call.subject);
  });
}

Reply move_meeting(Call& call) {
  const Json wish = call.body_with({"occurrence", "to", "message", "person"});
  const std::shared_ptr<const Snapshot> seen = call.snapshot;
  const MeetingCase& meeting = meeting_of(call);
  const Entity& person = person_who_answers(call, text_at(wish, "person"));
  const Zone zone = seen->staff->zone_of(person);
  const Invite& occurrence = occurrence_at(*seen, meeting, text_at(wish, "occurrence"), zone, call.now());
  const std::optional<Moment> to =
      text_at(wish, "to").empty() ? std::nullopt : std::optional(moment_in("to", text_at(wish, "to")));
  if (to && (!to->has_time || to->utc(zone) < call.now()))
    throw Rejection(422, "to", "give a date and a time to come, as 2027-03-23T13:00:00Z.");
  if (!to || !may_move(*call.caller, *meeting.row, occurrence)) {
    return call.change([&](Amendment& change) {
      ask_to_move(change, call.subject, person, occurrence, to ? std::optional(to->utc(zone)) : std::nullopt,
                  printable(text_at(wish, "message")));
      return reply_after_change(call, change, call.subject);
    });
  }
  const Json request = request_to_pin(*meeting.row, occurrence, to->utc(zone));
  try {
    check_pins_of(call, call.subject, request);
    return patch_meeting(call, request);
  } catch (Rejection& rejection) {
    for (FieldError& error : rejection.errors) error.field = "to";
    throw rejection.errors.empty() ? rejection : Rejection(rejection.status, rejection.errors);
  }
}

}  // namespace almanac::service
