#pragma once

#include "common/compile/layout/layout.hpp"
#include "common/team/directory.hpp"

namespace almanac {

// A team on its way to an instance: laid on the slots of one run, but before hours and likes have become offers.
//
// Laying a team out is also how it is validated, so that no mistake can be found by one and missed by the other. Each
// step notes mistakes and goes on.
struct Draft {
  // When a meeting may be.
  struct Dates {
    Interval window;
    std::optional<Seconds> pinned;
  };

  LocationId location(const std::string& place);
  // People in groups of equal habits, so that what follows from those is worked out once for each group.
  std::vector<std::vector<PersonId>> people_by_habits() const;

  const Team& team;
  Mistakes mistakes;
  std::optional<PlanDates> dates;  // Unset if they are wrong.
  Directory people{"person"};
  Directory rooms{"room"};
  Directory offices{"office"};
  Directory features{"feature"};
  std::map<std::string, LocationId> locations{{"", LocationId()}};

  Instance instance;  // All but the attendees' offers, people's hours and anyone's busy time.
  IdVector<PersonId, Habits> habits;
  IdVector<MeetingId, Dates> meeting_dates;
};

inline FieldPath path_of(MeetingId id, std::string key = "") { return {"meetings", id.value, std::move(key)}; }

// The steps, in order.
void lay_out_owners(Draft& draft);
void lay_out_meetings(Draft& draft, const Occasion& occasion);
void lay_out_panels(Draft& draft);
// With `has_a_past`, an earlier meeting may have been held before the plan's dates.
void lay_out_orders(Draft& draft, bool has_a_past);
// Ties the plan's slots to real time, and its pinned meetings to slots. The grid counts from midnight unless another
// fits better: one that holds the pins, then the starts of the previous schedule, and then the most slots within the
// hours of those in the plan's own zone, if anyone is.
void lay_grid(Draft& draft, const Occasion& occasion);
// Turns hours, likes, wishes and priorities into offers, workdays and bonuses. The draft must have no mistakes.
Instance with_offers(Draft draft, const Abridgement& abridgement);

}  // namespace almanac
