#pragma once

#include "common/formats/invitations/invitation_files.hpp"
#include "common/support/files.hpp"
#include "launcher/live/parcel.hpp"

namespace almanac {

// All that a folder of results has for people's calendars, from the record in its schedule.
class Outgoing {
 public:
  // Throws InputError if the folder has no results of a plan.
  explicit Outgoing(const Path& results);
  Outgoing(const Outgoing&) = delete;
  Outgoing& operator=(const Outgoing&) = delete;

  // Earliest first, and with those that are over.
  std::vector<Parcel> parcels_for(const std::string& name) const;

  const InvitationWriter& writer() const { return writer_; }
  // What has ended by then is history. It is the time of the run, so a later `publish` delivers the same.
  Seconds now() const { return now_; }
  // A deployed host cannot tell a cancelled meeting from one that goes on without its people.
  bool is_of_a_host() const { return is_of_a_host_; }

  // Someone's own time zone. It reads the whole instance.
  std::string zone_of(const std::string& name) const;
  bool has_agenda_of(const std::string& name) const;

 private:
  Path results_;
  bool is_of_a_host_;
  Previous record_;
  Seconds now_;
  InvitationWriter writer_;
  InvitesByReader by_reader_;
  std::map<std::string, Parcel::Volume> volumes_;  // By the event's UID.
};

}  // namespace almanac
