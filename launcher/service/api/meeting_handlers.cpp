#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/organisation/answers.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/store/sqlite/record_tables.hpp"

namespace almanac::service {
namespace {

Reply reply_after_change(Call& call, const Amendment& change, const std::string& id, int status = 200) {
  call.changed = {EntityKind::meeting, id};
  return reply_with(call, change.next, EntityKind::meeting, id, status).value();
}

Reply patch_meeting(Call& call, const Json& request) {
  return call.change([&](Amendment& change) {
    call.check_version(call.meeting().row->entity);
    save_meeting(change, draft_meeting(change.next, *call.caller, call.subject, request, change.now));
    return reply_after_change(call, change, call.subject);
  });
}

// The caller, or the one for whom an assistant answers.
const Entity& person_who_answers(const Call& call, const std::string& named) {
  const Staff& staff = *call.snapshot->staff;
  std::vector<std::string> insiders = call.caller->principals;
  std::erase_if(insiders,
                [&](const std::string& name) { return !is_an_insider(name, *call.snapshot, call.meeting()); });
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

}  // namespace

Reply list_meetings(Call& call) {
  const std::string& state = call.parameter("state");
  if (!state.empty() && !is_in(state, kStateNames))
    throw Rejection(422, "state", "write waiting, placed, unplaced or cancelled.");
  const std::string sought = folded(call.parameter("q"));
  const Entity* person = call.snapshot->staff->find(
      EntityKind::person, call.parameter("person") == "me" ? call.caller->id : call.parameter("person"));
  if (person == nullptr && !call.parameter("person").empty())
    throw Rejection(422, "person", "there is no such person. Give a name, an address or an id.");
  const std::string insider = person == nullptr ? "" : person->name();
  Page page(call);
  std::map<std::int64_t, const MeetingCase*> found;
  for (const auto& [id, meeting] : call.snapshot->meetings) {
    const bool has_the_state = state.empty() ? !meeting.row->is_cancelled()
                                             : state == kStateNames.at(static_cast<std::size_t>(meeting.state()));
    if (has_the_state && meeting.row->entity.made > page.after() && may_see(*call.caller, *call.snapshot, meeting) &&
        (insider.empty() || is_an_insider(insider, *call.snapshot, meeting)) &&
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
  check_pins_of(call, request);
  return call.change([&](Amendment& change) {
    return reply_after_change(call, change, ask_for_meeting(change, *call.caller, request), 201);
  });
}

Reply change_meeting(Call& call) {
  const Json request = call.body();
  call.check_version(call.meeting().row->entity);
  check_pins_of(call, request);
  return patch_meeting(call, request);
}

Reply delete_meeting(Call& call) {
  return call.change([&](Amendment& change) {
    call.check_version(call.meeting().row->entity);
    if (has_taken_place(change.next, call.meeting(), change.now))
      throw Rejection(409, "This meeting has begun, or is over, so there is nothing to cancel.");
    cancel_meeting(change, call.subject);
    return reply_after_change(call, change, call.subject);
  });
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

Reply refuse_to_move(Call& call) {
  return call.change([&](Amendment& change) {
    turn_down_move_requests(change, call.subject);
    return reply_after_change(call, change, call.subject);
  });
}

Reply move_meeting(Call& call) {
  const Json wish = call.body_with({"occurrence", "to", "message", "person"});
  const std::shared_ptr<const Snapshot> seen = call.snapshot;
  const MeetingCase& meeting = call.meeting();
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
    check_pins_of(call, request);
    return patch_meeting(call, request);
  } catch (Rejection& rejection) {
    for (FieldError& error : rejection.errors) error.field = "to";
    throw rejection.errors.empty() ? rejection : Rejection(rejection.status, rejection.errors);
  }
}

}  // namespace almanac::service
