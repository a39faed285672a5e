#include "launcher/service/api/handlers.hpp"

#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/team/unicode.hpp"
#include "launcher/connectors/fetch.hpp"
#include "launcher/service/api/routes.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/organisation/people_sheet.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/service/organisation/staff_edits.hpp"
#include "launcher/service/work/effects.hpp"
#include "launcher/service/work/holidays.hpp"

namespace almanac::service {
namespace {

// Only a forbidden host is refused. Any other failure may pass, and is shown and mailed like a later one.
void try_new_calendars(const Call& call, const StaffDraft& draft, const Entity* old) {
  constexpr double kPatienceInSeconds = 5;
  NetworkOptions network = call.services.network;
  network.timeout_seconds = std::min(network.timeout_seconds, kPatienceInSeconds);
  network.permit = [&](const std::string& /*owner*/, const std::string& address) {
    return permit_for(*call.snapshot->staff, &draft.entity, address, call.services.keeper.folder().vault());
  };
  for (const std::string& address : texts_at(draft.entity.keys, "calendar")) {
    if (is_trusted(draft.entity, address) || (old != nullptr && is_in(address, texts_at(old->keys, "calendar"))))
      continue;
    try {
      Url::parse(address);
    } catch (const RunError& error) {
      throw Rejection(422, "calendar", error.what());
    }
    try {
      HttpClient client(network);
      client.act_for("", address);
      fetch_calendar(client, Cache(Path()), address);
    } catch (const ForbiddenHost& refusal) {
      throw Rejection(422, "calendar", refusal.what());
    } catch (const std::runtime_error&) {  // The calendar reader tries again, and reports it.
    }
  }
}

// A plan has no use for `today` among days off, but someone who wakes up ill has.
std::vector<std::string> with_dates_for_words(const Call& call, const Json& keys, const Entity& person) {
  const Seconds today = call.now() + call.snapshot->staff->zone_of(person).offset_at(call.now());
  return mapped(texts_at(keys, "away"), [&](const std::string& days) {
    const std::string dated =
        replaced(replaced(lower_case(days), "today", date_text(today)), "tomorrow", date_text(today + kDay));
    return dated == lower_case(days) ? days : dated;
  });
}

Json keys_in_the_body(const Call& call, const Entity* old) {
  Json body = call.body();
  if (old == nullptr || call.route.kind != EntityKind::person) return body;
  if (const auto dated = with_dates_for_words(call, body, *old); dated != texts_at(body, "away")) body["away"] = dated;
  return body;
}

Json keys_with_more_days_off(const Call& call, const Entity* person) {
  const std::vector<std::string> added = with_dates_for_words(call, call.body_with({"away"}), *person);
  if (added.empty()) throw Rejection(422, "away", "say which days: `today`, or `2027-03-22 to 2027-03-26`.");
  std::vector<std::string> all = texts_at(person->keys, "away");
  if (!is_in(added.front(), all)) all.push_back(added.front());
  return {{"away", all}};
}

// The network is asked before the transaction, and the draft is made again within it.
Reply save_requested(Call& call, bool is_new,
                     Json (*keys_of_request)(const Call&, const Entity* old) = keys_in_the_body) {
  const EntityKind kind = *call.route.kind;
  const auto make_draft = [&] {
    const Entity* old = is_new ? nullptr : &call.entity();
    if (old != nullptr) call.check_version(*old);
    return draft_entity(*call.snapshot->staff, *call.caller, kind, old, keys_of_request(call, old),
                        call.services.keeper.folder().vault());
  };
  StaffDraft first = make_draft();
  try_new_calendars(call, first, is_new ? nullptr : &call.entity());
  try {
    for (auto& [address, text] : first.holidays) text = fetch_holidays(address, call.services.network);
  } catch (const std::runtime_error& error) {
    throw Rejection(422, "holidays", error.what());
  }
  return call.change([&](Amendment& change) {
    StaffDraft draft = make_draft();
    draft.holidays = first.holidays;
    const std::string id = save_entity(change, *call.caller, std::move(draft));
    call.changed = {kind, id};
    if (std::optional<Caller> now_called = Caller::of(*change.next.staff, call.caller->id, change.now))
      call.caller = std::move(now_called);
    return reply_with(call, change.next, kind, id, is_new ? 201 : 200).value();
  });
}

Json view_of_effect(const Call& call, const Effect& effect) {
  Json view = view_of_move(call, effect.meeting, effect.from, effect.to);
  if (view.contains("id")) set_texts(view, "without", effect.without);
  return view;
}

}  // namespace

Reply list_entities(Call& call) {
  const EntityKind kind = *call.route.kind;
  const std::string sought = folded(call.parameter("q"));
  Page page(call);
  for (const EntityPointer& entity : call.snapshot->staff->entities[kind]) {
    const bool fits = sought.empty() ||
                      folded(entity->name() + ' ' + (kind == EntityKind::person ? text_at(entity->keys, "email") : ""))
                              .find(sought) != std::string::npos;
    if (fits && entity->made > page.after())
      page.add(entity->made, [&] { return view_of(call, *call.snapshot, kind, *entity); });
  }
  return page.reply();
}

Reply get_entity(Call& call) { return reply_with(call, *call.snapshot, *call.route.kind, call.entity().id).value(); }

Reply add_entity(Call& call) { return save_requested(call, /*is_new=*/true); }

Reply change_entity(Call& call) { return save_requested(call, /*is_new=*/false); }

Reply add_days_off(Call& call) { return save_requested(call, /*is_new=*/false, keys_with_more_days_off); }

Reply import_people(Call& call) {
  const std::string file = call.parameter("name").empty() ? "people.csv" : printable(call.parameter("name"));
  Json view{{"added", Json::array()}, {"changed", Json::array()}};
  const auto take_it = [&](Amendment& change) {
    const std::shared_ptr<const Staff> staff = change.next.staff;
    PeopleSheet sheet =
        PeopleSheet::read(*staff, *call.caller, file, call.http.body, call.services.keeper.folder().vault());
    view.update({{"unchanged", sheet.unchanged}, {"notices", sheet.notices}});
    for (const StaffDraft& draft : sheet.drafts) {
      draft.is_new() ? view["added"].push_back(draft.entity.name())
                     : view["changed"].push_back(
                           {{"name", staff->find(draft.kind, draft.entity.id)->name()}, {"keys", draft.changed}});
    }
    if (!sheet.drafts.empty()) save_entities(change, *call.caller, sheet.drafts);
    return json_reply(200, view);
  };
  if (!call.flag("dry_run")) return call.change(take_it);
  call.services.keeper.try_out(take_it);
  return json_reply(200, view);
}

Reply list_effects(Call& call) {
  Keeper& keeper = call.services.keeper;
  const Snapshot changed = keeper.try_out([&](Amendment& change) {
    call.snapshot = keeper.snapshot();
    StaffDraft draft = draft_entity(*change.next.staff, *call.caller, *call.route.kind, &call.entity(),
                                    keys_in_the_body(call, &call.entity()), keeper.folder().vault());
    if (!draft.holidays.empty() || is_in("calendar", draft.changed))
      throw Rejection(422, draft.holidays.empty() ? "calendar" : "holidays",
                      "a new calendar is read only once it is saved. Leave it out.");
    save_entity(change, *call.caller, std::move(draft));
  });
  std::vector<Json> views =
      mapped(effects_of_planning(keeper, changed, call.services.calendars.readings(), call.services.network.stop),
             [&](const Effect& effect) { return view_of_effect(call, effect); });
  // Among the others, its place would tell when a hidden one is.
  std::ranges::stable_sort(views, {}, [](const Json& view) { return !view.contains("id"); });
  return list_reply(views);
}

Reply delete_entity(Call& call) {
  return call.change([&](Amendment& change) {
    const Entity& entity = call.entity();
    call.check_version(entity);
    const Inheritance inheritance{call.snapshot->staff->find(EntityKind::person, call.parameter("heir")),
                                  call.flag("cancel")};
    if (call.query.contains("heir") &&
        (inheritance.heir == nullptr || inheritance.heir == &entity || inheritance.cancels))
      throw Rejection(422, "heir", "name another person who is to own their meetings, or give `cancel` alone.");
    remove_entity(change, *call.caller, *call.route.kind, entity, inheritance);
    call.changed = {*call.route.kind, entity.id};
    return Reply{204};
  });
}

}  // namespace almanac::service
