#include "common/rules/score.hpp"

#include "common/model/metrics.hpp"
#include "common/rules/agendas.hpp"
#include "common/rules/discomfort.hpp"

namespace almanac {

Score score_of(const Instance& instance, const Placements& placements) {
  Score score{.welfare = welfare_of(instance, placements)};
  for (const MeetingId id : instance.meetings.ids())
    score.bonus += placements[id].start ? instance.bonus_of(instance.meetings[id]) : 0;
  if (!instance.has_wishes()) return score;
  const Agendas agendas(instance, placements);
  for (const PersonId person : instance.people.ids())
    score.discomfort += discomfort_of(agendas.of(person)) +
                        instance.people[person].days.comfort.cost_of_chosen(agendas.chosen_time(person));
  return score;
}

}  // namespace almanac
