#include "agents/host/host_knowledge.hpp"

#include "common/formats/instance_json.hpp"
#include "common/formats/name_index.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/model/metrics.hpp"
#include "common/runtime/config_file.hpp"

namespace almanac {
namespace {

class KnownWorld {
 public:
  explicit KnownWorld(const Calendar& calendar) : instance{.calendar = calendar} { locations_.intern(""); }

  void add(const proto::OwnerShare& owner, const RepresentationAgent& agent) {
    if (owner.invitations().empty() || owner.invitations(0).role() == proto::ROOM) return;
    const PersonId person(instance.people.size());
    instance.people.push_back({owner.id(), {owner.busy().begin(), owner.busy().end()}});
    for (const auto& trip : owner.travel())
      instance.travel.set(location(trip.from()), location(trip.to()), trip.slots());
    for (const auto& invitation : owner.invitations()) {
      if (meetings_.add(invitation.id())) {
        instance.meetings.push_back({invitation.id(), invitation.length(), location(invitation.location())});
        placements.push_back({.reason = "it is on the agenda of nobody on this host"});
      }
      const MeetingId id = meetings_.intern(invitation.id());
      Attendee& attendee =
          instance.meetings[id].attendees.emplace_back(Attendee{person, invitation.role() == proto::OPTIONAL});
      for (int i = 0; i < invitation.starts_size(); ++i)
        attendee.offers.push_back({invitation.starts(i), invitation.values(i)});
      placements[id].absent.push_back(person);
    }
    for (const auto& appointment : agent.agenda()) {
      Placement& placement = placements[meetings_.intern(appointment.meeting)];
      placement.start = appointment.span.start;
      placement.absent.pop_back();
    }
    instance.locations = locations_.names();
  }

  Instance instance;
  Placements placements;

 private:
  // A host knows locations only by number.
  LocationId location(std::uint32_t number) {
    return locations_.intern(number == 0 ? "" : fmt::format("location {}", number));
  }

  NameIndex<MeetingId> meetings_;
  NameIndex<LocationId> locations_;
};

}  // namespace

void write_host_knowledge(const Path& directory, const proto::NodeConfig& config, const ConfiguredCrew& crew) {
  KnownWorld world(calendar_of(config));
  for (int owner = 0; owner < config.owners_size(); ++owner) world.add(config.owners(owner), crew.owners()[owner]);
  const Schedule schedule{.strategy = config.settings().strategy(),
                          .welfare = to_real(welfare_of(world.instance, world.placements)),
                          .meetings = world.placements};
  write_file(directory / result_files::kHostInstance, instance_to_json(world.instance), Access::owner_only);
  write_file(directory / result_files::kHostSchedule, schedule_to_json(world.instance, schedule), Access::owner_only);
}

}  // namespace almanac
