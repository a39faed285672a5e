#include "launcher/service/api/handlers.hpp"

#include "common/support/lists.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/api/views.hpp"
#include "launcher/service/organisation/workload.hpp"
#include "launcher/service/work/holidays.hpp"
#include "launcher/service/work/run_report.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

Json troubles_of(const Call& call) {
  const std::shared_ptr<const Staff> staff = call.services.keeper.snapshot()->staff;
  Json troubles = Json::array();
  for (const auto& [id, reading] : call.services.calendars.readings()) {
    const Entity* person = staff->find(EntityKind::person, id);
    if (!reading->failure.empty() && staff->calendars.contains(id) &&
        (person == nullptr || !staff->has_left(*person, call.now())))
      troubles.push_back({{"kind", "calendar"},
                          {"name", (person != nullptr ? person : staff->find(EntityKind::room, id))->name()},
                          {"failure", reading->failure}});
  }
  ReadTransaction sql(call.services.keeper.database());
  for (const EntityPointer& office : staff->entities[EntityKind::office]) {
    if (const std::string failure = failure_of_holidays(sql, *office); !failure.empty())
      troubles.push_back({{"kind", "holidays"}, {"name", office->name()}, {"failure", failure}});
  }
  for (const OutboxEntry& entry : whole_outbox(sql)) {
    if (entry.attempts > 0)
      troubles.push_back({{"kind", "delivery"},
                          {"name", entry.name == kOrganizerInOutbox ? "the organizer" : entry.name},
                          {"failure", entry.failure}});
  }
  return troubles;
}

std::map<std::string, int> meetings_by_state(const Snapshot& snapshot) {
  std::map<std::string, int> counts;
  for (const char* state : kStateNames) counts[state] = 0;
  for (const auto& [id, meeting] : snapshot.meetings)
    ++counts[kStateNames.at(static_cast<std::size_t>(meeting.state()))];
  return counts;
}

bool store_works(Database& database) try {
  ReadTransaction sql(database);
  return get(sql, Shelf::facts, "key_proof") && !database.is_failing();
} catch (const StoreFailure&) {
  return false;
}

}  // namespace

Reply get_health(Call& call) {
  const bool has_a_store = store_works(call.services.keeper.database());
  const bool has_a_planner = call.services.planner.failure().empty();
  const auto word = [](bool works) { return works ? "ok" : "failing"; };
  return {has_a_store && has_a_planner ? 200 : 503, "application/json",
          fmt::format(R"({{"status":"{}","store":"{}","planner":"{}"}})"
                      "\n",
                      word(has_a_store && has_a_planner), word(has_a_store), word(has_a_planner))};
}

Reply get_metrics(Call& call) {
  const Services& services = call.services;
  std::string text = services.metrics.text();
  const auto add = [&](const char* name, const char* type, const char* help, std::int64_t value) {
    text += metric_heading(name, type, help) + fmt::format("almanac_{} {}\n", name, value);
  };
  const Json troubles = troubles_of(call);
  const auto failing = [&](const char* kind) {
    return std::ranges::count_if(troubles, [&](const Json& one) { return one.at("kind") == kind; });
  };
  ReadTransaction sql(services.keeper.database());
  add("people", "gauge", "People in the organisation.", std::ssize(call.snapshot->staff->team.people));
  add("outbox_readers", "gauge", "Readers who may be owed a delivery.", std::ssize(whole_outbox(sql)));
  add("failing_calendars", "gauge", "Calendars whose latest reading has failed.", failing("calendar"));
  add("failing_deliveries", "gauge", "Readers whose latest delivery has failed.", failing("delivery"));
  add("deliveries_total", "counter", "Changes that have reached a reader.", services.courier.delivered());
  text += metric_heading("meetings", "gauge", "Meetings and series, by state.");
  for (const auto& [state, count] : meetings_by_state(*call.snapshot))
    text += fmt::format("almanac_meetings{{state=\"{}\"}} {}\n", state, count);
  const std::map<std::string, RunArchive::Totals> runs = services.runs.totals_by_kind();
  text += metric_heading("run_seconds", "summary", "Runs that were committed, and their time.");
  for (const auto& [kind, totals] : runs)
    text += fmt::format("almanac_run_seconds_sum{{kind=\"{0}\"}} {1}\nalmanac_run_seconds_count{{kind=\"{0}\"}} {2}\n",
                        kind, totals.seconds, totals.runs);
  return {200, "text/plain; version=0.0.4; charset=utf-8", std::move(text)};
}

Reply sync_now(Call& call) try {
  Services& services = call.services;
  const std::stop_token& stop = services.network.stop;
  const bool tidies = call.flag("tidy");
  const std::int64_t delivered = services.courier.delivered();
  std::set<std::string> owners;
  for (const auto& [id, source] : call.snapshot->staff->calendars) owners.insert(id);
  call.snapshot.reset();
  // What is still owed comes first, so that no calendar is judged by what it has yet to get.
  services.courier.deliver_now(stop);
  services.calendars.read(owners, std::chrono::steady_clock::now(), std::chrono::minutes(5), stop);
  const bool has_tidied = services.planner.plan_now(tidies, stop);
  services.courier.deliver_now(stop);
  return json_reply(200, {{"calendars", owners.size()},
                          {"meetings", meetings_by_state(*services.keeper.snapshot())},
                          {"delivered", services.courier.delivered() - delivered},
                          {"tidied", has_tidied},
                          {"problems", troubles_of(call)}});
} catch (const RunError& error) {
  throw Rejection(503, error.what());
}

Reply list_audit(Call& call) {
  Page page(call);
  ReadTransaction sql(call.services.keeper.database());
  const AuditQuery query{call.subject.empty() ? "" : name_of(EntityKind::meeting), call.subject, "",
                         page.after() == 0 ? INT64_MAX : page.after(), page.limit() + 1};
  for (const AuditEntry& entry : read_audit_log(sql, query)) page.add(entry.id, [&] { return view_of(call, entry); });
  return page.reply();
}

Reply list_runs(Call& call) { return list_reply(call.services.runs.listing()); }

Reply get_run_report(Call& call) {
  const std::optional<RunArchive::Run> run = call.services.runs.with_a_report(call.subject);
  if (!run) throw Rejection(404, "This run is no longer kept, or was too large for a report. Open a newer one.");
  // The page is one file with its script inside. In a sandbox, that script can use no cookie.
  return {200,
          "text/html; charset=utf-8",
          report_of_run(run->folder, run->kind == "requests", *call.caller, *call.snapshot),
          {{"Content-Security-Policy",
            "sandbox allow-scripts allow-modals allow-forms; default-src 'none'; style-src 'unsafe-inline'; script-src "
            "'unsafe-inline'; img-src data:; frame-ancestors 'none'"}}};
}

Reply list_workloads(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  const Day today = staff.today(call.now());
  const Day day = call.parameter("week").empty() ? today : day_of(moment_in("week", call.parameter("week")).wall_clock);
  const Seconds monday = monday_of(day) * kDay;
  if (monday_of(day) < monday_of(today)) throw Rejection(422, "week", "give a day of this week, or a later one.");
  Json items = Json::array();
  for (const EntityPointer& person : staff.entities[EntityKind::person]) {
    if (staff.has_left(*person, call.now())) continue;
    const Zone zone = staff.zone_of(*person);
    const Workload load =
        workload_of(*call.snapshot, *person, {zone.to_utc(monday), zone.to_utc(monday + 7 * kDay)}, call.now());
    items.push_back({{"name", person->name()},
                     {"meetings", load.meetings},
                     {"minutes", load.booked / kMinute},
                     {"longest_day", load.longest_day / kMinute},
                     {"longest_run", load.longest_run / kMinute},
                     {"lunches_lost", load.lunches_lost}});
  }
  return list_reply(std::move(items));
}

Reply get_service(Call& call) {
  const Staff& staff = *call.snapshot->staff;
  Json view{{"name", staff.team.name},
            {"now", utc_text(call.now())},
            {"zone", staff.team.zone.name()},
            {"last_day", date_text(staff.dates(call.now()).days.ends - kDay)},
            {"step", staff.team.slot_minutes},
            {"sends_mail", lack_for_mail(staff.team.mail_server, staff.team.organizer).empty()}};
  for (const EntityPointer& person :
       call.services.is_a_demo ? staff.entities[EntityKind::person] : std::span<const EntityPointer>()) {
    view["demo"].push_back({{"name", person->name()},
                            {"office", text_at(person->keys, "office")},
                            {"role", is_an_administrator(*person)             ? "administrator"
                                     : staff.assists.contains(person->name()) ? "assistant"
                                                                              : "member"}});
  }
  return json_reply(200, view);
}

Reply list_problems(Call& call) { return list_reply(troubles_of(call)); }

}  // namespace almanac::service
