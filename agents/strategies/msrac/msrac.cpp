#include "agents/strategies/msrac/msrac.hpp"

#include "common/formats/name_index.hpp"

namespace almanac {
namespace {

void arrive_late(const std::string& meeting, const Instance& instance, proto::Settings& settings) {
  const NameIndex<MeetingId> meetings(instance.meetings);
  const std::optional<MeetingId> id = meetings.find(meeting);
  if (!id) throw InputError("--late: {}", meetings.unknown("meeting", meeting));
  settings.add_late_events(AddressMap::address(*id).value);
}

}  // namespace

Strategy msrac_strategy() {
  const Option late{.name = "--late",
                    .placeholder = "MEETING",
                    .help = "This meeting arrives while the others negotiate; may be repeated",
                    .repeatable = true};
  return {.name = "msrac",
          .make_event_side = &make_msrac_event,
          .make_owner_side = &make_msrac_owner,
          .make_conductor = &make_msrac_conductor,
          .options = {.own = {{"Options of msrac", late, arrive_late}}, .heeds_time_limit = false}};
}

}  // namespace almanac
