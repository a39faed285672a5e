#pragma once

#include "launcher/service/organisation/staff.hpp"

namespace almanac::service {

// A meeting's entity, with what the plan's reader makes of it among some staff.
struct MeetingRow {
  // Notes misspellings in `problems`.
  MeetingRow(Entity stated, const Staff& staff, Problems& problems);
  static std::shared_ptr<const MeetingRow> of(Entity stated, const Staff& staff);

  bool is_cancelled() const { return entity.internal.contains("cancelled"); }
  bool is_private() const;
  bool asks(const std::string& name) const { return std::ranges::binary_search(people, name); }
  bool concerns(const std::string& name) const { return std::ranges::binary_search(parties, name); }

  // The ids of the meetings that it names.
  std::vector<std::string> links() const;

  Entity entity;
  Team::Request request;

  // Each of these is sorted.
  std::vector<std::string> people;     // Required or optional.
  std::vector<std::string> choosable;  // The members of its pools.
  std::vector<std::string> parties;    // All of those, and the rooms that it may take.
};

using RowPointer = std::shared_ptr<const MeetingRow>;

constexpr std::array<const char*, 3> kLinkKeys{"after", "different_from", "with_chosen_of"};

// Gives each person or group in the request another name. Returning an empty one takes them out.
void rename_people(Team::Request& request, const std::function<std::string(const std::string&)>& new_name);

// Writes the request's people, rooms and meetings into its keys, each as an item of its own.
void write_names(const Team::Request& request, Json& keys);

// "2027-03-23", "2027-03-23 14:00" or "2027-03-23T13:00:00Z"
std::string moment_text(const Moment& moment);

}  // namespace almanac::service
