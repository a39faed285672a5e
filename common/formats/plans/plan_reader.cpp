#include <regex>
#include "common/compile/layout/holding_back.hpp"
#include "common/formats/plans/member_reader.hpp"
#include "common/formats/plans/plan_parts.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/spellings.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// A misspelt value is left out of the team, and the validator would only report that again.
bool follows_from_a_misspelling(const Mistake& mistake) {
  return mistake.wrong == Wrong::missing || mistake.wrong == Wrong::not_an_email;
}

class PlanReader {
 public:
  PlanReader(const PlanSetting& setting, PlanContext& context) : setting_(setting), context_(context) {
    context = {.folder = setting.folder,
               .fetch = setting.fetch,
               .holds_back = setting.holds_back,
               .holidays = setting.holidays};
  }

  // Nothing if so little could be read that validating it would only repeat the complaints.
  std::optional<Plan> read(const Field& root) {
    if (!root.allow_keys({"version",      "id",           "name",   "organizer", "notice",  "from",        "to",
                          "slot",         "strategy",     "zone",   "hours",     "away",    "max_per_day", "buffer",
                          "break_after",  "lunch",        "focus",  "visitor",   "comfort", "date_order",  "encoding",
                          "people",       "rooms",        "travel", "meetings",  "groups",  "mail",        "moves",
                          "quorum",       "follow_edits", "notify", "deliver",   "prefers", "avoids",      "offices",
                          "max_per_week", "max_run"}))
      return {};
    if (const Field* version = root.find("version"); version != nullptr && version->text != "1") {
      throw InputError("{}: this almanac reads plans of version 1. Upgrade almanac.", version->place);
    }
    read_facts(root);
    team_.zone = context_.zone = zone_of(root.require("zone")).value_or(Zone());
    plan_.occasion = setting_.occasion(team_.zone);
    context_.date_order = date_order_of(root.find("date_order"));
    if (const auto strategy = word_among(root.find("strategy"), setting_.strategies))
      team_.strategy = setting_.strategies[*strategy];
    read_dates(root);
    context_.encoding =
        parsed(root.find("encoding"), [](const std::string& name) {
          if (const std::optional<std::string> known = code_page_named(name)) return *known;
          throw Misspelling(fmt::format(
              "unknown encoding {}. Write one such as Windows-1252, GBK, Big5, CP949 or Shift_JIS.", in_quotes(name)));
        }).value_or("");
    read_people_and_rooms(root, context_, plan_);
    plan_.keys = plan_keys_in(root);
    if (root.find("date_order") != nullptr) plan_.keys["date_order"] = {root.find("date_order")->text};
    if (context_.lacks_a_sheet) return {};
    read_groups(root.find("groups"));
    if (const Field* meetings = root.require("meetings")) read_meetings(*meetings, context_, plan_);
    for (const Field* trip : items_of(root.find("travel"))) read_trip(*trip);
    plan_.spreadsheets = context_.spreadsheets;
    return std::move(plan_);
  }

 private:
  void read_facts(const Field& root) {
    team_.id = text_of(root.find("id"));
    team_.name = text_of(root.find("name"));
    team_.notice = parsed(root.find("notice"), parse_minutes).value_or(0) * kMinute;
    team_.mail_server = text_of(root.find("mail"));
    team_.moves = read_moves(root.find("moves")).value_or(team_.moves);
    team_.quorum = read_quorum(root.find("quorum")).value_or(team_.quorum);
    team_.follows_edits = parsed(root.find("follow_edits"), parse_switch).value_or(false);
    team_.notify = read_notify(root.find("notify")).value_or(team_.notify);
    const Field* organizer = root.find("organizer");
    if (organizer == nullptr) return;
    if (organizer->kind == Field::Kind::text) {
      team_.organizer.email = address_of(organizer);
    } else if (organizer->allow_keys({"name", "email"})) {
      team_.organizer = {text_of(organizer->find("name")), address_of(organizer->require("email"))};
    }
  }

  void read_dates(const Field& root) {
    team_.slot_minutes = parsed(root.find("slot"), parse_minutes).value_or(team_.slot_minutes);
    const DateOrder order =
        context_.date_order == DateOrder::unknown ? order_shown_in({&root}, {"from", "to"}) : context_.date_order;
    const auto parse = [&](const std::string& text) { return parse_plan_day(text, order); };
    team_.from = parsed(root.require("from"), parse);
    team_.to = parsed(root.require("to"), parse);
    if (!team_.from || !team_.to) return;
    const PlanDates dates = PlanDates::of(*team_.from, *team_.to, team_.zone, plan_.occasion.now);
    if (dates.days.begins < dates.days.ends && dates.days.ends - dates.days.begins <= limits::kPlanDays * kDay)
      context_.dates = dates;
  }

  void read_groups(const Field* groups) {
    if (groups == nullptr) return;
    if (groups->kind != Field::Kind::map) return groups->complain("write each group as `engineers: [Ana, Raj]` here.");
    for (const Field& group : groups->children) context_.people.add(group.key);
    for (const Field& group : groups->children) {
      team_.groups.push_back({group.key, context_.people.names_in(&group)});
      context_.lists["groups"].push_back(&group);
    }
  }

  void read_trip(const Field& entry) {
    if (entry.kind == Field::Kind::text) {
      if (team_.usual_trip) entry.complain("this is a second time for all trips. Keep one.");
      team_.usual_trip = parsed(&entry, parse_minutes).value_or(0) * kMinute;
      return;
    }
    if (!entry.allow_keys({"from", "to", "time", "length", "slots"})) return;
    Team::Trip& trip =
        team_.travel.emplace_back(Team::Trip{text_of(entry.require("from")), text_of(entry.require("to"))});
    if (const Field* slots = entry.find("slots")) {
      trip.time = slots->integer(0, limits::kSlots).value_or(0) * kMinute * team_.slot_minutes;
    } else {
      trip.time = parsed(entry.find("length") != nullptr ? entry.find("length") : entry.require("time"), parse_minutes)
                      .value_or(0) *
                  kMinute;
    }
    context_.lists["travel"].push_back(&entry);
  }

  const PlanSetting& setting_;
  PlanContext& context_;
  Plan plan_;
  Team& team_ = plan_.team;
};

void report_mistakes(const Field& root, PlanContext& context, Plan& plan) {
  const bool is_misspelt = root.problems->count() > 0;
  for (const Mistake& mistake : validate(plan.team, plan.occasion)) {
    const std::size_t before = root.problems->count();
    const bool has_other_pools = mistake.wrong == Wrong::no_attendees &&
                                 context.lists["meetings"][mistake.path.index]->find("choose") != nullptr;
    if (!is_misspelt || !(follows_from_a_misspelling(mistake) || has_other_pools)) context.report(mistake, root);
    root.problems->confine(before);  // `hold_back_mistakes` tells how far it reaches.
  }
  for (const std::size_t index : context.misspelt_rows) plan.team.meetings[index].held_back = kRowHasAMistake;
}

}  // namespace

Trouble mistake_in_a_file(const std::string& line) {
  static const std::regex line_number(R"(:\d+\b)");
  return {std::regex_replace(line, line_number, ""), line, kExitBadInput};
}

Plan read_spellings(const Field& root, const PlanSetting& setting, PlanContext& context) {
  return PlanReader(setting, context).read(root).value_or(Plan());
}

Plan read_plan(const SourceText& source, const PlanSetting& setting, Problems& problems) {
  const Field root = parse_yaml(source, problems);
  PlanContext context;
  std::optional<Plan> read = PlanReader(setting, context).read(root);
  if (read) report_mistakes(root, context, *read);
  Plan plan = std::move(read).value_or(Plan());
  if (problems.count() == 0) return plan;
  if (!setting.holds_back || problems.unconfined() > 0 || !hold_back_mistakes(plan.team, plan.occasion))
    problems.throw_if_any();
  plan.troubles = mapped(problems.lines(), mistake_in_a_file);
  return plan;
}

Instance instance_of(const Plan& plan) {
  Instance instance = instance_of(plan.team, plan.occasion);
  instance.spreadsheets = plan.spreadsheets;
  instance.troubles = plan.troubles;
  instance.plan_keys = plan.keys;
  for (const PersonId person : instance.people.ids())
    instance.people[person].plan_keys = plan.keys_of_people[person.value];
  return instance;
}

}  // namespace almanac
