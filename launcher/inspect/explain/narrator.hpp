#pragma once

#include <string>

#include "launcher/inspect/explain/alternatives.hpp"
#include "launcher/inspect/explain/history.hpp"

namespace almanac {

// Puts a meeting's alternatives into sentences.
class Narrator {
 public:
  enum class View {
    whole,
    shareable,  // It speaks only of starts that are open to all who are required, so as to show nobody's calendar.
    one_host,   // A host knows only its own people, so it cannot promise that a change works.
  };

  Narrator(const Instance& instance, const Schedule& schedule, View view)
      : instance_(instance), schedule_(schedule), view_(view), alternatives_(instance, schedule.meetings) {}

  // `history` may be null.
  std::string explain(MeetingId id, std::size_t most_starts, const History* history) const;

  // Its standing time and its exceptions. Nothing if there is no such series.
  std::optional<std::string> explain_series(const std::string& id) const;
  // Only the part about better starts.
  std::string better_starts(MeetingId id, std::size_t most_starts, const History* history) const;

 private:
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
  bool has_wishes_ = instance_.has_wishes();
};

}  // namespace almanac
