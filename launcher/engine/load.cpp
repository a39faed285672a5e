#include "launcher/engine/load.hpp"

#include "common/formats/calendars/clock_changes.hpp"
#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/unicode.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/model/limits.hpp"
#include "common/planning/bonuses.hpp"
#include "common/planning/declines.hpp"
#include "common/planning/identity.hpp"
#include "common/planning/known_titles.hpp"
#include "common/planning/past.hpp"
#include "common/planning/series.hpp"
#include "common/planning/turns.hpp"
#include "launcher/engine/calendars.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/records.hpp"
#include "launcher/live/fetch.hpp"

namespace almanac {
namespace {

std::vector<Seconds> earlier_starts(const Path& previous) {
  std::vector<Seconds> starts;
  for (const Invite& invite : previous.empty() ? std::vector<Invite>() : read_previous(previous, Calendar()).invites) {
    if (!invite.cancelled) starts.push_back(invite.time.begins);
  }
  return starts;
}

// A schedule is judged by the time that it records, if it does.
Seconds now_for(const Input& input, const Zone& zone, Purpose purpose) {
  if (const auto recorded = purpose == Purpose::check ? read_previous(input.previous, Calendar()).now : std::nullopt)
    return *recorded;
  if (const auto* typed = std::get_if<std::string>(&input.now)) return parse_now(*typed, zone);
  return std::holds_alternative<Seconds>(input.now) ? std::get<Seconds>(input.now) : std::time(nullptr);
}

Instance read_instance_or_plan(const Input& input, const NoticeSink& notice, Withheld withheld, Purpose purpose) {
  const Path path = input.path();
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".csv" || extension == ".xlsx" || extension == ".zip" || extension == ".ics") {
    throw InputError(
        "{}: this is a part of a plan. Name it in one, and give that; `launcher init` writes one to start from.",
        shown(path));
  }
  const bool is_yaml = extension == ".yaml" || extension == ".yml";
  SourceText source = narrowed_source(shown(path), read_file(path, is_yaml ? kLargestYamlFile : limits::kFileBytes));
  const bool bracketed = trimmed(source.text).starts_with('{') || trimmed(source.text).starts_with('[');
  if (extension == ".json" || (bracketed && !is_yaml))
    return parse_instance(decode_source(source.name, std::move(source.text)), withheld);
  Problems problems(notice);
  const EncodingHints hints{encoding_stated_in(source.text)};
  return instance_of(read_plan(decode_any_text(source.name, std::move(source.text), problems, hints),
                               {path.parent_path(), strategy_names(), earlier_starts(input.previous),
                                !input.previous.empty() || purpose == Purpose::conversion,
                                [&](const Zone& zone) { return now_for(input, zone, purpose); },
                                [&](const std::string& address) { return fetch_spreadsheet(address, input.network); }},
                               problems));
}

void set_now(Instance& instance, const Input& input, Purpose purpose) {
  PlanFacts& plan = instance.plan;
  plan.records_now = plan.records_now || !std::holds_alternative<std::monostate>(input.now);
  plan.now = now_for(input, Zone::named(instance.calendar.dates->zone).value_or(Zone()), Purpose::run);
  if (purpose != Purpose::check && purpose != Purpose::conversion) return;
  // Long before the plan begins, the clock plays no part.
  const std::optional<Seconds> recorded =
      purpose == Purpose::check ? read_previous(input.previous, instance.calendar).now : std::nullopt;
  plan.now = recorded.value_or(instance.calendar.utc(0) - plan.notice);
}

// With an earlier schedule, such a row is one that time has overtaken. Without, it is more likely a typing mistake.
void refuse_lapsed_rows(const Instance& instance) {
  Problems problems;
  for (const Meeting& meeting : instance.meetings) {
    if (meeting.lapsed_at.empty()) continue;
    problems.add(meeting.lapsed_at,
                 "this meeting's dates lie before the plan's first day. Correct them or, if it has been held, delete "
                 "it or add --previous.");
  }
  problems.throw_if_any();
}

}  // namespace

Seconds parse_now(const std::string& typed, const Zone& zone) {
  try {
    return parse_moment(typed).utc(zone);
  } catch (const Misspelling& error) {
    throw InputError("--now: {}", error.what());
  }
}

Instance load(const Input& input, const Environment& environment, Purpose purpose, const Path& results) {
  environment.on_step(Environment::Step::preparing);
  const Withheld withheld = purpose == Purpose::deployment ? Withheld::allowed : Withheld::refused;
  const auto* given = std::get_if<Instance>(&input.source);
  Instance instance = given != nullptr ? *given : read_instance_or_plan(input, environment.notice, withheld, purpose);
  if (input.move_cost && input.previous.empty() && !instance.previous)
    throw InputError("--move-cost is for re-planning. Add --previous SCHEDULE.");
  if (input.move_cost) instance.move_cost = input.move_cost;
  if (input.bonus) set_default_bonus(instance, input.bonus);
  const auto lacks_workdays = [](const Person& person) {
    return person.days.workdays.empty() && (person.days.max_per_day || person.days.comfort.any());
  };
  if (const auto person = std::ranges::find_if(instance.people, lacks_workdays);
      person != instance.people.end() && !instance.calendar.dates)
    environment.notice(fmt::format(R"({} has no "workdays", so their "max_per_day" and "comfort" count for nothing.)",
                                   in_quotes(person->id)));
  if (instance.calendar.dates) {
    set_now(instance, input, purpose);
    mark_people(instance, folded);
  }
  read_records(instance, input.previous, results, environment.notice);
  if (!instance.calendar.dates) return instance;

  if (!instance.previous && purpose != Purpose::conversion) refuse_lapsed_rows(instance);
  const std::vector<FirstGap> first_gaps = expand_series(instance);
  set_clock_changes(instance);
  instance.fetches_on_hosts = purpose == Purpose::deployment;
  read_calendars_and_give_uids(instance, environment, withheld, input.network, results);
  keep_to_known_titles(instance);
  respect_declines(instance);
  bind_first_occurrences(instance, first_gaps);
  count_past_turns(instance);
  respect_the_past(instance, purpose == Purpose::check ? ignore_notice : environment.notice);
  return instance;
}

}  // namespace almanac
