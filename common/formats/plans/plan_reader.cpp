#include <algorithm>

#include "common/formats/plans/plan_meetings.hpp"
#include "common/formats/plans/plan_people.hpp"
#include "common/formats/plans/plan_series.hpp"
#include "common/formats/plans/plan_values.hpp"
#include "common/formats/plans/rolling_dates.hpp"
#include "common/formats/plans/slot_grid.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/addresses.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"

namespace almanac {
namespace {

constexpr Seconds kMostPlanDays = 731;
constexpr std::size_t kMostPlanOffers = 100'000'000;

class PlanReader {
 public:
  explicit PlanReader(const PlanSetting& setting) : setting_(setting) {
    context_.folder = setting.folder;
    context_.fetch = setting.fetch;
    context_.may_have_a_past = setting.may_have_a_past;
  }

  Plan read(const Field& root) {
    if (!root.allow_keys({"version",     "id",       "name",   "organizer", "notice",  "from",        "to",
                          "slot",        "strategy", "zone",   "hours",     "away",    "max_per_day", "buffer",
                          "break_after", "lunch",    "focus",  "visitor",   "comfort", "date_order",  "encoding",
                          "people",      "rooms",    "travel", "meetings",  "groups",  "mail"}))
      return {};
    if (const Field* version = root.find("version"); version != nullptr && version->text != "1") {
      throw InputError("{}: this almanac reads plans of version 1. Upgrade almanac.", version->place);
    }
    read_facts(root);
    context_.zone = zone_of(root.require("zone")).value_or(Zone());
    context_.date_order = date_order_of(root.find("date_order"));
    if (const auto strategy = word_among(root.find("strategy"), setting_.strategies))
      plan_.instance.strategy = setting_.strategies[*strategy];
    read_calendar(root);
    context_.encoding =
        parsed(root.find("encoding"), [](const std::string& name) {
          if (const std::optional<std::string> known = code_page_named(name)) return *known;
          throw Misspelling(fmt::format(
              "unknown encoding {}. Write one such as Windows-1252, GBK, Big5, CP949 or Shift_JIS.", in_quotes(name)));
        }).value_or("");
    read_people_and_rooms(root, context_, plan_);
    if (root.find("date_order") != nullptr) plan_.instance.plan_keys["date_order"] = {root.find("date_order")->text};
    if (context_.lacks_a_sheet) return {};
    const std::size_t before = root.problems->count();
    context_.people.add_groups(root.find("groups"));
    context_.has_faulty_groups = root.problems->count() > before;
    if (const Field* meetings = root.require("meetings")) read_meetings(*meetings, context_, plan_);
    for (const Field* trip :
         root.find("travel") == nullptr ? std::vector<const Field*>{} : root.find("travel")->items())
      read_trip(*trip);
    if (!context_.window || !is_within_limit(root)) return {};
    lay_grid(plan_, context_.zone, *context_.window, setting_.earlier_starts, *root.problems);
    check_series_fit_the_grid(plan_, *root.problems);
    return std::move(plan_);
  }

 private:
  bool is_within_limit(const Field& root) const {
    std::size_t attendances = 0;
    for (const Meeting& meeting : plan_.instance.meetings) attendances += meeting.attendees.size();
    const std::size_t slots = plan_.instance.calendar.slots();
    if (attendances * slots <= kMostPlanOffers) return true;
    root.complain(fmt::format("{} times {} is {}, above the limit of {}. Use longer slots or fewer days.",
                              counted(attendances, "attendance"), counted(slots, "slot"),
                              with_commas(attendances * slots), with_commas(kMostPlanOffers)));
    return false;
  }

  void read_facts(const Field& root) {
    PlanFacts& facts = plan_.instance.plan;
    facts.id = text_of(root.find("id"));
    facts.name = text_of(root.find("name"));
    facts.notice = parsed(root.find("notice"), parse_minutes).value_or(0) * kMinute;
    if (const Field* mail = root.find("mail")) {
      if (const auto fault = fault_in_mail_server(plan_.instance.mail_server = text_of(mail))) mail->complain(*fault);
    }
    const Field* organizer = root.find("organizer");
    if (organizer == nullptr) return;
    if (organizer->kind == Field::Kind::text) {
      facts.organizer.email = address_of(organizer);
    } else if (organizer->allow_keys({"name", "email"})) {
      facts.organizer = {text_of(organizer->find("name")), address_of(organizer->require("email"))};
    }
  }

  void read_calendar(const Field& root) {
    Calendar& calendar = plan_.instance.calendar;
    const int minutes = parsed(root.find("slot"), parse_minutes).value_or(30);
    const bool divides = minutes > 0 && 24 * 60 % minutes == 0;
    if (!divides) root.find("slot")->complain("a slot must divide a day evenly. Use 15m, 30m or 1h, say.");
    calendar.slots_per_day = divides ? 24 * 60 / minutes : 48;
    const DateOrder order =
        context_.date_order == DateOrder::unknown ? order_shown_in({&root}, {"from", "to"}) : context_.date_order;
    const std::function<Seconds()> today = [&] {
      if (!setting_.now) throw Misspelling("there is no clock here. Write a date.");
      context_.end_rolls = plan_.instance.plan.records_now = true;
      const Seconds now = setting_.now(context_.zone);
      return floor_to(now + context_.zone.offset_at(now), kDay);
    };
    const auto day = [&](const char* key, std::optional<Seconds> base) {
      return parsed(root.require(key), [&](const std::string& text) {
        const std::optional<Seconds> rolling = parse_rolling_day(text, today, [&] { return base ? *base : today(); });
        return rolling ? *rolling : floor_to(parse_moment(text, order).wall_clock, kDay);
      });
    };
    const std::optional<Seconds> from = day("from", std::nullopt);
    const bool from_rolls = std::exchange(context_.end_rolls, false);
    const std::optional<Seconds> to = day("to", from);
    if (!from || !to) return;
    context_.end_rolls = context_.end_rolls || (from_rolls && trimmed(root.find("to")->text).starts_with('+'));
    plan_.instance.plan.rolls_daily = rolls_daily(root.find("from")->text);
    const Seconds most_days = std::min<Seconds>(kMostPlanDays, limits::kSlots / calendar.slots_per_day - 1);
    if (*to < *from || *to - *from >= most_days * kDay)
      return root.find("to")->complain(
          fmt::format(R"("to" must be from "from" up to {} days later. Correct one of them.)", most_days - 1));

    context_.window = {context_.zone.to_utc(*from), context_.zone.to_utc(*to + kDay)};
    calendar.days = static_cast<int>((context_.window->ends - context_.window->begins + kDay - 1) / kDay);
  }

  LocationId read_location(const Field* field) {
    const std::string name = text_of(field);
    // A trip to a mistyped place would silently count for nothing.
    if (!context_.locations.contains(folded(name))) {
      const std::string hint = suggestion(name, plan_.instance.locations);
      field->problems->notice(field->place, fmt::format("no meeting is in {}.{}", in_quotes(name), hint));
    }
    return context_.location(name, plan_.instance);
  }

  void read_trip(const Field& entry) {
    if (!entry.allow_keys({"from", "to", "time", "length", "slots"})) return;
    const LocationId from = read_location(entry.require("from"));
    const LocationId to = read_location(entry.require("to"));
    const Seconds slot = plan_.instance.calendar.duration(1);
    const Field* slots = entry.find("slots");
    const Field* time =
        entry.find("length") != nullptr || slots != nullptr ? entry.find("length") : entry.require("time");
    const Slot gap = slots != nullptr
                         ? slots->integer(0, limits::kSlots).value_or(0)
                         : static_cast<Slot>((parsed(time, parse_minutes).value_or(0) * kMinute + slot - 1) / slot);
    Travel& travel = plan_.instance.travel;
    if (travel.routes().contains(Travel::route(from, to)) && travel.between(from, to) != gap)
      entry.complain("this trip is given above with another time. Travel is the same both ways: keep one.");
    travel.set(from, to, gap);
  }

  const PlanSetting& setting_;
  Plan plan_;
  PlanContext context_;
};

}  // namespace

Plan read_plan(const SourceText& source, const PlanSetting& setting, Problems& problems) {
  Plan plan = PlanReader(setting).read(parse_yaml(source, problems));
  problems.throw_if_any();
  return plan;
}

}  // namespace almanac
