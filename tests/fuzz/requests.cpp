#include "tests/fuzz/requests.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/api/call.hpp"
#include "launcher/service/http/call_reader.hpp"
#include "launcher/service/organisation/meeting_edits.hpp"
#include "launcher/service/organisation/staff_edits.hpp"
#include "launcher/service/organisation/teams.hpp"

namespace almanac::test {
namespace {

using namespace service;

std::vector<std::string> calls_in(const std::string& bytes, std::size_t piece) {
  std::vector<std::string> calls;
  CallReader reader;
  for (std::size_t at = 0; at < bytes.size(); at += piece) {
    reader.add(std::string_view(bytes).substr(at, piece));
    for (CallReader::Step step; (step = reader.next()).call || step.refusal || step.expects_continue;) {
      if (step.refusal) return calls;
      if (step.call)
        calls.push_back(step.call->method + percent_decoded(step.call->path) + step.call->body +
                        std::to_string(parse_form(step.call->query).size() + step.call->headers.size()));
    }
  }
  return calls;
}

Caller administrator() { return {"ana", "Ana", true, {"Ana"}}; }

void add_entity(Keeper& keeper, Amendment& change, EntityKind kind, const Entity* old, const Json& request) {
  save_entity(change, administrator(),
              draft_entity(*change.next.staff, administrator(), kind, old, request, keeper.folder().vault()));
}

Keeper& small_organisation() {
  static const ScratchDirectory folder;
  static Keeper keeper(folder.path(), Clock{*parse_utc("2027-02-01T06:00:00Z") - std::time(nullptr)});
  if (!keeper.snapshot()->meetings.empty()) return keeper;
  keeper.change([](Amendment& change) {
    for (const auto& [kind, request] : std::vector<std::pair<EntityKind, Json>>{
             {EntityKind::person, {{"id", "ana"}, {"name", "Ana"}, {"email", "a@b.test"}, {"role", "administrator"}}},
             {EntityKind::person, {{"name", "Raj"}}},
             {EntityKind::room, {{"name", "Attic"}, {"capacity", 3}}}})
      add_entity(keeper, change, kind, nullptr, request);
    ask_for_meeting(change, administrator(), {{"id", "talk"}, {"title", "Talk"}, {"length", 30}, {"attendees", "Raj"}});
  });
  return keeper;
}

// Whether it is refused, or leaves a team without mistakes. Either way it is undone.
bool is_refused_or_sound(Keeper& keeper, const std::function<void(Amendment&)>& edit) try {
  WriteTransaction sql(keeper.database());
  Amendment change{sql, *keeper.snapshot(), keeper.now()};
  edit(change);
  return change.next.staff->complaints.empty() &&
         std::ranges::all_of(validate(whole_team(change.next), occasion_for(change.next, change.now)),
                             &Mistake::is_only_doubtful);
} catch (const Rejection& rejection) {
  return rejection.status < 500;
} catch (const TooManyProblems&) {
  return true;
}

}  // namespace

bool survives_http(const std::string& bytes) { return calls_in(bytes, bytes.size()) == calls_in(bytes, 7); }

bool survives_request(const std::string& bytes) {
  Keeper& keeper = small_organisation();
  Json request;
  try {
    request = parse_body(bytes);
  } catch (const Rejection&) {
    return true;
  }
  std::vector<std::function<void(Amendment&)>> edits{
      [&](Amendment& change) { ask_for_meeting(change, administrator(), request); },
      [&](Amendment& change) {
        save_meeting(change, draft_meeting(change.next, administrator(), "talk", request, change.now));
      },
      [&](Amendment& change) {
        add_entity(keeper, change, EntityKind::settings, &change.next.staff->settings(), request);
      },
      [&](Amendment& change) {
        add_entity(keeper, change, EntityKind::person, change.next.staff->find(EntityKind::person, "ana"), request);
      }};
  for (const EntityKind kind : {EntityKind::person, EntityKind::group, EntityKind::room, EntityKind::office})
    edits.emplace_back([&, kind](Amendment& change) { add_entity(keeper, change, kind, nullptr, request); });
  return std::ranges::all_of(edits, [&](const auto& edit) { return is_refused_or_sound(keeper, edit); });
}

}  // namespace almanac::test
