#include "common/explain/day_figures.hpp"

#include <fmt/format.h>

#include "common/problem/agendas.hpp"
#include "common/problem/rules/workday.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostNamed = 3;

void add_day(const Workday& day, const Comfort& comfort, std::span<const SlotRange> booked, DayFigures& figures) {
  const auto raise = [&](DayFigures::Peak& peak, Slot slots) {
    peak = slots > peak.slots ? DayFigures::Peak{slots, day.range().first} : peak;
  };
  const DayShape shape = day.shape(booked);
  raise(figures.longest_day, shape.taken);
  raise(figures.longest_wait, comfort.wait > 0 ? shape.waiting : 0);
  for (const SlotRange& booking : booked) raise(figures.longest_run, day.run_around(booking, booked).size());
  figures.lunches_lost += shape.lunches_missed > day.shape({}).lunches_missed ? 1 : 0;
}

DayFigures figures_of(const Person& person, const Agenda& agenda, const Calendar& calendar) {
  DayFigures figures{.meetings = static_cast<int>(agenda.bookings().size())};
  std::map<SlotRange, std::vector<SlotRange>> days;
  const bool has_workdays = !person.days.workdays.empty();
  for (const Agenda::Booking& booking : agenda.bookings()) {
    const SlotRange slots = booking.span.slots();
    figures.booked += slots.size();
    figures.avoided += static_cast<Slot>(std::ranges::lower_bound(person.avoided, slots.end) -
                                         std::ranges::lower_bound(person.avoided, slots.first));
    for (const SlotRange& day : person.days.touched_by(slots)) days[day].push_back(slots);
    const Slot midnight = slots.first - slots.first % calendar.slots_per_day;
    if (!has_workdays) days[{midnight, midnight + calendar.slots_per_day}].push_back(slots);
  }
  const Comfort none;
  const Comfort& comfort = has_workdays ? person.days.comfort : none;
  for (const auto& [range, booked] : days)
    add_day(Workday(range, comfort, has_workdays ? std::span(person.busy) : std::span<const Slot>()), comfort, booked,
            figures);
  return figures;
}

class Highlighter {
 public:
  Highlighter(const Instance& instance, const IdVector<PersonId, DayFigures>& figures)
      : instance_(instance), figures_(figures) {}

  Highlight peak(const char* topic, DayFigures::Peak DayFigures::*which) const {
    const std::vector<PersonId> people = worst_first([&](const DayFigures& one) { return (one.*which).slots; });
    if (people.empty()) return {topic, "none"};
    const DayFigures::Peak& most = figures_[people.front()].*which;
    const Person& person = instance_.people[people.front()];
    const auto others =
        std::ranges::count_if(people, [&](PersonId other) { return (figures_[other].*which).slots == most.slots; }) - 1;
    return {topic, duration_text(instance_.calendar.duration(most.slots)),
            fmt::format("{} ({}){}", person.id, day_text(calendar_for(person, instance_.calendar), most.day),
                        others > 0 ? " and " + counted(others, "other") : "")};
  }

  template <class Number>
  Highlight sufferers(const char* topic, Number DayFigures::*which,
                      const std::function<std::string(Number)>& text) const {
    std::vector<std::string> names;
    for (const PersonId person : worst_first([&](const DayFigures& one) { return one.*which; }))
      names.push_back(fmt::format("{} ({})", instance_.people[person].id, text(figures_[person].*which)));
    return {topic, names.empty() ? "nobody" : counted(names.size(), "person", "people"), listed(names, kMostNamed)};
  }

 private:
  std::vector<PersonId> worst_first(const std::function<int(const DayFigures&)>& amount) const {
    std::vector<PersonId> people;
    for (const PersonId person : figures_.ids()) {
      if (amount(figures_[person]) > 0) people.push_back(person);
    }
    std::ranges::stable_sort(people, std::greater{}, [&](PersonId person) { return amount(figures_[person]); });
    return people;
  }

  const Instance& instance_;
  const IdVector<PersonId, DayFigures>& figures_;
};

}  // namespace

IdVector<PersonId, DayFigures> day_figures_of(const Instance& instance, const Placements& placements) {
  const Problem problem = problem_of(instance);
  const Agendas agendas(problem, placements);
  IdVector<PersonId, DayFigures> figures;
  for (const PersonId person : instance.people.ids())
    figures.push_back(figures_of(instance.people[person], agendas.of(person), instance.calendar));
  return figures;
}

std::vector<Highlight> highlights_of(const Instance& instance, const IdVector<PersonId, DayFigures>& figures) {
  if (std::ranges::none_of(figures, &DayFigures::meetings)) return {};
  const Highlighter highlighter(instance, figures);
  const auto anyone = [&](auto&& predicate) { return std::ranges::any_of(instance.people, predicate); };
  std::vector<Highlight> found{highlighter.peak("Longest day", &DayFigures::longest_day),
                               highlighter.peak("Longest run", &DayFigures::longest_run)};
  if (anyone([](const Person& person) { return person.days.comfort.wait > 0; }))
    found.push_back(highlighter.peak("Longest wait", &DayFigures::longest_wait));
  if (anyone([](const Person& person) { return !person.days.comfort.lunch_windows.empty(); }))
    found.push_back(highlighter.sufferers<int>("No lunch", &DayFigures::lunches_lost,
                                               [](int days) { return counted(days, "day"); }));
  if (anyone([](const Person& person) { return !person.avoided.empty(); }))
    found.push_back(highlighter.sufferers<Slot>("In avoided hours", &DayFigures::avoided, [&](Slot slots) {
      return duration_text(instance.calendar.duration(slots));
    }));
  return found;
}

}  // namespace almanac
