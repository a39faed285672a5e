#pragma once

#include <string>

#include "launcher/inspect/explain/alternatives.hpp"
#include "launcher/inspect/explain/history.hpp"
#include "launcher/inspect/explain/standing_times.hpp"
#include "launcher/inspect/explain/wish_costs.hpp"

namespace almanac {

// Puts a meeting's alternatives into sentences.
class Narrator {
 public:
  enum class View {
    whole,
    shareable,  // It speaks only of starts that are open to all who are required, so as to show nobody's calendar.
    one_host,   // A host knows only its own people, so it cannot promise that a change works.
  };

  Narrator(const Instance& instance, const Schedule& schedule, View view);

  // `history` may be null.
  std::string explain(MeetingId id, std::size_t most_starts, const History* history) const;

  // Its standing time and its exceptions. Nothing if there is no such series.
  std::optional<std::string> explain_series(const std::string& id, std::size_t most_starts) const;

  // Of a meeting or series that is no longer in the instance. Nothing if the schedule's changes do not name it.
  std::optional<std::string> explain_cancelled(const std::string& name) const;

  // The parts of `explain`, for the report. First: why it is an exception, why it has moved, and why guests are absent.
  std::string circumstances(MeetingId id) const;
  // Then: its better starts or, if it has its standing time, the other standing times of its series.
  std::string better_starts(MeetingId id, std::size_t most_starts, const History* history) const;
  bool has_its_standing_time(MeetingId id) const;

 private:
  std::optional<std::string> why_it_is_fixed(MeetingId id) const;
  std::string changes(MeetingId id) const;
  std::string exception(MeetingId id) const;
  std::string scale(MeetingId id) const;
  static std::string harms(const WishCosts& wishes);
  static std::string balance(Utility dearer, Utility gain);
  bool has_begun(MeetingId id) const;
  std::optional<MeetingId> regular_occurrence_like(MeetingId usual) const;
  std::string other_standing_times(MeetingId id, std::size_t most) const;
  std::optional<std::string> one_standing_time(const OtherStandingTime& other) const;
  std::string opening(MeetingId id, const History* history) const;
  std::string absences(MeetingId id) const;
  std::string pools(MeetingId id) const;
  std::string one_start(MeetingId id, Alternative& alternative, const History* history) const;
  std::vector<std::string> obstacles(MeetingId id, const Alternative& alternative, const History* history) const;
  std::string remedy(const Alternative& alternative) const;
  std::string names(const std::vector<PersonId>& people) const;
  std::string title(MeetingId id) const;

  const Instance& instance_;
  const Schedule& schedule_;
  View view_;
  Alternatives alternatives_;
  std::multimap<std::string, const Change*> changes_;  // By meeting.
  bool has_wishes_ = instance_.has_wishes();
  bool has_zones_ = std::ranges::any_of(instance_.people, [](const Person& person) { return !person.offsets.empty(); });
};

}  // namespace almanac
