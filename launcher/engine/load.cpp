#include "launcher/engine/load.hpp"

#include "common/formats/instances/instance_json.hpp"
#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/limits.hpp"
#include "launcher/connectors/fetch.hpp"
#include "launcher/engine/calendars.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/engine/records.hpp"

namespace almanac {
namespace {

Seconds now_for(const Input& input, const Zone& zone) {
  if (const auto* typed = std::get_if<std::string>(&input.now)) return parse_now(*typed, zone);
  return std::holds_alternative<Seconds>(input.now) ? std::get<Seconds>(input.now) : std::time(nullptr);
}

Instance read_instance_or_plan(const Input& input, const std::optional<Record>& previous, const NoticeSink& notice,
                               Purpose purpose) {
  const Withheld withheld = purpose == Purpose::deployment ? Withheld::allowed : Withheld::refused;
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
  const auto occasion_in = [&](const Zone& zone) {
    Occasion occasion =
        Occasion::of(purpose == Purpose::check && previous->now ? *previous->now : now_for(input, zone), previous);
    occasion.has_a_past = occasion.has_a_past || purpose == Purpose::conversion;
    return occasion;
  };
  const auto fetch = [&](const std::string& address) { return fetch_spreadsheet(address, input.network); };
  const Plan plan = read_plan(decode_any_text(source.name, std::move(source.text), problems, hints),
                              {path.parent_path(), strategy_names(), occasion_in, fetch, input.holds_back}, problems);
  return instance_of(plan);
}

void set_now(Instance& instance, const Input& input, const std::optional<Record>& previous, Purpose purpose) {
  PlanFacts& plan = instance.plan;
  plan.records_now = plan.records_now || !std::holds_alternative<std::monostate>(input.now);
  plan.now = now_for(input, Zone::named(instance.calendar.dates->zone).value_or(Zone()));
  if (purpose != Purpose::check && purpose != Purpose::conversion) return;
  // Long before the plan begins, the clock plays no part.
  plan.now = purpose == Purpose::check && previous->now ? *previous->now : instance.calendar.utc(0) - plan.notice;
}

}  // namespace

Seconds parse_now(const std::string& typed, const Zone& zone) {
  try {
    return parse_moment(typed).utc(zone);
  } catch (const Misspelling& error) {
    throw InputError("--now: {}", error.what());
  }
}

Compiled load_and_compile(const Input& input, const Environment& environment, Purpose purpose, const Path& results) {
  environment.on_step(Environment::Step::preparing);
  std::optional<Record> previous;
  if (!input.previous.empty()) previous = read_record(input.previous);
  const auto* given = std::get_if<Instance>(&input.source);
  Instance instance = given != nullptr ? *given : read_instance_or_plan(input, previous, environment.notice, purpose);
  if ((input.move_cost || input.tidy) && input.previous.empty() && !instance.previous)
    throw InputError("{} is for re-planning. Add --previous SCHEDULE.", input.tidy ? "--tidy" : "--move-cost");
  const auto lacks_workdays = [](const Person& person) {
    return person.days.workdays.empty() &&
           (person.days.max_per_day || person.days.max_per_week || person.days.max_run || person.days.comfort.any());
  };
  if (const auto person = std::ranges::find_if(instance.people, lacks_workdays);
      person != instance.people.end() && !instance.calendar.dates)
    environment.notice(fmt::format(R"({} has no "workdays", so their limits and "comfort" count for nothing.)",
                                   in_quotes(person->id)));
  if (instance.calendar.dates) set_now(instance, input, previous, purpose);
  CompileOptions options{.move_cost = input.move_cost,
                         .default_bonus = input.bonus,
                         .fetches_on_hosts = purpose == Purpose::deployment,
                         .takes_lapsed_rows = purpose == Purpose::conversion,
                         .notice = environment.notice,
                         .notice_of_the_past = purpose == Purpose::check ? ignore_notice : environment.notice,
                         .tidies = input.tidy};
  std::optional<Record> record = choose_record(std::move(previous), instance, input.previous, results, options);
  const CalendarAccess access{input.network, results, options.fetches_on_hosts, input.holds_back};
  return compile(
      std::move(instance), std::move(record),
      [&](const CalendarQuery& query) { return read_calendars(query, access, environment); }, options);
}

}  // namespace almanac
